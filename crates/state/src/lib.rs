//! What the page knows, and what changes it. It has no DOM or clock, so its tests run natively.

pub mod csv;
pub mod editor;
mod interaction;
mod layout;
pub mod listeners;
pub mod narration;
mod notice;
pub mod obstacle;
mod options;
pub mod outcome;
pub mod plane;
pub mod presets;
mod run;
mod state;
pub mod text;
pub mod verdict;

pub use interaction::{Editor, Interaction, Pointer, Target, Tool};
pub use layout::Layout;
pub use notice::{Notice, Tone};
pub use options::Options;
pub use run::{Progress, Rest, Run, SPEEDS};
pub use state::{Fit, State, View};
