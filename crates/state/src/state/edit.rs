//! The ways in which controls change the scenario. Each either succeeds or says why not.

use serde_json::Value;
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::scenario::Effect;
use twinveil_engine::{Choice, Experiment, Scenario, ScenarioError};

use super::State;
use crate::{Notice, Tone, text};

impl State {
    /// Sets one parameter, with whatever must follow from it. Returns whether it was accepted.
    pub fn set(&mut self, path: &str, value: Value) -> bool {
        let mut settings = self.experiment().clone();
        if let Err(error) = set_with_consequences(&mut settings, path, &value) {
            return self.report(Err(error));
        }
        let own_network = |s: &Scenario| s.network.edges.is_some() || s.network.positions.is_some();
        if own_network(self.settings()) && !own_network(settings.scenario()) {
            let replaced = self.replace(settings);
            if replaced {
                self.notice = Some(Notice::undoable("A generated network has replaced yours."));
            }
            return replaced;
        }
        self.change_experiment(settings)
    }

    /// Edits the settings at the cursor. Returns whether the result was accepted.
    pub fn edit(&mut self, edit: impl FnOnce(&mut Scenario)) -> bool {
        let mut settings = self.settings().clone();
        edit(&mut settings);
        self.change_to(settings)
    }

    /// As [`Self::change_experiment`], in the same town if there is one.
    pub fn change_to(&mut self, settings: Scenario) -> bool {
        self.change_experiment(self.experiment().with_scenario(settings))
    }

    /// Goes on with other settings: mid-run if they allow it, else from the start.
    pub fn change_experiment(&mut self, settings: Experiment) -> bool {
        let settings = mended(settings);
        let had_diverged = self.run.timeline.main().diverged();
        let effect = self.run.timeline.change_experiment(settings);
        self.run.playing |= had_diverged && effect == Ok(Effect::Restart);
        if let (Some(rest), Ok(Effect::Live | Effect::Restart)) = (&mut self.run.rest, &effect) {
            rest.at = self.run.timeline.cursor() + rest.after_change;
            self.run.playing = true;
        }
        self.report(effect.map(drop))
    }

    /// Replays the run up to its last change, so that the controls stand where they were left.
    pub fn skip_to_last_change(&mut self) {
        if let Some(last) = self.run.timeline.scenario().changes.last() {
            self.run.timeline.seek(last.at);
        }
    }

    /// Starts from iteration 0. A run that had stopped by itself plays again.
    pub fn restart_with(&mut self, experiment: Experiment) -> bool {
        let had_diverged = self.run.timeline.main().diverged();
        let restarted = self.run.timeline.restart_experiment(mended(experiment));
        self.run.playing |= had_diverged && restarted.is_ok();
        if let (Some(rest), Ok(())) = (&mut self.run.rest, &restarted) {
            (rest.at, self.run.playing) = (rest.after_change, true);
        }
        self.report(restarted)
    }

    /// Shows a refusal, or clears the last notice. Returns whether all was well.
    pub fn report(&mut self, result: Result<(), ScenarioError>) -> bool {
        self.run.follow_price();
        self.notice = result.err().map(|error| {
            Notice::new(Tone::Error, format!("{} Nothing was changed.", text::sentence(&error)))
        });
        self.notice.is_none()
    }

    /// Adds a button to the refusal on show, for something close to what was asked that does run.
    pub(crate) fn offer_way_out(&mut self, label: &'static str, instead: Experiment) {
        let instead = mended(instead);
        if let (Some(notice), Ok(())) = (&mut self.notice, instead.validate()) {
            notice.offers.push(("way-out", label));
            self.way_out = Some(instead);
        }
    }
}

/// Any edit may take away a curious node, her target, or what an audit or a planted picture needs.
fn mended(mut experiment: Experiment) -> Experiment {
    let scenario = experiment.scenario_mut();
    if scenario.insider != Default::default() {
        scenario.mend_insider();
    }
    experiment
}

fn set_with_consequences(
    experiment: &mut Experiment,
    path: &str,
    value: &Value,
) -> Result<(), ScenarioError> {
    let settings = experiment.scenario_mut();
    match (path, value.as_str().and_then(Algorithm::from_id)) {
        ("algorithm.kind", Some(kind)) => {
            settings.switch_algorithm(kind);
            settings.algorithm.step_size = text::round_to(settings.algorithm.step_size, 3);
            return Ok(());
        }
        ("network.nodes" | "network.topology" | "network.radius" | "network.seed", _)
            if settings.get(path)? != *value || path == "network.topology" =>
        {
            // These name nodes and links of the network that is about to go.
            let network = &mut settings.network;
            (network.edges, network.positions, network.names) = (None, None, None);
            (network.cut, network.dropped) = (Vec::new(), Vec::new());
            settings.eavesdropper.taps.take_if(|taps| !taps.is_empty());
        }
        _ => {}
    }
    experiment.set(path, value)
}
