//! The settings that cannot go with a map, and the way out of each.

use super::{Change, Experiment, ScenarioError};
use crate::signal::picture::{PIXELS, SIDE};

const PLANTED: &str = "insider.picture";

/// A setting that cannot go with the experiment's map. It displays as the error that names it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{path} {problem}")]
pub struct MapConflict {
    path: &'static str,
    problem: String,
    way_out: &'static str,
    resolve: fn(&mut Experiment),
}

impl MapConflict {
    /// The setting at fault.
    pub fn path(&self) -> &'static str {
        self.path
    }

    /// What [`Self::resolve`] does, in words for a button.
    pub fn way_out(&self) -> &'static str {
        self.way_out
    }

    /// Ends this conflict, and keeps the town. There may be another behind it.
    pub fn resolve(&self, experiment: &mut Experiment) {
        (self.resolve)(experiment);
    }

    pub(super) fn into_error(self) -> ScenarioError {
        ScenarioError::invalid(self.path, self.problem)
    }
}

impl Experiment {
    /// The first setting that cannot go with the map, if there is a map.
    pub fn map_conflict(&self) -> Option<MapConflict> {
        let (side, scenario) = (self.added.map_side?, &self.scenario);
        let (signal, entries) = (&scenario.signal, side.saturating_mul(side));
        let plants = |change: &Change| change.set.get(PLANTED).is_some_and(|to| !to.is_null());
        let conflict = |path, problem: &str, way_out, resolve| {
            Some(MapConflict { path, problem: problem.to_owned(), way_out, resolve })
        };
        if signal.measurements.is_some() {
            let problem = "cannot be used with a map: in a town, the data comes from where people \
                           walk. Leave out the recorded series, or signal.map";
            conflict("signal.measurements", problem, "Remove the recorded series", |experiment| {
                experiment.scenario.signal.measurements = None;
                experiment.fit_length();
            })
        } else if scenario.insider.picture.is_some() || scenario.changes.iter().any(plants) {
            let problem = "cannot be used with a map: in a town, a record is the place where \
                           someone stands. Leave out the planted picture, or signal.map";
            conflict(PLANTED, problem, "Remove the planted picture", Self::unplant)
        } else if signal.picture.is_some() && side != SIDE {
            let problem =
                format!("needs a map whose side is {SIDE}, not {side}, for its {PIXELS} pixels");
            conflict("signal.picture", &problem, "Use a map of 16 × 16", |experiment| {
                experiment.added.map_side = Some(SIDE);
                experiment.fit_length();
            })
        } else if signal.length != entries {
            let problem =
                format!("must be {entries} for a map whose side is {side}, not {}", signal.length);
            conflict("signal.length", &problem, "Let the map set the length", Self::fit_length)
        } else if signal.nonzero.is_some_and(|nonzero| nonzero > entries) {
            let problem =
                format!("cannot exceed the {entries} bumps of a map whose side is {side}");
            conflict("signal.nonzero", &problem, "Use every bump of the map", |experiment| {
                experiment.scenario.signal.nonzero = None;
            })
        } else {
            None
        }
    }

    /// Gives the secret an entry for each bump of the map.
    pub(super) fn fit_length(&mut self) {
        if let Some(side) = self.added.map_side {
            self.scenario.signal.length = side.saturating_mul(side);
        }
    }

    fn unplant(&mut self) {
        self.scenario.insider.picture = None;
        for change in &mut self.scenario.changes {
            change.set.remove(PLANTED);
        }
        self.fit_length();
    }
}
