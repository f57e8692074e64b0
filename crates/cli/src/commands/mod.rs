//! One file for each subcommand.

pub mod example;
pub mod run;
pub mod theory;
