//! Settings that change in the middle of a run.

use serde_json::Value;

use super::field::{Field, must_be};
use super::{Change, Effect, Experiment, Parameter, Scenario, ScenarioError};
use crate::settings::Added;

impl Change {
    pub(super) fn from_value(value: &Value) -> Result<Self, ScenarioError> {
        let parts = value.as_object().filter(|object| object.len() == 2);
        let parts = parts.and_then(|object| object.get("at").zip(object.get("set")?.as_object()));
        let Some((at, set)) = parts else {
            let wanted = r#"like {"at": 100, "set": {"mask.enabled": false}}"#;
            return Err(ScenarioError::invalid("each item of changes", must_be(wanted, value)));
        };
        let at = u64::from_value(at).map_err(|e| ScenarioError::invalid("changes.at", e))?;
        Ok(Self { at, set: set.clone() })
    }

    pub(super) fn to_value(&self) -> Value {
        let mut value = Value::Null;
        value["at"] = self.at.into();
        value["set"] = Value::Object(self.set.clone());
        value
    }

    /// Writes its values into `settings`, checking their types only. Any that only an
    /// [`Experiment`] can hold have no effect.
    pub fn apply(&self, settings: &mut Scenario) -> Result<(), ScenarioError> {
        self.write(settings, &mut Added::default())
    }

    /// Writes its values into an experiment, checking their types only.
    pub fn apply_to(&self, settings: &mut Experiment) -> Result<(), ScenarioError> {
        self.write(&mut settings.scenario, &mut settings.added)
    }

    fn write(&self, scenario: &mut Scenario, added: &mut Added) -> Result<(), ScenarioError> {
        for (path, value) in &self.set {
            let parameter = Parameter::find(path)?;
            // This may be a town's scenario, taken by itself. Validation refuses any other move.
            if parameter.effect != Effect::Live && !parameter.places_homes() {
                return Err(ScenarioError::invalid(path, "cannot change in the middle of a run"));
            }
            parameter.assign(scenario, added, value)?;
        }
        Ok(())
    }
}

impl Experiment {
    /// The settings that iteration `iteration` runs with, and no changes.
    pub fn settings_at(&self, iteration: u64) -> Result<Self, ScenarioError> {
        let mut settings = self.without_changes();
        for change in self.scenario.changes.iter().take_while(|change| change.at <= iteration) {
            change.apply_to(&mut settings)?;
        }
        Ok(settings)
    }

    pub(crate) fn without_changes(&self) -> Self {
        self.with_scenario(Scenario { changes: Vec::new(), ..self.scenario.clone() })
    }
}

impl Scenario {
    /// The settings that iteration `iteration` runs with, and no changes.
    pub fn settings_at(&self, iteration: u64) -> Result<Self, ScenarioError> {
        Ok(Experiment::from(self.clone()).settings_at(iteration)?.scenario)
    }

    /// Visits each stretch of the first `iterations` iterations over which nothing changes, with
    /// its settings and its length. A change that cannot be made is left out.
    pub fn for_each_stretch(&self, iterations: u64, visit: &mut dyn FnMut(&Self, u64)) {
        let (mut settings, mut start) = (self.clone(), 0);
        for change in std::mem::take(&mut settings.changes) {
            if change.at >= iterations.max(1) {
                break;
            }
            if change.at > start {
                visit(&settings, change.at - start);
                start = change.at;
            }
            change.apply(&mut settings).ok();
        }
        visit(&settings, iterations - start);
    }
}
