//! One setting, as files, links, controls and docs all see it.

use serde_json::Value;

use super::field::{Field, Slot};
use super::{PARAMETERS, Scenario, ScenarioError};
use crate::error::excerpt;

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
    /// What changing it does to a run.
    pub effect: Effect,
    /// Whether it makes any difference in a scenario.
    pub applies: fn(&Scenario) -> bool,
    pub(super) field: fn(&Scenario) -> &dyn Field,
    pub(super) slot: fn(&mut Scenario) -> &mut dyn Slot,
}

impl Parameter {
    /// The parameter at `path`, or an error that suggests the nearest one.
    pub fn find(path: &str) -> Result<&'static Self, ScenarioError> {
        PARAMETERS.iter().find(|parameter| parameter.path == path).ok_or_else(|| unknown_key(path))
    }

    /// Its value in a scenario.
    pub fn get(&self, scenario: &Scenario) -> Value {
        (self.field)(scenario).to_value()
    }

    /// Whether it may be left unset, which is then its default.
    pub fn is_optional(&self) -> bool {
        self.get(&Scenario::default()).is_null()
    }

    pub(super) fn check_range(&self, scenario: &Scenario) -> Result<(), ScenarioError> {
        let (Control::Number { allowed, .. } | Control::Whole { allowed }) = self.control else {
            return Ok(());
        };
        match (self.field)(scenario).number() {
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
    let known = PARAMETERS.iter().flat_map(|parameter| {
        let path = parameter.path;
        path.match_indices('.').map(move |(dot, _)| &path[..dot]).chain([path])
    });
    let nearest = known.chain(["version", "changes"]).min_by_key(distance).unwrap_or_default();
    ScenarioError::UnknownKey { key, nearest }
}

impl Scenario {
    /// The value at a path such as `algorithm.step_size`.
    pub fn get(&self, path: &str) -> Result<Value, ScenarioError> {
        Parameter::find(path).map(|parameter| parameter.get(self))
    }

    /// Sets one value, checking its type only.
    pub fn set(&mut self, path: &str, value: &Value) -> Result<(), ScenarioError> {
        let slot = (Parameter::find(path)?.slot)(self);
        slot.assign(value).map_err(|problem| ScenarioError::invalid(path, problem))
    }

    /// A valid copy with one value changed.
    pub fn with(&self, path: &str, value: impl Into<Value>) -> Result<Self, ScenarioError> {
        let mut changed = self.clone();
        changed.set(path, &value.into())?;
        changed.validate()?;
        Ok(changed)
    }

    /// The parameters whose values differ in `other`.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'static Parameter> {
        PARAMETERS.iter().filter(|parameter| match parameter.path {
            // These can be large, and need not become JSON to be compared.
            "signal.measurements" => self.signal.measurements != other.signal.measurements,
            "network.edges" => self.network.edges != other.network.edges,
            _ => parameter.get(self) != parameter.get(other),
        })
    }
}
