//! `twinveil theory`

use anyhow::Result;
use twinveil_engine::algorithms::Algorithm;

use crate::experiment::ExperimentOptions;
use crate::output::{self, Report, number};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    options: ExperimentOptions,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let experiment = arguments.options.experiment()?;
    let (theory, scenario) = (experiment.theory()?, experiment.scenario());
    if arguments.json {
        return output::print_json(&theory);
    }
    let steady_state = match theory.steady_state_msd_db {
        Some(db) => format!("{db:.2} dB"),
        None => "none: the mean square diverges".to_owned(),
    };
    let mut report = Report::default();
    report.row("Steady-state MSD", steady_state);
    report.row("DLMS step", number(theory.dlms_step_size));
    report.row("Step limit", number(theory.mean_square_step_limit));
    report.row("Mean step limit", number(theory.mean_step_limit));
    report.row("Spectral radius", format!("{:.6}", theory.spectral_radius));
    let settings = scenario.settings_at(scenario.iterations - 1)?;
    if settings.algorithm.kind != Algorithm::Dlms {
        report.note("The MSD and the step limit are only those of plain DLMS, at this scenario's effective step.");
    } else if settings.mask.clip.is_some() {
        report
            .note("The theory leaves out mask.clip, so it holds only while no message is clipped.");
    }
    report.note("The MSD diverges from the step limit on. The mean step limit is the paper's, and concerns the mean only.");
    report.print()
}
