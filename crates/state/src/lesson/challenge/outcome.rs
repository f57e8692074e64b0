//! The quantities that a challenge can ask about, measured from a run.

use std::fmt;

use serde_json::Value;
use twinveil_engine::analysis::{RecordBudget, record_budget};
use twinveil_engine::scenario::Parameter;
use twinveil_engine::{Experiment, ScenarioError, Simulation, decibels};

use crate::{text, town};

/// A run from iteration 0, with its means over the last quarter.
pub(super) struct Outcome {
    pub settings: Experiment,
    simulation: Simulation,
    length: u64,
    msd: Mean,
    similarity: Mean,
    recovery: Mean,
    miss: Mean,
    blind_miss: Mean,
}

#[derive(Default)]
struct Mean {
    sum: f64,
    count: f64,
}

impl Mean {
    fn add(&mut self, value: Option<f64>) {
        self.sum += value.unwrap_or(0.0);
        self.count += f64::from(value.is_some());
    }

    fn value(&self) -> Option<f64> {
        (self.count > 0.0).then(|| self.sum / self.count)
    }
}

pub(super) struct Measure {
    name: &'static str,
    label: &'static str,
    read: fn(&Outcome) -> Option<f64>,
    write: fn(f64) -> String,
}

const HUNDREDTHS: fn(f64) -> String = |value| text::fixed(value, 2);

#[rustfmt::skip]
static MEASURES: [Measure; 8] = [
    Measure { name: "msd", label: "Error", read: |run| run.msd.value().map(decibels), write: text::db },
    // A negative of the secret gives it away as well as a copy does.
    Measure { name: "eve.similarity", label: "Similarity", read: |run| run.similarity.value().map(f64::abs), write: HUNDREDTHS },
    Measure { name: "insider.recovery", label: "Recovery", read: |run| run.recovery.value(), write: HUNDREDTHS },
    Measure { name: "insider.miss", label: "Miss", read: |run| run.miss.value(), write: town::metres },
    Measure { name: "insider.blind_miss", label: "Blind miss", read: |run| run.blind_miss.value(), write: town::metres },
    Measure { name: "epsilon", label: "ε", read: |run| Some(run.budget()?.worst().epsilon()), write: HUNDREDTHS },
    Measure { name: "epsilon.any_neighbour", label: "ε", read: Outcome::epsilon_against_any_one, write: HUNDREDTHS },
    Measure { name: "epsilon.any_coalition", label: "ε", read: |run| Some(run.budget()?.epsilon_any_coalition), write: HUNDREDTHS },
];

/// Something measured, or a setting.
#[derive(Clone, Copy)]
pub(super) enum Quantity {
    Measured(&'static Measure),
    Setting(&'static Parameter),
}

impl fmt::Debug for Quantity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.label())
    }
}

impl Quantity {
    pub fn named(name: &str) -> Result<Self, String> {
        if let Some(measure) = MEASURES.iter().find(|measure| measure.name == name) {
            return Ok(Self::Measured(measure));
        }
        Parameter::find(name).map(Self::Setting).map_err(|error| {
            let measured: Vec<_> = MEASURES.iter().map(|measure| measure.name).collect();
            format!("{error} (a run also measures {})", measured.join(", "))
        })
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Measured(measure) => measure.label,
            Self::Setting(parameter) => parameter.label,
        }
    }

    /// Null where the run has none, as after divergence. A list counts as its length.
    pub fn of(self, outcome: &Outcome) -> Value {
        match self {
            Self::Measured(measure) => (measure.read)(outcome).into(),
            Self::Setting(parameter) => match parameter.value_in(&outcome.settings) {
                Value::Array(items) => items.len().into(),
                value => value,
            },
        }
    }

    pub fn write(self, value: &Value) -> String {
        match (self, value.as_f64(), value) {
            (Self::Measured(measure), Some(number), _) => (measure.write)(number),
            (_, Some(number), _) => text::short(number),
            (.., Value::Null) => "none".to_owned(),
            (.., Value::String(word)) => word.clone(),
            _ => value.to_string(),
        }
    }
}

impl Outcome {
    pub fn begin(settings: Experiment, length: u64) -> Result<Self, ScenarioError> {
        let [msd, similarity, recovery, miss, blind_miss] = Default::default();
        let simulation = Simulation::of(&settings, 0)?;
        Ok(Self { settings, simulation, length, msd, similarity, recovery, miss, blind_miss })
    }

    /// Runs one iteration. Returns false, doing nothing, once the run is over.
    pub fn advance(&mut self) -> bool {
        if self.simulation.iteration() >= self.length || self.simulation.reading().diverged() {
            return false;
        }
        let reading = self.simulation.step();
        if reading.diverged() {
            [self.msd, self.similarity, self.recovery, self.miss, self.blind_miss] =
                Default::default();
        } else if 4 * self.simulation.iteration() > 3 * self.length {
            let insider = self.simulation.insider();
            let pin = insider.as_ref().and_then(|insider| insider.pin);
            self.msd.add(Some(reading.msd));
            self.similarity.add(reading.eavesdropper.map(|eve| eve.similarity));
            self.recovery.add(insider.map(|insider| insider.recent_recovery));
            self.miss.add(pin.map(|pin| pin.miss));
            self.blind_miss.add(pin.map(|pin| pin.blind_miss));
        }
        true
    }

    /// For the most exposed node, against whichever single node learns most about it.
    fn epsilon_against_any_one(&self) -> Option<f64> {
        let mut settings = self.settings.scenario().clone();
        settings.insider = Default::default();
        (0..settings.network.nodes).try_fold(0.0, |worst: f64, node| {
            settings.insider.nodes = vec![node];
            Some(worst.max(record_budget(&settings, self.length).ok()?.worst().epsilon()))
        })
    }

    fn budget(&self) -> Option<RecordBudget> {
        record_budget(self.settings.scenario(), self.length).ok()
    }
}
