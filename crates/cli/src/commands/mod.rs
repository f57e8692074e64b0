//! One file for each subcommand.

pub mod claims;
pub mod example;
pub mod figure;
pub mod network;
pub mod run;
pub mod scenario;
pub mod sweep;
pub mod theory;
