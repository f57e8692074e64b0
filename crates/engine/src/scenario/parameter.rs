//! One setting, as files, links, controls and docs all see it.

use serde_json::Value;

use super::field::{Field, Slot};
use super::table::TABLE;
use super::{Experiment, Scenario, ScenarioError};
use crate::error::excerpt;
use crate::settings::Added;

choice! {
    /// A heading in the drawer and in the reference.
    Group {
        Algorithm = "algorithm", "Algorithm";
        Key = "key", "Key";
        Mask = "mask", "DP noise";
        Eavesdropper = "eavesdropper", "Eavesdropper";
        Insider = "insider", "Insider";
        Records = "records", "Private records";
        Network = "network", "Network";
        Signal = "signal", "Secret and measurements";
        Run = "run", "Run";
    }
}

/// The values that a parameter takes, and so the control that suits it.
#[derive(Clone, Copy, Debug)]
pub enum Control {
    /// On or off.
    Switch,
    /// Ids and labels.
    Menu(&'static [(&'static str, &'static str)]),
    /// `allowed` is inclusive. A slider covers `usual`, in equal ratios if that starts above 0.
    Number {
        /// The least and the most that pass validation.
        allowed: [f64; 2],
        /// The range worth exploring.
        usual: [f64; 2],
    },
    /// A whole number.
    Whole {
        /// The least and the most that pass validation.
        allowed: [f64; 2],
    },
    /// Lists and pictures, which have editors of their own.
    Structured,
}

/// What changing a parameter does to a run under way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It acts from the next iteration, and may appear in `changes`.
    Live,
    /// The run starts again.
    Restart,
    /// No curve changes.
    Cosmetic,
}

/// One setting: its place in a scenario, its range and its description.
pub struct Parameter {
    /// The JSON keys that lead to it, joined by dots.
    pub path: &'static str,
    /// Its name on the page.
    pub label: &'static str,
    /// Its letter in the model; may be empty.
    pub symbol: &'static str,
    /// May be empty.
    pub unit: &'static str,
    /// A line of explanation.
    pub help: &'static str,
    /// The heading under which it stands.
    pub group: Group,
    /// The values that it takes.
    pub control: Control,
    /// What changing it does to a run. For an experiment, ask [`Self::effect_in`].
    pub effect: Effect,
    /// Whether it makes any difference in a scenario. For an experiment, ask [`Self::applies_to`].
    pub applies: fn(&Scenario) -> bool,
    /// What it needs of the added settings to make a difference.
    pub(super) suits: &'static [fn(&Added) -> bool],
    /// Whether only an [`Experiment`] can hold it.
    pub(super) is_added: bool,
    pub(super) field: for<'a> fn(&'a Scenario, &'a Added) -> &'a dyn Field,
    pub(super) slot: for<'a> fn(&'a mut Scenario, &'a mut Added) -> &'a mut dyn Slot,
}

impl Parameter {
    /// Every parameter of an [`Experiment`].
    pub fn all() -> &'static [Self] {
        TABLE
    }

    /// The parameter at `path`, or an error that suggests the nearest one.
    pub fn find(path: &str) -> Result<&'static Self, ScenarioError> {
        TABLE.iter().find(|parameter| parameter.path == path).ok_or_else(|| unknown_key(path))
    }

    /// Its value in a scenario. One that a scenario cannot hold is at its default there.
    pub fn get(&self, scenario: &Scenario) -> Value {
        (self.field)(scenario, &Added::default()).to_value()
    }

    /// Its value in an experiment.
    pub fn value_in(&self, experiment: &Experiment) -> Value {
        (self.field)(&experiment.scenario, &experiment.added).to_value()
    }

    /// Whether it makes any difference in an experiment.
    pub fn applies_to(&self, experiment: &Experiment) -> bool {
        (self.applies)(&experiment.scenario)
            && self.suits.iter().all(|suits| suits(&experiment.added))
    }

    /// What changing it does to a run of an experiment.
    pub fn effect_in(&self, experiment: &Experiment) -> Effect {
        if self.places_homes() && experiment.map().is_some() { Effect::Live } else { self.effect }
    }

    /// Positions only shape the drawing, except in a town.
    pub(super) fn places_homes(&self) -> bool {
        self.path == "network.positions"
    }

    /// Whether it may be left unset, which is then its default.
    pub fn is_optional(&self) -> bool {
        self.get(&Scenario::default()).is_null()
    }

    pub(super) fn assign(
        &self,
        scenario: &mut Scenario,
        added: &mut Added,
        value: &Value,
    ) -> Result<(), ScenarioError> {
        let assigned = (self.slot)(scenario, added).assign(value);
        assigned.map_err(|problem| ScenarioError::invalid(self.path, problem))
    }

    /// Refuses a parameter that a [`Scenario`] has no room for.
    pub(super) fn check_held(&self) -> Result<(), ScenarioError> {
        let problem = "is a setting that a Scenario cannot hold: use twinveil_engine::Experiment";
        if self.is_added { Err(ScenarioError::invalid(self.path, problem)) } else { Ok(()) }
    }

    pub(super) fn check_range(
        &self,
        scenario: &Scenario,
        added: &Added,
    ) -> Result<(), ScenarioError> {
        let (Control::Number { allowed, .. } | Control::Whole { allowed }) = self.control else {
            return Ok(());
        };
        match (self.field)(scenario, added).number() {
            Some(value) if !(allowed[0]..=allowed[1]).contains(&value) => {
                let [low, high, value] = [allowed[0], allowed[1], value].map(|x| x.to_value());
                let problem = format!("must be between {low} and {high}, not {value}");
                Err(ScenarioError::invalid(self.path, problem))
            }
            _ => Ok(()),
        }
    }
}

/// Tries whole paths and last keys alike, so that a key in the wrong place is found too.
fn unknown_key(path: &str) -> ScenarioError {
    let key = excerpt(path);
    let typed = key.to_ascii_lowercase();
    let last = |path: &'_ str| path.rsplit('.').next().unwrap_or_default().to_owned();
    let distance = |known: &&str| {
        let whole = strsim::osa_distance(&typed, known);
        let nearest = whole.min(strsim::osa_distance(&last(&typed), &last(known)) + 1);
        // A bare "nodes" more likely means the network's than the insider's.
        (nearest, whole, known.starts_with("insider."))
    };
    let known = TABLE.iter().flat_map(|parameter| {
        let path = parameter.path;
        path.match_indices('.').map(move |(dot, _)| &path[..dot]).chain([path])
    });
    let nearest = known.chain(["version", "changes"]).min_by_key(distance).unwrap_or_default();
    ScenarioError::UnknownKey { key, nearest }
}
