//! The paper's figures, table and claims, for the command line and the page alike.
//!
//! A [`Study`] is one function from results to a [`model::Report`]. Its [`Plan`] lists the runs
//! that the function asks for. Callers play those on any threads or workers, add them to
//! [`Results`] in the plan's order, and may ask for the report at any point. [`Exhibit`] lists the
//! built-in studies.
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

#![warn(missing_docs)]

pub mod claims;
mod error;
mod exhibit;
mod experiments;
mod figure;
mod full_report;
mod lab;
pub mod model;
mod settings;
mod study;
pub mod words;
pub mod write;

pub use error::StudyError;
pub use exhibit::Exhibit;
pub use experiments::sweeps::CustomSweep;
pub use figure::Figure;
pub use full_report::FullReport;
pub use lab::{Lab, Plan, Results, Task};
pub use settings::Settings;
pub use study::Study;
