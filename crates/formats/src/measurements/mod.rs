//! Tables of measurements, in any layout, as one series for each node.

mod axis;
mod bare;
mod body;
mod grid;
mod header;
mod long;
mod matching;
mod model;
mod nodes;
mod owners;
mod read;
mod recognise;
mod stamp;
mod turned;
mod wide;

pub use matching::{Matched, Pairing};
pub use model::Measurements;
pub(crate) use read::COLUMNS;
pub use read::{read_measurements, read_measurements_with};
pub(crate) use recognise::{is_recording, is_timed};
