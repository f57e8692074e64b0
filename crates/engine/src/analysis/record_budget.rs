//! The ε of one record under private records.
//!
//! Only [`record_budget`], [`with_target_epsilon`] and [`pair_noise_share`] solve a system as large
//! as the network. Everything else here is a formula.

use serde::{Deserialize, Serialize};

use super::record_phases::Phases;
use crate::network::{Edge, Graph};
use crate::privacy::{LEAST_NOISE, best_odds, gaussian_epsilon, gaussian_ratio, odds_allowed};
use crate::records::Band;
use crate::scenario::{Experiment, Scenario, ScenarioError};

/// What must be said wherever a record's ε is shown.
pub const RECORD_LIMITS: [&str; 3] = [
    "This ε is for one record, and does not grow with the run. Several records of one node give away more.",
    "It holds against the named insiders and any eavesdropper together. With pair noise, another coalition may learn more.",
    "It assumes secret randomness and ideal Gaussian noise. The simulator's follows from the scenario's public seed, and ends at 6.6 deviations.",
];

/// Keeps rounding from carrying an ε past its target.
const MARGIN: f64 = 1.0 + 1e-10;

/// The most nodes whose system is solved in a few milliseconds, however they are linked.
const QUICK_NODES: usize = 300;

/// Why records have no ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
pub enum NoRecordBudget {
    /// `signal.measurements` is set.
    #[error("No ε for records: a recorded series puts each value into many of them.")]
    RecordedSeries,
    /// `records.clip` is unset.
    #[error("No ε for records: without a record clip, nothing bounds what one can reveal.")]
    NoClip,
    /// `algorithm.share_data` is in force.
    #[error("No ε for records: raw data is shared with the neighbours.")]
    SharedData,
    /// `algorithm.key` is `v1` or `v1-local`.
    #[error("No ε for records: Version 1 sends raw data so that neighbours can rebuild the key.")]
    Version1Key,
    /// `records.noise` is 0.
    #[error("No ε for records: the nodes add no record noise of their own.")]
    NoNoise,
}

impl NoRecordBudget {
    /// The first thing that stands in the way under these settings, whatever their changes.
    pub fn of(settings: &Scenario) -> Option<Self> {
        let obstacles = [
            (settings.signal.measurements.is_some(), Self::RecordedSeries),
            (settings.records.clip.is_none(), Self::NoClip),
            (settings.shares_data(), Self::SharedData),
            (settings.sends_raw_data(), Self::Version1Key),
            (settings.records.noise < LEAST_NOISE, Self::NoNoise),
        ];
        obstacles.into_iter().find_map(|(stands, reason)| stands.then_some(reason))
    }

    /// What to change, in the keys of a scenario.
    pub fn cure(self) -> &'static str {
        match self {
            Self::RecordedSeries => "Leave out signal.measurements.",
            Self::NoClip => "Set records.clip.",
            Self::SharedData => "Set algorithm.share_data to false.",
            Self::Version1Key => "Set algorithm.key to v2 or oracle.",
            Self::NoNoise => "Set records.noise above 0.",
        }
    }
}

/// The promise for one record: that of a Gaussian mechanism.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct RecordGuarantee {
    /// r: how far replacing the record can move what others see, in deviations of the noise.
    pub ratio: f64,
    /// The δ at which its ε is stated.
    pub delta: f64,
}

impl RecordGuarantee {
    /// Its ε.
    pub fn epsilon(self) -> f64 {
        gaussian_epsilon(self.ratio, self.delta)
    }

    /// Φ(r/2): told that the record is one of two, nobody picks the right one more often than this.
    /// It belongs to the Gaussian noise, and does not follow from ε.
    pub fn odds(self) -> f64 {
        best_odds(self.ratio)
    }

    /// The odds that its ε and δ alone would allow, whatever the noise.
    pub fn odds_allowed(self) -> f64 {
        odds_allowed(self.epsilon(), self.delta)
    }

    /// The promise for this many records of the node together.
    pub fn composed(self, records: u64) -> Self {
        Self { ratio: self.ratio * (records as f64).sqrt(), ..self }
    }
}

/// The promise for a planted picture, which is the record in many iterations.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PictureBudget {
    /// How many records it has been.
    pub uses: u64,
    /// The promise for all of them together.
    pub guarantee: RecordGuarantee,
}

/// The promise for each node's records over a run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct RecordBudget {
    /// The δ of every ε here.
    pub delta: f64,
    /// The ε of a node whose neighbours are all insiders.
    pub epsilon_any_coalition: f64,
    /// Against the named coalition. `None` for a node that is ever an insider.
    pub epsilon_by_node: Vec<Option<f64>>,
    /// The r behind `epsilon_any_coalition`.
    pub ratio_any_coalition: f64,
    /// The r behind each of `epsilon_by_node`.
    pub ratio_by_node: Vec<Option<f64>>,
    /// False if the run has too many different stretches to work through. The figures by node are
    /// then upper bounds, which take the worst of several stretches at once.
    pub exact: bool,
}

impl RecordBudget {
    fn new(any_coalition: RecordGuarantee, ratio_by_node: Vec<Option<f64>>, exact: bool) -> Self {
        let epsilon = |ratio: f64| gaussian_epsilon(ratio, any_coalition.delta);
        Self {
            delta: any_coalition.delta,
            epsilon_any_coalition: any_coalition.epsilon(),
            epsilon_by_node: ratio_by_node.iter().map(|ratio| ratio.map(epsilon)).collect(),
            ratio_any_coalition: any_coalition.ratio,
            ratio_by_node,
            exact,
        }
    }

    /// The promise for an honest node against the named coalition.
    pub fn of_node(&self, node: usize) -> Option<RecordGuarantee> {
        Some(RecordGuarantee { ratio: (*self.ratio_by_node.get(node)?)?, delta: self.delta })
    }

    /// The promise for every node against any coalition.
    pub fn any_coalition(&self) -> RecordGuarantee {
        RecordGuarantee { ratio: self.ratio_any_coalition, delta: self.delta }
    }

    /// The weakest promise for an honest node against the named coalition.
    pub fn worst(&self) -> RecordGuarantee {
        let ratio = self.ratio_by_node.iter().flatten().copied().reduce(f64::max);
        RecordGuarantee { ratio: ratio.unwrap_or(self.ratio_any_coalition), delta: self.delta }
    }

    /// The promise for the picture that was planted last in the first `iterations` iterations,
    /// over all its uses at any target. `None` if there is none, or an insider has held it.
    pub fn of_picture(&self, scenario: &Scenario, iterations: u64) -> Option<PictureBudget> {
        let plantings = scenario.plantings(iterations);
        let picture = &plantings.last()?.picture;
        let (mut uses, mut squared_ratio) = (0u64, 0.0);
        for planting in plantings.iter().filter(|planting| planting.picture == *picture) {
            let ratio = self.of_node(planting.target)?.ratio;
            uses = uses.saturating_add(planting.iterations);
            squared_ratio += planting.iterations as f64 * ratio * ratio;
        }
        let guarantee = RecordGuarantee { ratio: squared_ratio.sqrt(), delta: self.delta };
        Some(PictureBudget { uses, guarantee })
    }

    /// What to multiply both noises by, so that the worst honest node has this ε.
    pub fn noise_factor_for(&self, epsilon: f64) -> f64 {
        MARGIN * self.worst().ratio / gaussian_ratio(epsilon, self.delta)
    }

    /// The budget once both noises are multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        let ratios = self.ratio_by_node.iter().map(|ratio| ratio.map(|r| r / factor)).collect();
        let ratio = self.ratio_any_coalition / factor;
        Self::new(RecordGuarantee { ratio, delta: self.delta }, ratios, self.exact)
    }
}

/// The `records.noise` that gives this ε against any coalition.
pub fn noise_for_epsilon(epsilon: f64, delta: f64) -> f64 {
    MARGIN * 2.0 / gaussian_ratio(epsilon, delta)
}

/// The share of a record's sensitivity against any coalition that is left against the named one,
/// under these valid settings, whatever their changes. It is that of the insider's target, or with
/// no insider the largest, and depends only on the ratio of the two noises.
///
/// `None` without own noise, or if the network is too large to work it out in a few milliseconds.
pub fn pair_noise_share(settings: &Scenario) -> Option<f64> {
    let (network, records) = (&settings.network, settings.records);
    if network.nodes > QUICK_NODES || records.noise < LEAST_NOISE {
        return None;
    }
    let (members, graph) =
        (settings.insider.membership(network.nodes), Graph::new(network, network.weights));
    let live = graph.links().iter().map(|link| [link.receiver, link.sender]);
    let honest: Vec<Edge> = live.filter(|&[a, b]| a < b && !members[a] && !members[b]).collect();
    let ratios = records.ratios(&Band::new(network.nodes, &honest), &honest);
    let largest = || ratios.iter().copied().fold(0.0, f64::max);
    Some(
        settings.insider_target().map_or_else(largest, |target| ratios[target])
            / records.ratio_alone(),
    )
}

/// The promise that holds against any coalition through the first `iterations` iterations.
/// Without pair noise, it is every honest node's.
pub fn any_coalition_guarantee(
    scenario: &Scenario,
    iterations: u64,
) -> Result<RecordGuarantee, NoRecordBudget> {
    let (mut obstacle, mut ratio) = (None, 0f64);
    scenario.for_each_stretch(iterations, &mut |settings, _| {
        obstacle = obstacle.or(NoRecordBudget::of(settings));
        ratio = ratio.max(settings.records.ratio_alone());
    });
    obstacle.map_or(Ok(RecordGuarantee { ratio, delta: scenario.mask.delta }), Err)
}

/// Each node's largest ε in the first `iterations` iterations of a valid scenario. A node that is
/// an insider in any of them counts as one in all.
pub fn record_budget(scenario: &Scenario, iterations: u64) -> Result<RecordBudget, NoRecordBudget> {
    let any_coalition = any_coalition_guarantee(scenario, iterations)?;
    let (ratios, exact) = Phases::of(scenario, iterations).worst_ratios();
    Ok(RecordBudget::new(any_coalition, ratios, exact))
}

/// As [`Experiment::with_target_epsilon`], for a scenario.
pub fn with_target_epsilon(
    scenario: &Scenario,
    epsilon: f64,
) -> Result<(Scenario, RecordBudget), ScenarioError> {
    let (tuned, budget) = Experiment::from(scenario.clone()).with_target_epsilon(epsilon)?;
    Ok((tuned.scenario, budget))
}

impl Experiment {
    /// A copy with just enough noise to give every honest node at most `epsilon` against the named
    /// coalition, and its budget.
    ///
    /// Own noise and pair noise are multiplied by one factor, in the changes too. If it has
    /// neither, it gets own noise alone.
    pub fn with_target_epsilon(&self, epsilon: f64) -> Result<(Self, RecordBudget), ScenarioError> {
        let refuse = |problem: String| ScenarioError::invalid("the target ε", problem);
        if !(epsilon > 0.0 && epsilon <= 1e12) {
            return Err(refuse(format!("must be above 0 and at most 1e12, not {epsilon}")));
        }
        self.validate()?;
        let mut tuned = self.scenario.clone();
        if (tuned.records.noise, tuned.records.pair_noise) == (0.0, 0.0) {
            tuned.records.noise = 1.0;
        }
        let budget = record_budget(&tuned, tuned.iterations)
            .map_err(|reason| refuse(format!("cannot be met. {reason} {}", reason.cure())))?;
        let factor = budget.noise_factor_for(epsilon);
        tuned.records.noise *= factor;
        tuned.records.pair_noise *= factor;
        for (path, value) in tuned.changes.iter_mut().flat_map(|change| &mut change.set) {
            if let ("records.noise" | "records.pair_noise", Some(noise)) =
                (path.as_str(), value.as_f64())
            {
                *value = (noise * factor).into();
            }
        }
        let tuned = self.with_scenario(tuned);
        tuned.validate().map_err(|error| refuse(format!("takes too much noise: {error}")))?;
        Ok((tuned, budget.scaled(factor)))
    }
}
