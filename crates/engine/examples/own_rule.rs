//! An update rule from outside the engine: sign-error diffusion LMS, beside DLMS under impulsive noise.
//!
//! `cargo run --release -p twinveil-engine --example own_rule`

use twinveil_engine::algorithms::{Round, Rule};
use twinveil_engine::{Scenario, ScenarioError, monte_carlo};

/// Steps by the sign of each error, so that an outlier counts for no more than any other measurement.
#[derive(Clone)]
struct SignError;

impl Rule for SignError {
    fn iterate(&mut self, round: &mut Round<'_>) {
        round.gradient_with(|measurement| measurement.error.signum());
        round.adapt();
        round.exchange();
    }
}

fn main() -> Result<(), ScenarioError> {
    let scenario = Scenario::from_json(
        r#"{
            "iterations": 2000, "runs": 20, "link_noise_var": 0, "mask": {"enabled": false},
            "algorithm": {"kind": "dlms", "step_size": 0.01},
            "signal": {"impulses": {"probability": 0.1, "variance": 100}}
        }"#,
    )?;
    let ours = monte_carlo::run_all_with(&scenario, &SignError)?;
    let built_in = monte_carlo::run_all(&scenario)?;
    println!("Steady-state MSD when one measurement in ten is an outlier:");
    for (name, runs) in [("Sign-error diffusion LMS", ours), ("DLMS", built_in)] {
        match runs.summary().steady_state_msd_db {
            Some(db) => println!("{name:<26}{db:.1} dB"),
            None => println!("{name:<26}diverged"),
        }
    }
    Ok(())
}
