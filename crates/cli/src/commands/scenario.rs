//! `twinveil scenario`

use anyhow::Result;

use crate::experiment::ExperimentOptions;
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    options: ExperimentOptions,
    /// Print what to put after the page's address to open the scenario there
    #[arg(long)]
    link: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let experiment = arguments.options.experiment()?;
    let text =
        if arguments.link { format!("#{}\n", experiment.to_link()?) } else { experiment.to_json() };
    output::print(&text)
}
