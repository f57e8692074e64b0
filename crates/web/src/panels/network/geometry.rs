//! Where nodes and links lie on the canvas, and which one is under the pointer.

use twinveil_engine::network::Position;
use twinveil_state::plane::{between, distance, rounded};
use twinveil_state::{State, Target};

use crate::browser::canvas::Point;

/// How far from a link a click still counts.
const LINK_REACH: f64 = 9.0;
/// The unit square may be stretched this much one way, to use a canvas of another shape.
const MOST_STRETCH: f64 = 1.5;

/// From the unit square to the canvas.
#[derive(Clone, Copy)]
pub struct Map {
    origin: Point,
    extent: Point,
    /// Of a node, or half the side of its thumbnail.
    pub radius: f64,
}

impl Map {
    pub fn new(state: &State, size: Point) -> Self {
        let room = (size[0] * size[1] / state.settings().network.nodes as f64).sqrt();
        let share = if state.settings().signal.picture.is_some() { 0.23 } else { 0.14 };
        let radius = (share * room).clamp(2.0, 170.0 * share);
        let free = size.map(|side| (side - 2.0 * radius - 16.0).max(1.0));
        let extent = [free[0].min(free[1] * MOST_STRETCH), free[1].min(free[0] * MOST_STRETCH)];
        Self { origin: [(size[0] - extent[0]) / 2.0, (size[1] - extent[1]) / 2.0], extent, radius }
    }

    pub fn place(&self, position: Position) -> Point {
        [0, 1].map(|axis| self.origin[axis] + position[axis] * self.extent[axis])
    }

    /// The inverse of [`Self::place`], within the square and rounded to keep links short.
    pub fn position(&self, point: Point) -> Position {
        let share = |axis: usize| (point[axis] - self.origin[axis]) / self.extent[axis];
        rounded([0, 1].map(|axis| share(axis).clamp(0.0, 1.0)))
    }

    /// The nearest node within reach, or else the nearest link, whether up or cut.
    pub fn target(&self, state: &State, at: Point) -> Option<Target> {
        let points: Vec<Point> = state.run.positions.iter().map(|&p| self.place(p)).collect();
        let nearest = |best: Option<(f64, Target)>, next: (f64, Target)| {
            best.filter(|best| best.0 <= next.0).or(Some(next))
        };
        let nodes =
            points.iter().enumerate().map(|(node, &p)| (distance(p, at), Target::Node(node)));
        let node = nodes.filter(|(gap, _)| *gap <= self.radius + 4.0).fold(None, nearest);

        let up = state.run.graph.links().iter().map(|link| [link.sender, link.receiver]);
        let cut = state.settings().network.cut.iter().copied();
        let links = up.filter(|[a, b]| a < b).chain(cut).filter_map(|[a, b]| {
            let (from, to) = (*points.get(a)?, *points.get(b)?);
            let along =
                (at[0] - from[0]) * (to[0] - from[0]) + (at[1] - from[1]) * (to[1] - from[1]);
            let share =
                (along / (distance(from, to) * distance(from, to)).max(1e-9)).clamp(0.0, 1.0);
            let gap = distance(between(from, to, share), at);
            (gap <= LINK_REACH)
                .then_some((gap, Target::Link(if share < 0.5 { [a, b] } else { [b, a] })))
        });
        node.or_else(|| links.fold(None, nearest)).map(|(_, target)| target)
    }
}
