//! The built-in networks.

use std::borrow::Cow;
use std::f64::consts::TAU;

use rand::Rng;

use super::{Edge, NetworkSettings, Position, Topology, layout};
use crate::random::{Dice, Stream};

/// Generating stops here, so that a network past the limit is refused without being built.
const ENOUGH_TO_REFUSE: usize = crate::limits::EDGES + 1;

#[rustfmt::skip]
const DEFAULT_EDGES: [Edge; 36] = [
    [0, 1], [0, 6], [0, 11], [0, 14], [1, 6], [1, 11], [1, 14], [2, 6], [2, 7], [2, 8], [2, 9],
    [2, 13], [2, 15], [3, 5], [3, 10], [3, 12], [3, 13], [4, 10], [4, 13], [4, 15], [5, 10],
    [5, 12], [5, 13], [6, 7], [6, 11], [6, 14], [7, 8], [7, 9], [7, 13], [8, 9], [9, 13], [9, 15],
    [10, 13], [10, 15], [11, 14], [13, 15],
];

#[rustfmt::skip]
const DEFAULT_POSITIONS: [Position; 16] = [
    [0.10, 0.10], [0.38, 0.08], [0.52, 0.42], [0.42, 0.98], [0.98, 0.74], [0.30, 0.76],
    [0.24, 0.44], [0.66, 0.24], [0.76, 0.02], [0.94, 0.22], [0.74, 0.94], [0.00, 0.36],
    [0.08, 0.94], [0.58, 0.68], [0.42, 0.27], [0.88, 0.50],
];

impl NetworkSettings {
    /// The edges as given, or else those of the topology. Cut links are included.
    pub fn edge_list(&self) -> Cow<'_, [Edge]> {
        if let Some(edges) = &self.edges {
            return Cow::Borrowed(edges);
        }
        let nodes = self.nodes;
        let pairs = (0..nodes).flat_map(|a| (a + 1..nodes).map(move |b| [a, b]));
        match self.resolved_topology() {
            Topology::Default => Cow::Borrowed(&DEFAULT_EDGES),
            Topology::Ring => {
                (1..nodes).map(|b| [b - 1, b]).chain((nodes > 2).then(|| [0, nodes - 1])).collect()
            }
            Topology::Star => (1..nodes).map(|b| [0, b]).collect(),
            Topology::Complete => pairs.take(ENOUGH_TO_REFUSE).collect(),
            Topology::Grid => {
                let columns = grid_columns(nodes);
                let right = |a: usize| (!(a + 1).is_multiple_of(columns)).then_some([a, a + 1]);
                let edges = (0..nodes).flat_map(|a| right(a).into_iter().chain([[a, a + columns]]));
                edges.filter(|&[_, b]| b < nodes).collect()
            }
            Topology::RandomGeometric => {
                let points = self.scattered();
                let reach = self.radius.map_or_else(|| connecting_reach(&points), |r| r * r);
                let near = pairs.filter(|&[a, b]| squared_gap(points[a], points[b]) <= reach);
                near.take(ENOUGH_TO_REFUSE).collect()
            }
        }
    }

    /// Where to draw each node: as given, else as the topology suggests, else laid out.
    pub fn layout(&self) -> Vec<Position> {
        if let Some(positions) = &self.positions {
            let inside = positions.as_flattened().iter().all(|x| (0.0..=1.0).contains(x));
            return if inside { positions.clone() } else { layout::fit(positions.clone()) };
        }
        let nodes = self.nodes;
        if nodes == DEFAULT_POSITIONS.len() && *self.edge_list() == DEFAULT_EDGES {
            return DEFAULT_POSITIONS.to_vec();
        }
        if self.edges.is_some() {
            return layout::by_stress(self);
        }
        let columns = grid_columns(nodes);
        layout::fit(match self.resolved_topology() {
            Topology::Default | Topology::RandomGeometric => self.scattered(),
            Topology::Ring | Topology::Complete => circle(nodes).collect(),
            Topology::Star => [[0.0, 0.0]].into_iter().chain(circle(nodes - 1)).collect(),
            Topology::Grid => {
                (0..nodes).map(|node| [(node % columns) as f64, (node / columns) as f64]).collect()
            }
        })
    }

    /// The default network has 16 nodes; at any other size it is random geometric.
    pub fn resolved_topology(&self) -> Topology {
        match self.topology {
            Topology::Default if self.nodes != DEFAULT_POSITIONS.len() => Topology::RandomGeometric,
            topology => topology,
        }
    }

    fn scattered(&self) -> Vec<Position> {
        let mut generator = Dice::new(self.seed, 0).chacha(Stream::Topology, 0);
        (0..self.nodes).map(|_| [generator.random(), generator.random()]).collect()
    }
}

fn grid_columns(nodes: usize) -> usize {
    (nodes as f64).sqrt().ceil() as usize
}

fn circle(count: usize) -> impl Iterator<Item = Position> {
    (0..count).map(move |index| {
        // The series of e^(iθ), since a general sine would add kilobytes to the page.
        let angle = TAU * index as f64 / count as f64;
        let term = |[re, im]: Position, n: u8| {
            [1.0 - im * angle / f64::from(n), re * angle / f64::from(n)]
        };
        let [cosine, sine] = (1..=40).rev().fold([1.0, 0.0], term);
        [sine, -cosine]
    })
}

fn squared_gap(a: Position, b: Position) -> f64 {
    (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
}

/// The squared radius that just connects the points: the longest edge of Prim's spanning tree.
fn connecting_reach(points: &[Position]) -> f64 {
    let mut outside: Vec<_> = points[1..].iter().map(|&point| (point, f64::INFINITY)).collect();
    let (mut newest, mut reach) = (points[0], 0f64);
    while !outside.is_empty() {
        let mut nearest = 0;
        for index in 0..outside.len() {
            outside[index].1 = outside[index].1.min(squared_gap(outside[index].0, newest));
            if outside[index].1 < outside[nearest].1 {
                nearest = index;
            }
        }
        let (point, gap) = outside.swap_remove(nearest);
        (newest, reach) = (point, reach.max(gap));
    }
    reach
}
