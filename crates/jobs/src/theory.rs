//! The steady state of DLMS by theory, in dB.

use twinveil_engine::{Scenario, ScenarioError, analysis};

pub const NAME: &str = "theory";

pub fn run(scenario: Scenario) -> Result<Option<f64>, ScenarioError> {
    Ok(analysis::theory(&scenario)?.steady_state_msd_db)
}
