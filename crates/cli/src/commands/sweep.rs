//! `twinveil sweep`

use anyhow::{Result, ensure};
use twinveil_studies::CustomSweep;

use super::figure::Outputs;
use crate::experiment::ExperimentOptions;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    experiment: ExperimentOptions,
    /// The setting to vary, such as algorithm.gain.alpha
    #[arg(long, value_name = "PATH")]
    over: String,
    /// Its values, such as 1,1.5,2
    #[arg(long, required = true, value_delimiter = ',', allow_hyphen_values = true, value_parser = finite)]
    values: Vec<f64>,
    #[command(flatten)]
    outputs: Outputs,
}

pub fn run(Arguments { experiment, over, values, outputs }: &Arguments) -> Result<()> {
    let sweep = CustomSweep::of(&experiment.experiment()?, over, values)?;
    ensure!(sweep.applies(), "{over} makes no difference in this scenario");
    outputs.deliver(&sweep, &experiment.files())
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or("it is not a finite number")
}
