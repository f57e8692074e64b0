//! What the page knows, and what changes it. It has no DOM or clock, so its tests run natively.

mod budgets;
pub mod coalition;
pub mod csv;
pub mod editor;
pub mod film;
pub mod game;
mod interaction;
mod layout;
pub mod lesson;
pub mod marks;
pub mod mechanisms;
pub mod narration;
mod notice;
pub mod obstacle;
mod options;
pub mod outcome;
pub mod pictures;
pub mod plane;
pub mod presets;
pub mod records;
mod run;
mod state;
pub mod taps;
pub mod text;
pub mod town;
pub mod verdict;

pub use budgets::Budgets;
pub use interaction::{Editor, Interaction, Pointer, Target, Tool};
pub use layout::Layout;
pub use notice::{Notice, Tone};
pub use options::Options;
pub use run::{Progress, Rest, Run, SPEEDS};
pub use state::{Fit, State, View};
