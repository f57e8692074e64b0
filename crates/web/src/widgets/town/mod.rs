//! Draws the town, for the panels that show it: the ground, the maps that nodes hold, and the people.

mod glow;
mod ground;
mod people;
mod tiles;

pub use ground::Ground;
pub use people::{People, draw_eye, with_people};
pub use tiles::{Pulse, Tiles};
