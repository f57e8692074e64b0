//! A scenario's mean curves, as `twinveil run` gives them. Tests and benchmarks call it to compare
//! the WebAssembly that ships with the native build.

use serde::Serialize;
use twinveil_engine::monte_carlo::Summary;
use twinveil_engine::{Experiment, ScenarioError};

pub const NAME: &str = "curves";

#[derive(Serialize)]
pub struct Reply {
    summary: Summary,
    #[serde(with = "crate::wire::floats")]
    msd_db: Vec<f64>,
    #[serde(with = "crate::wire::floats")]
    eavesdropper_msd_db: Vec<f64>,
    #[serde(with = "crate::wire::floats")]
    similarity: Vec<f64>,
}

pub fn run(experiment: Experiment) -> Result<Reply, ScenarioError> {
    let aggregate = experiment.run_all()?;
    Ok(Reply {
        summary: aggregate.summary(),
        msd_db: aggregate.msd_db(),
        eavesdropper_msd_db: aggregate.eavesdropper_msd_db(),
        similarity: aggregate.similarity(),
    })
}
