//! A scenario's network as the text of a file.

use twinveil_engine::Experiment;
use twinveil_formats::{Export, Network, write_network};

pub const NAME: &str = "network-file";

pub fn run((extension, experiment): (String, Experiment)) -> Result<String, &'static str> {
    let format = Export::ALL.into_iter().find(|format| format.extension() == extension);
    Ok(write_network(
        &Network::of(&experiment.scenario().network),
        format.ok_or("No format has that ending.")?,
    ))
}
