//! The gain that a scenario asks for.

use super::Scenario;
use crate::gain::Gain;

impl Gain {
    /// The rule with the scenario's settings, step and length.
    pub fn of(scenario: &Scenario) -> Self {
        Self::new(scenario.algorithm.gain, scenario.algorithm.step_size, scenario.signal.length)
    }
}
