//! Tables of measurements, in any layout, as one series for each node.

mod axis;
mod body;
mod header;
mod long;
mod matching;
mod model;
mod read;
mod recognise;
mod stamp;
mod turned;
mod wide;

pub use matching::Matched;
pub use model::Measurements;
pub(crate) use read::COLUMNS;
pub use read::{read_measurements, read_measurements_with};
pub(crate) use recognise::{is_recording, is_timed};
