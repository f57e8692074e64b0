//! `twinveil scenario`

use anyhow::Result;

use crate::experiment::Experiment;
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    experiment: Experiment,
    /// Print what to put after the page's address to open the scenario there
    #[arg(long)]
    link: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let scenario = arguments.experiment.scenario()?;
    let text =
        if arguments.link { format!("#{}\n", scenario.to_link()?) } else { scenario.to_json() };
    output::print(&text)
}
