//! The paper's figures, table and claims, for the command line and the page alike.
//!
//! A [`Study`] is one function from results to a [`model::Report`]. Its [`Plan`] lists the runs
//! that the function asks for. Callers play those on any threads or workers, add them to
//! [`Results`] in the plan's order, and may ask for the report at any point.
//!
//! ```
//! use twinveil_studies::{Figure, Results, Settings, Study};
//!
//! let study = Figure::Table1.with(Settings::Working);
//! let (plan, mut results) = (study.plan(), Results::default());
//! for task in plan.tasks() {
//!     results.add(task, &plan.run(task)?);
//! }
//! assert!(study.csv(&results)?.starts_with("algorithm,"));
//! # Ok::<(), twinveil_studies::StudyError>(())
//! ```

pub mod claims;
mod lab;
pub mod model;
mod settings;
mod studies;
pub mod words;
pub mod write;

pub use lab::{Lab, Plan, Results, Task};
pub use settings::Settings;
pub use studies::{CustomSweep, Figure, Study};
use twinveil_engine::ScenarioError;

#[derive(Debug, thiserror::Error)]
pub enum StudyError {
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    #[error("there is no {kind} called \"{name}\"; choose from {known}")]
    Unknown { kind: &'static str, name: String, known: String },
    #[error("a sweep takes from 1 to {most} values, not {given}")]
    SweepSize { most: usize, given: usize },
    #[error("this is a table, so it has CSV but no picture")]
    NoPicture,
    #[error("the browser's picture is not a PNG file")]
    NotPng,
    #[error("the CSV could not be written: {0}")]
    Csv(#[from] csv::Error),
}
