//! The `twinveil` command. To add a subcommand, write its file and list it in [`Command`].

mod commands;
mod experiment;
mod input;
mod network_file;
mod output;
mod parallel;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

/// The status that clap gives a bad argument, and so ours for any bad input.
const BAD_INPUT: u8 = 2;

/// Simulates a sensor network that learns a secret while an eavesdropper listens.
///
/// Start with `twinveil example > scenario.json`, then `twinveil run scenario.json`.
#[derive(Parser)]
#[command(name = "twinveil", version)]
enum Command {
    /// Run a scenario and report its steady state
    Run(commands::run::Arguments),
    /// Print a scenario to start from
    Example,
    /// Calculate a scenario's steady state and step limit without running it
    Theory(commands::theory::Arguments),
    /// Read a network file, and describe or convert it
    Network(commands::network::Arguments),
    /// Print a scenario with a network, measurements or other settings put in
    Scenario(commands::scenario::Arguments),
    /// Measure each claim of the paper, and give a verdict
    Claims(commands::claims::Arguments),
    /// Compute one of the Paper view's figures or tables
    Figure(commands::figure::Arguments),
    /// Run a scenario at several values of one setting
    Sweep(commands::sweep::Arguments),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Run(arguments) => commands::run::run(&arguments),
        Command::Example => commands::example::run(),
        Command::Theory(arguments) => commands::theory::run(&arguments),
        Command::Network(arguments) => commands::network::run(&arguments),
        Command::Scenario(arguments) => commands::scenario::run(&arguments),
        Command::Claims(arguments) => commands::claims::run(&arguments),
        Command::Figure(arguments) => commands::figure::run(&arguments),
        Command::Sweep(arguments) => commands::sweep::run(&arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            writeln!(io::stderr(), "error: {error:#}").ok();
            ExitCode::from(BAD_INPUT)
        }
    }
}
