//! One run of a scenario, an iteration at a time.

use std::panic::AssertUnwindSafe;

use crate::algorithms::key_audit::KeyAudit;
use crate::algorithms::{Nodes, Round, Rule, Stages};
use crate::eavesdropper::{Eavesdropper, Notes};
use crate::gain::Gain;
use crate::insider::{self, Insider, Scene};
use crate::links::{Links, Traffic};
use crate::mask::MaskBook;
use crate::math::{Matrix, by_row, vector};
use crate::network::Graph;
use crate::overlay::Overlay;
use crate::random::{Dice, Normal, Stream};
use crate::records::Protection;
use crate::scenario::{Change, Experiment, Scenario, ScenarioError};
use crate::signal::Source;
use crate::signal::town::Walkers;
use crate::variant::Variant;

/// A run has diverged once its MSD is not below this.
pub const DIVERGED: f64 = 1e12;
/// Readings stop here, NaN included, so that sums of their squares stay finite.
const LARGEST_READING: f64 = 1e100;

/// How far everyone is from the secret after an iteration. Every field is finite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    /// The mean of ‖w_k − w°‖² over the active nodes.
    pub msd: f64,
    /// ‖w°‖²: the MSD of someone who knows nothing and guesses zero.
    pub baseline: f64,
    /// Present while Eve has a tap.
    pub eavesdropper: Option<EavesdropperReading>,
}

/// How far Eve is from the secret.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EavesdropperReading {
    /// The squared distance of her estimate from the secret.
    pub msd: f64,
    /// The cosine between her estimate and the secret.
    pub similarity: f64,
}

impl Reading {
    /// Whether the MSD has reached [`DIVERGED`].
    pub fn diverged(&self) -> bool {
        self.msd >= DIVERGED
    }
}

/// All that must be kept to go on from an iteration. Random numbers need no state.
#[derive(Clone)]
pub(crate) struct Checkpoint {
    pub iteration: u64,
    estimate: Matrix,
    notes: Notes,
    insider: insider::Notes,
    traffic: Traffic,
}

impl Checkpoint {
    /// How many numbers it holds, roughly.
    pub fn numbers(&self) -> usize {
        self.estimate.flat().len() + self.notes.estimates.flat().len() + self.insider.numbers()
    }
}

/// One run of a scenario.
pub struct Simulation {
    /// The scenario at its start, with the changes to come.
    script: Experiment,
    /// How many of those changes have been made.
    changes_made: usize,
    /// The scenario's settings now, before the overlay alters them.
    pub(crate) current: Experiment,
    overlay: Overlay,
    /// `None` stands for the algorithm that the settings name. A rule is only ever reached through
    /// `&mut self`, so it need not cost every simulation its unwind safety.
    own_rule: AssertUnwindSafe<Option<Box<dyn Rule>>>,
    watched: bool,
    pub(crate) dice: Dice,
    iteration: u64,
    reading: Reading,
    /// ‖w_k − w°‖² for each node.
    deviations: Vec<f64>,
    gain: Gain,
    masks: MaskBook,
    noise: Normal,
    protection: Protection,
    pub(crate) settings: Scenario,
    pub(crate) graph: Graph,
    pub(crate) source: Source,
    pub(crate) nodes: Nodes,
    pub(crate) links: Links,
    pub(crate) eavesdropper: Eavesdropper,
    pub(crate) insider: Insider,
    pub(crate) audit: Option<KeyAudit>,
}

impl Simulation {
    /// Run number `run` of the scenario, before its first iteration.
    pub fn new(scenario: &Scenario, run: u64) -> Result<Self, ScenarioError> {
        Self::of_variant(scenario, Variant::Main, run)
    }

    /// Run number `run` of the experiment, before its first iteration.
    pub fn of(experiment: &Experiment, run: u64) -> Result<Self, ScenarioError> {
        Self::of_overlay(experiment, Overlay::MAIN, run)
    }

    /// As [`Self::of_rule`], for a scenario.
    pub fn with_rule(
        scenario: &Scenario,
        rule: impl Rule + 'static,
        run: u64,
    ) -> Result<Self, ScenarioError> {
        Self::of_rule(&scenario.clone().into(), rule, run)
    }

    /// The same run with an update rule of your own, whose scheme replaces `algorithm.kind`.
    pub fn of_rule(
        experiment: &Experiment,
        rule: impl Rule + 'static,
        run: u64,
    ) -> Result<Self, ScenarioError> {
        let path = "algorithm.kind";
        if experiment.scenario.changes.iter().any(|change| change.set.contains_key(path)) {
            return Err(ScenarioError::invalid(path, "cannot change under a rule of your own"));
        }
        let mut experiment = experiment.clone();
        experiment.scenario.algorithm.kind = rule.scheme();
        Ok(Self { own_rule: AssertUnwindSafe(Some(Box::new(rule))), ..Self::of(&experiment, run)? })
    }

    /// As [`Self::of_overlay`], for a scenario and a variant.
    pub fn of_variant(
        scenario: &Scenario,
        variant: Variant,
        run: u64,
    ) -> Result<Self, ScenarioError> {
        Self::of_overlay(&scenario.clone().into(), variant.into(), run)
    }

    /// The same run under another scheme, on the same data.
    pub fn of_overlay(
        script: &Experiment,
        overlay: Overlay,
        run: u64,
    ) -> Result<Self, ScenarioError> {
        script.validate()?;
        let current = script.without_changes();
        let (settings, dice) = (overlay.vary(&current), Dice::new(script.scenario.seed, run));
        if overlay != Overlay::MAIN {
            settings.check_cost()?;
        }
        let mut simulation = Self {
            script: script.clone(),
            changes_made: 0,
            current,
            overlay,
            own_rule: AssertUnwindSafe(None),
            watched: false,
            dice,
            iteration: 0,
            reading: Reading::default(),
            deviations: vec![0.0; settings.network.nodes],
            gain: Gain::of(&settings),
            masks: MaskBook::new(dice.seed(Stream::Mask)),
            noise: Normal::default(),
            graph: Graph::new(&settings.network, settings.weights()),
            source: Source::new(&settings.signal, settings.network.nodes, dice)?,
            nodes: Nodes::new(settings.network.nodes, settings.signal.length),
            links: Links::default(),
            eavesdropper: Eavesdropper::new(&settings),
            protection: Protection::default(),
            insider: Insider::default(),
            audit: None,
            settings,
        };
        simulation.source.walkers = script.town().map(Walkers::new);
        simulation.place_insider();
        simulation.take_reading();
        Ok(simulation)
    }

    /// Keeps what [`Self::link_trace`] shows. It changes no result.
    pub fn watched(mut self) -> Self {
        self.watched = true;
        self.aim_probes();
        self
    }

    /// Compares rebuilt keys with true ones, for [`Self::key_audit`]. It changes no result.
    pub fn audited(mut self) -> Self {
        self.audit = Some(KeyAudit::default());
        self
    }

    /// Iterations done so far.
    pub fn iteration(&self) -> u64 {
        self.iteration
    }

    /// How things stand after the latest iteration.
    pub fn reading(&self) -> Reading {
        self.reading
    }

    /// One iteration: measure, run the algorithm, let Eve and the insider listen.
    /// A diverged run stays as it is.
    #[inline(never)]
    pub fn step(&mut self) -> Reading {
        if self.reading.diverged() {
            return self.reading;
        }
        self.make_changes_before(self.iteration + 1);
        let (dice, iteration) = (self.dice, self.iteration);
        let Self { settings, graph, source, nodes, links, gain, masks, noise, audit, .. } = self;
        let protection = &mut self.protection;

        let planted = self.insider.target().zip(settings.insider.picture.as_ref());
        source.measure(&settings.signal, iteration, planted);
        std::mem::swap(&mut nodes.previous, &mut nodes.estimate);
        dice.restart(&mut links.noise, Stream::Link, iteration);
        links.noise_std = settings.link_noise_var.sqrt();
        links.traffic.node_iterations += graph.active_nodes() as f64;
        let mut audit = audit.as_mut();
        audit.iter_mut().for_each(|audit| audit.begin_iteration(graph.active_nodes()));

        let (samples, places) = (&source.samples, source.places());
        let stages = Stages {
            settings,
            graph,
            samples,
            dice,
            iteration,
            nodes,
            links,
            gain,
            masks,
            protection,
            noise,
            audit,
        };
        let mut built_in = settings.algorithm.kind;
        Round::play(stages, self.own_rule.as_deref_mut().unwrap_or(&mut built_in));
        for &node in &settings.network.dropped {
            nodes.estimate.row_mut(node).copy_from_slice(nodes.previous.row(node));
        }
        self.eavesdropper.listen(settings, (graph, nodes, samples), (dice, iteration));
        self.insider.listen(&Scene { settings, samples, places, nodes, links, protection });

        self.iteration += 1;
        self.take_reading();
        self.reading
    }

    fn take_reading(&mut self) {
        let secret = &self.source.secret;
        let deviations = &mut self.deviations;
        by_row::squared_distances(&self.nodes.estimate, secret, deviations);
        let finite = |msd: f64| if msd < LARGEST_READING { msd } else { LARGEST_READING };
        let Eavesdropper { taps, estimate, .. } = &self.eavesdropper;
        self.reading = Reading {
            msd: finite(mean_of_active(deviations, &self.graph)),
            baseline: vector::energy(secret),
            eavesdropper: (!taps.is_empty()).then(|| EavesdropperReading {
                msd: finite(vector::squared_distance(estimate, secret)),
                similarity: vector::cosine(estimate, secret),
            }),
        };
    }

    /// Makes the scripted changes that fall before iteration `end`.
    fn make_changes_before(&mut self, end: u64) {
        let pending = &self.script.scenario.changes[self.changes_made..];
        let due = pending.partition_point(|change| change.at < end);
        if due > 0 {
            for change in &pending[..due] {
                // Validation has already tried each of them.
                change.apply_to(&mut self.current).ok();
            }
            self.changes_made += due;
            self.reconfigure();
        }
    }

    fn reconfigure(&mut self) {
        let old = std::mem::replace(&mut self.settings, self.overlay.vary(&self.current));
        let new = &self.settings;
        if old.network != new.network || old.weights() != new.weights() {
            self.graph = Graph::new(&new.network, new.weights());
        }
        self.gain = Gain::of(new);
        let before = std::mem::replace(&mut self.eavesdropper, Eavesdropper::new(new));
        // With other taps, secrets or means, she starts her notes afresh.
        if old.eavesdropper == new.eavesdropper {
            self.eavesdropper.resume(before.notes);
        }
        let other_roam =
            self.source.town().map(|town| town.roam()) != self.map().map(|map| map.roam());
        if other_roam || old.network.positions != new.network.positions {
            self.source.walkers = self.current.town().map(Walkers::new);
        }
        // Eve alone is nothing to the insider.
        if other_roam || (Scenario { eavesdropper: new.eavesdropper.clone(), ..old }) != *new {
            self.insider.restart_scores();
        }
        self.place_insider();
    }

    fn place_insider(&mut self) {
        self.protection.focus =
            self.insider.configure(&self.settings, &self.graph, self.source.town());
        self.aim_probes();
    }

    fn aim_probes(&mut self) {
        let watched = self.watched_link();
        self.links.aim_probes(&mut self.insider.links().chain(watched));
    }

    /// The position of the first tapped link, if the run is watched and that link is up.
    pub(crate) fn watched_link(&self) -> Option<usize> {
        self.graph.find(*self.eavesdropper.taps.first().filter(|_| self.watched)?)
    }

    /// Replaces the changes to come. Those already made must stay as they were.
    pub(crate) fn rescript(&mut self, changes: &[Change]) {
        let kept = self.changes_made.min(changes.len());
        self.script.scenario.changes.truncate(kept);
        self.script.scenario.changes.extend_from_slice(&changes[kept..]);
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            iteration: self.iteration,
            estimate: self.nodes.estimate.clone(),
            notes: self.eavesdropper.notes.clone(),
            insider: self.insider.notes.clone(),
            traffic: self.links.traffic,
        }
    }

    pub(crate) fn restore(&mut self, checkpoint: &Checkpoint) {
        self.iteration = checkpoint.iteration;
        self.current = self.script.without_changes();
        self.changes_made = 0;
        self.make_changes_before(self.iteration);
        self.reconfigure();
        self.source.resume(&self.settings.signal, self.iteration);
        self.nodes.estimate.copy_from(&checkpoint.estimate);
        self.eavesdropper.resume(checkpoint.notes.clone());
        self.insider.notes = checkpoint.insider.clone();
        self.links.traffic = checkpoint.traffic;
        self.take_reading();
    }
}

fn mean_of_active(by_node: &[f64], graph: &Graph) -> f64 {
    let (mut total, all) = (0.0, graph.active_nodes() == by_node.len());
    for (node, value) in by_node.iter().enumerate() {
        if all || graph.is_active(node) {
            total += value;
        }
    }
    total / graph.active_nodes() as f64
}

#[cfg(test)]
mod tests {
    use crate::math::simd::on_every_level;
    use crate::{Experiment, Simulation, monte_carlo};

    #[test]
    fn every_instruction_set_gives_the_same_bits() {
        for settings in [
            r#""signal.length": 20"#,
            r#""signal.length": 3, "network.nodes": 41, "algorithm.gain.alpha": 0.7"#,
            r#""signal.length": 31, "algorithm.key": "v1", "mask.distribution": "laplace""#,
            r#""signal.length": 13, "algorithm.gain.as_printed": true"#,
            r#""signal.length": 50, "algorithm.kind": "sealed""#,
            r#""algorithm.side_channel.levels": 3, "records.clip": 1, "records.pair_noise": 1"#,
            r#""signal.map.side": 4, "insider.nodes": [1], "algorithm.share_data": false"#,
            r#""signal.map.side": 7, "insider.nodes": [1], "network.nodes": 21"#,
        ] {
            let experiment = Experiment::from_json(&format!("{{{settings}}}")).unwrap();
            let curves = on_every_level(|| {
                monte_carlo::play(Simulation::of(&experiment, 0).unwrap().audited(), 40)
            });
            assert!(curves.iter().all(|curve| *curve == curves[0]), "{settings}");
        }
    }
}
