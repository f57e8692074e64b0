//! Lessons and talks: the files of `www/lesson/`, and the way through them.
//!
//! A step is a few screens, its parts. Most ask a question, show the answer and then try something.

pub mod challenge;
mod course;
mod file;
pub mod index;
mod prose;
mod scene;
pub mod script;
mod staging;
mod step;

pub use course::{Course, CourseKind, Destination, Screen};
pub use scene::{Scene, has_come_to_rest, skip_to_rest};
pub use step::{Part, PartKind, Step};
