//! Scenario files.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::{Map, Value};

use super::field::must_be;
use super::{Change, Experiment, Parameter, Scenario, ScenarioError};
use crate::limits;
use crate::signal::picture::PIXELS;

/// The version of the format that this release writes.
pub const VERSION: u64 = 1;

impl Experiment {
    /// Reads and checks a scenario file. Keys that are left out keep their defaults.
    pub fn from_json(text: &str) -> Result<Self, ScenarioError> {
        Self::from_value(&parse(text)?)
    }

    /// As [`Self::from_json`], from JSON that is already parsed.
    pub fn from_value(value: &Value) -> Result<Self, ScenarioError> {
        Self::read(value, |_| Ok(()))
    }

    /// `admit` may refuse any parameter that the file sets.
    fn read(value: &Value, admit: Admit) -> Result<Self, ScenarioError> {
        let mut experiment = Self::default();
        check_version(value)?;
        experiment.read_object("", value, admit)?;
        let (scenario, side) = (&mut experiment.scenario, experiment.added.map_side);
        let has_length = value["signal"].get("length").is_some();
        let is_unsaid = value.get("signal.length").is_none();
        if let Some(side) = side.filter(|_| !has_length && is_unsaid) {
            scenario.signal.length = side.saturating_mul(side);
        } else if !has_length
            && (scenario.signal.picture.is_some()
                || (scenario.insider.picture.is_some() && is_unsaid))
        {
            scenario.signal.length = PIXELS;
        }
        let changed = scenario.changes.iter().flat_map(|change| change.set.keys());
        changed.flat_map(|path| Parameter::find(path)).try_for_each(admit)?;
        experiment.validate()?;
        Ok(experiment)
    }

    fn read_object(
        &mut self,
        place: &str,
        value: &Value,
        admit: Admit,
    ) -> Result<(), ScenarioError> {
        let name = if place.is_empty() { "the scenario" } else { place };
        let refusal = || ScenarioError::invalid(name, must_be("an object in { }", value));
        for (key, value) in value.as_object().ok_or_else(refusal)? {
            let path = if place.is_empty() { key.clone() } else { format!("{place}.{key}") };
            let is_inside = |known: &Parameter| {
                known.path.strip_prefix(&path).is_some_and(|rest| rest.starts_with('.'))
            };
            match path.as_str() {
                "version" => {}
                "changes" => {
                    let refusal = || ScenarioError::invalid("changes", must_be("a list", value));
                    let items = value.as_array().ok_or_else(refusal)?;
                    self.scenario.changes =
                        items.iter().map(Change::from_value).collect::<Result<_, _>>()?;
                }
                _ if Parameter::all().iter().any(is_inside) => {
                    self.read_object(&path, value, admit)?
                }
                _ => {
                    let parameter = Parameter::find(&path)?;
                    admit(parameter)?;
                    parameter.assign(&mut self.scenario, &mut self.added, value)?;
                }
            }
        }
        Ok(())
    }

    /// Every setting that has a value, laid out for people to edit. An added setting is left out
    /// while it is idle, so that [`Scenario::from_json`] can read whatever needs none.
    pub fn to_json(&self) -> String {
        let is_set = |(parameter, value): &(&Parameter, Value)| {
            let is_idle = parameter.is_added && !parameter.applies_to(self);
            !is_idle && !value.is_null() && value.as_array().is_none_or(|items| !items.is_empty())
        };
        let values = Parameter::all().iter().map(|parameter| (parameter, parameter.value_in(self)));
        let changed = self.changed_values();
        let mut text = String::new();
        write_indented(&self.nest(values.filter(is_set).chain(changed)), 0, &mut text);
        text + "\n"
    }

    /// Only what differs from the defaults, on one line.
    pub fn to_compact_json(&self) -> String {
        self.nest(self.changed_values()).to_string()
    }

    fn changed_values(&self) -> impl Iterator<Item = (&'static Parameter, Value)> {
        let changed: Vec<_> = self.differences(&Self::default()).collect();
        changed.into_iter().map(|parameter| (parameter, parameter.value_in(self)))
    }

    fn nest(&self, values: impl Iterator<Item = (&'static Parameter, Value)>) -> Value {
        let mut root = Value::Object(Map::new());
        root["version"] = VERSION.into();
        for (parameter, value) in values {
            *parameter.path.split('.').fold(&mut root, |place, key| &mut place[key]) = value;
        }
        if !self.scenario.changes.is_empty() {
            root["changes"] = self.scenario.changes.iter().map(Change::to_value).collect();
        }
        root
    }
}

impl Scenario {
    /// As [`Experiment::from_json`], but it refuses a key that a scenario cannot hold.
    pub fn from_json(text: &str) -> Result<Self, ScenarioError> {
        Self::from_value(&parse(text)?)
    }

    /// As [`Self::from_json`], from JSON that is already parsed.
    pub fn from_value(value: &Value) -> Result<Self, ScenarioError> {
        Ok(Experiment::read(value, Parameter::check_held)?.scenario)
    }

    /// Every setting that has a value, laid out for people to edit.
    pub fn to_json(&self) -> String {
        Experiment::from(self.clone()).to_json()
    }

    /// Only what differs from the defaults, on one line.
    pub fn to_compact_json(&self) -> String {
        Experiment::from(self.clone()).to_compact_json()
    }
}

type Admit = fn(&Parameter) -> Result<(), ScenarioError>;

fn parse(text: &str) -> Result<Value, ScenarioError> {
    check_size(text)?;
    let value = serde_json::from_str(text.trim_start_matches('\u{feff}'));
    value.map_err(|error| ScenarioError::Syntax(error.to_string()))
}

/// One line for each key. Lists stay on one line, as they can hold millions of numbers.
fn write_indented(value: &Value, depth: usize, text: &mut String) {
    let Value::Object(object) = value else { return text.push_str(&value.to_string()) };
    let is_group = |(_, value): &(&String, &Value)| value.is_object();
    let plain = object.iter().filter(|entry| !is_group(entry));
    for (index, (key, value)) in plain.chain(object.iter().filter(is_group)).enumerate() {
        let opening = if index == 0 { '{' } else { ',' };
        text.push_str(&format!("{opening}\n{}\"{key}\": ", "  ".repeat(depth + 1)));
        write_indented(value, depth + 1, text);
    }
    text.push_str(&format!("\n{}}}", "  ".repeat(depth)));
}

fn check_version(value: &Value) -> Result<(), ScenarioError> {
    match value.get("version") {
        Some(version) if version.as_f64() != Some(VERSION as f64) => {
            let wanted = format!("{VERSION}, the only one that this release of Twinveil knows");
            Err(ScenarioError::invalid("version", must_be(&wanted, version)))
        }
        _ => Ok(()),
    }
}

/// Refuses what would take too much memory to parse, without taking any.
fn check_size(text: &str) -> Result<(), ScenarioError> {
    let refuse = |what: &str, limit: usize| {
        Err(ScenarioError::invalid("the scenario", format!("passes the limit of {limit} {what}")))
    };
    if text.len() > limits::SCENARIO_BYTES {
        return refuse("bytes", limits::SCENARIO_BYTES);
    }
    let (mut depth, mut values, mut containers) = (0usize, 0, 0);
    let (mut quoted, mut escaped) = (false, false);
    for byte in text.bytes() {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = quoted,
            b'"' => quoted = !quoted,
            _ if quoted => {}
            b'[' | b'{' => (depth, containers) = (depth + 1, containers + 1),
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' => values += 1,
            _ => {}
        }
        if depth > limits::NESTING {
            return refuse("levels of nesting", limits::NESTING);
        }
    }
    // Room for the largest table beside the largest network, with all its links cut and tapped.
    let (most_lists, most_values) = (5 * limits::EDGES, limits::TABLE_CELLS + 10 * limits::EDGES);
    if containers > most_lists {
        return refuse("lists and objects", most_lists);
    }
    if values > most_values { refuse("values", most_values) } else { Ok(()) }
}

macro_rules! serde_as_json_text {
    ($($name:ty),+) => {$(
        /// As the text of its compact JSON, which is checked on the way in.
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_str(&self.to_compact_json())
            }
        }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let text = String::deserialize(deserializer)?;
                Self::from_json(&text).map_err(serde::de::Error::custom)
            }
        }
    )+};
}

serde_as_json_text!(Experiment, Scenario);
