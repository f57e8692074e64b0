//! Reading and editing settings by their paths.

use serde_json::Value;

use super::{Experiment, PARAMETERS, Parameter, Scenario, ScenarioError};
use crate::settings::Added;

impl Experiment {
    /// The value at a path such as `signal.map.side`.
    pub fn get(&self, path: &str) -> Result<Value, ScenarioError> {
        Parameter::find(path).map(|parameter| parameter.value_in(self))
    }

    /// Sets one value, checking its type only. A map's side also sets `signal.length`.
    pub fn set(&mut self, path: &str, value: &Value) -> Result<(), ScenarioError> {
        let side = self.added.map_side;
        Parameter::find(path)?.assign(&mut self.scenario, &mut self.added, value)?;
        if self.added.map_side != side {
            self.fit_length();
        }
        Ok(())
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
        let added = Parameter::all()[PARAMETERS.len()..].iter();
        let added = added.filter(|parameter| parameter.value_in(self) != parameter.value_in(other));
        self.scenario.differences(&other.scenario).chain(added)
    }
}

impl Scenario {
    /// The value at a path such as `algorithm.step_size`.
    pub fn get(&self, path: &str) -> Result<Value, ScenarioError> {
        Parameter::find(path).map(|parameter| parameter.get(self))
    }

    /// Sets one value, checking its type only.
    pub fn set(&mut self, path: &str, value: &Value) -> Result<(), ScenarioError> {
        let parameter = Parameter::find(path)?;
        parameter.check_held()?;
        parameter.assign(self, &mut Added::default(), value)
    }

    /// A valid copy with one value changed.
    pub fn with(&self, path: &str, value: impl Into<Value>) -> Result<Self, ScenarioError> {
        Parameter::find(path)?.check_held()?;
        Ok(Experiment::from(self.clone()).with(path, value)?.scenario)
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
