//! The latest message on the tapped link, as a point that is moved five times.

use twinveil_engine::Simulation;

use super::{Point, point, progress};
use crate::plane::{between, distance};

pub struct Journey {
    /// The sender's guess; then nudged, keyed, as it arrives under its mask, unmasked and recovered.
    pub stops: [Point; 6],
    /// What the key multiplies each axis by: 1 / g.
    pub stretch: Point,
    /// What the receiver multiplies each axis by, to undo that: ĝ.
    pub shrink: Point,
}

impl Journey {
    pub const NUDGED: usize = 1;
    pub const KEYED: usize = 2;
    pub const MASKED: usize = 3;
    pub const UNMASKED: usize = 4;
    pub const RECOVERED: usize = 5;

    /// `None` until a message has crossed a tapped link.
    pub fn of(simulation: &Simulation) -> Option<Self> {
        let trace = simulation.link_trace()?;
        let stops = [
            &trace.before,
            &trace.adapted,
            &trace.keyed,
            &trace.received,
            &trace.unmasked,
            &trace.recovered,
        ];
        // With L = 1 the second axis holds nothing, and stays as it is.
        let factors = |key: &[f64]| point(key).map(|gain| if gain > 0.0 { gain } else { 1.0 });
        Some(Self {
            stops: stops.map(|stop| point(stop)),
            stretch: factors(&trace.key).map(f64::recip),
            shrink: factors(&trace.rebuilt_key),
        })
    }

    /// Where the message is when the handle is between two stops.
    pub fn place(&self, handle: f64) -> Point {
        let next = (handle.ceil() as usize).clamp(1, Self::RECOVERED);
        between(self.stops[next - 1], self.stops[next], progress(handle, next))
    }

    /// How much each axis of the plane is stretched by then.
    pub fn stretch_at(&self, handle: f64) -> Point {
        let keyed = between([1.0; 2], self.stretch, progress(handle, Self::KEYED));
        between(keyed, self.rebuilt([1.0; 2]), progress(handle, Self::RECOVERED))
    }

    /// Where any point would end, if it went through this key and the receiver's copy of it.
    pub fn rebuilt(&self, sent: Point) -> Point {
        [0, 1].map(|axis| sent[axis] * self.stretch[axis] * self.shrink[axis])
    }

    /// The larger share by which the receiver's key is wrong on the two axes.
    pub fn key_error(&self) -> f64 {
        let [x, y] = self.rebuilt([1.0; 2]).map(|ratio| (ratio - 1.0).abs());
        x.max(y)
    }

    /// Whether the key stretches both axes alike, to the eye.
    pub fn is_even(&self) -> bool {
        (self.stretch[0] / self.stretch[1] - 1.0).abs() < 0.03
    }

    pub fn nudge(&self) -> f64 {
        distance(self.stops[0], self.stops[Self::NUDGED])
    }

    /// How far from the nudged guess the receiver ends.
    pub fn miss(&self) -> f64 {
        distance(self.stops[Self::NUDGED], self.stops[Self::RECOVERED])
    }
}
