//! `twinveil claims`

use anyhow::Result;
use twinveil_studies::{Figure, Lab, Settings, Study, claims};

use super::figure::compute;
use crate::output::{self, Report};
use crate::parallel::Threads;

#[derive(clap::Args)]
pub struct Arguments {
    /// Print JSON: `measured` and `verdict` are with the paper's numbers, and `working_measured`
    /// and `working_verdict` with quiet links
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let study = Figure::Scorecard.with(Settings::Paper);
    let results = compute(&study, &arguments.threads)?;
    let summary = study.report(&results);
    if arguments.json {
        return output::print_json(&summary.records().to_json());
    }
    for (claim, findings) in claims::scorecard(&Lab::new(&results)) {
        let mut report = Report::default();
        report.row("Claim", claim.claim);
        report.row("In the paper", claim.paper);
        report.row("Rule", claim.rule);
        for (label, finding) in ["Paper's numbers", "Quiet links"].into_iter().zip(findings) {
            report.row(label, format!("[{}] {}", finding.verdict.words(), finding.measured));
        }
        report.print()?;
        output::print("\n")?;
    }
    output::print(&format!(
        "{}.\n{}\n{}\n",
        summary.title,
        summary.finding,
        summary.notes.join("\n")
    ))
}
