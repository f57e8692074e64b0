//! The numbers behind the panels that draw one mechanism each. A vector is drawn as a point, by its
//! first two entries, which for L = 2 is all of it.

mod journey;
mod nudge;
mod seal;
mod trails;

pub use journey::Journey;
pub use nudge::{Nudge, PairNoise};
pub use seal::Masks;
pub use trails::Trails;

pub use crate::plane::{Point, scaled, sum};

/// A diverged run's numbers are cut off here, so that a drawing's arithmetic stays finite.
const FURTHEST: f64 = 1e12;

pub fn point(vector: &[f64]) -> Point {
    [0, 1].map(|entry| match vector.get(entry) {
        Some(value) if !value.is_nan() => value.clamp(-FURTHEST, FURTHEST),
        _ => 0.0,
    })
}

/// How far a handle that runs through whole-numbered stages has come from `stage - 1` to `stage`.
pub fn progress(handle: f64, stage: usize) -> f64 {
    (handle + 1.0 - stage as f64).clamp(0.0, 1.0)
}
