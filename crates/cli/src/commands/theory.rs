//! `twinveil theory`

use anyhow::Result;
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis;

use crate::experiment::Experiment;
use crate::output::{self, Report, number};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    experiment: Experiment,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scenario = arguments.experiment.scenario()?;
    let theory = analysis::theory(&scenario)?;
    if arguments.json {
        return output::print_json(&theory);
    }
    let steady_state = match theory.steady_state_msd_db {
        Some(db) => format!("{db:.2} dB"),
        None => "none: the mean diverges".to_owned(),
    };
    let mut report = Report::default();
    report.row("Steady-state MSD", steady_state);
    report.row("DLMS step", number(theory.dlms_step_size));
    report.row("Mean step limit", number(theory.mean_step_limit));
    report.row("Spectral radius", format!("{:.6}", theory.spectral_radius));
    if scenario.settings_at(scenario.iterations - 1)?.algorithm.kind != Algorithm::Dlms {
        report.note("The MSD is that of plain DLMS at this scenario's effective step.");
    }
    report.note("The MSD assumes a small step.");
    report.note("The limit concerns the mean only: the MSD can diverge at a smaller step.");
    report.print()
}
