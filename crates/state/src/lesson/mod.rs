//! Lessons and talks: the files of `www/lesson/`, and the way through them.
//!
//! A step asks a question, shows the answer and then tries something, one part at a time.

mod course;
pub mod index;
mod prose;
mod scene;
pub mod script;

pub use course::{Course, Destination, Screen};
pub use scene::Scene;
pub use script::{PARTS, Part, Step};
