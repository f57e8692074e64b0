//! The model behind Twinveil. It has no DOM, files, clock or global state.
//!
//! A [`Scenario`] describes an experiment, a [`Simulation`] plays one run of it, [`monte_carlo`]
//! averages many runs, and a [`timeline::Timeline`] is a run that can be changed and rewound.
//! An [`Experiment`] is a scenario with the newer settings, such as the town's map.
//! To try an update rule of your own, implement [`algorithms::Rule`].
//!
//! ```
//! use twinveil_engine::{Scenario, monte_carlo};
//!
//! let scenario = Scenario::from_json(r#"{"iterations": 200, "runs": 2}"#)?;
//! let summary = monte_carlo::run_all(&scenario)?.summary();
//! assert!(summary.steady_state_msd_db.is_some_and(|db| db < -20.0));
//! # Ok::<(), twinveil_engine::ScenarioError>(())
//! ```

#![warn(missing_docs)]

#[macro_use]
mod choice;

pub mod algorithms;
pub mod analysis;
pub mod eavesdropper;
mod error;
pub mod gain;
pub mod insider;
mod kernels;
pub mod likeness;
pub mod limits;
pub mod links;
pub mod mask;
pub mod math;
pub mod monte_carlo;
pub mod network;
mod overlay;
mod privacy;
pub mod random;
mod records;
pub mod scenario;
mod settings;
pub mod signal;
pub mod simulation;
pub mod snapshot;
pub mod text;
pub mod timeline;
pub mod variant;

pub use choice::Choice;
pub use math::decibels;
pub use overlay::Overlay;
pub use scenario::{Experiment, Scenario, ScenarioError};
pub use simulation::{Reading, Simulation};
pub use variant::Variant;
