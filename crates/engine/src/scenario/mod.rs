//! The description of an experiment: reading it, checking it and writing it.

mod change;
mod field;
mod insider;
mod json;
mod link;
mod map;
mod parameter;
mod path;
mod table;
mod validate;

pub use json::VERSION;
pub use link::{LINK_KEY, percent_decode, percent_encode};
pub use map::MapConflict;
pub use parameter::{Control, Effect, Group, Parameter};
pub use table::PARAMETERS;

pub use crate::error::ScenarioError;
pub use crate::gain::GainSettings;
pub use crate::mask::MaskSettings;
pub use crate::network::NetworkSettings;
pub use crate::records::RecordSettings;
pub use crate::settings::{
    AlgorithmSettings, Change, ConsensusSettings, EavesdropperSettings, Experiment,
    InsiderSettings, Scenario, SideChannelSettings,
};
pub use crate::signal::{ImpulseSettings, MapSettings, SignalSettings};
