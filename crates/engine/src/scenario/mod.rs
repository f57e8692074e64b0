//! The description of an experiment: reading it, checking it and writing it.

mod change;
mod error;
mod field;
mod gain;
mod json;
mod link;
mod parameter;
mod settings;
mod table;
mod validate;

pub use change::Change;
pub use error::ScenarioError;
pub use json::VERSION;
pub use link::{LINK_KEY, percent_decode, percent_encode};
pub use parameter::{Control, Effect, Group, Parameter};
pub use settings::*;
pub use table::PARAMETERS;
