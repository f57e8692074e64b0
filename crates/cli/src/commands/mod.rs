//! One file for each subcommand.

pub mod example;
pub mod network;
pub mod run;
pub mod scenario;
pub mod theory;
