//! Positions for networks that come without any.

use rand::Rng;

use super::NetworkSettings;
use super::{Graph, Position, Weights};
use crate::random::{Dice, Stream};

/// Distances are taken from this many nodes only, which keeps the work linear in the network.
const PIVOTS: usize = 48;
const SWEEPS: u32 = 30;

/// Places nodes so that distances on the page follow hops, by stochastic descent on the stress.
pub fn by_stress(network: &NetworkSettings) -> Vec<Position> {
    let whole = NetworkSettings { cut: Vec::new(), dropped: Vec::new(), ..network.clone() };
    let mut springs = springs(&Graph::new(&whole, Weights::Uniform));
    let mut generator = Dice::new(0, 0).chacha(Stream::Layout, 0);
    let mut points: Vec<Position> =
        (0..network.nodes).map(|_| [generator.random(), generator.random()]).collect();
    for index in 1..springs.len() {
        springs.swap(index, generator.random::<u32>() as usize % (index + 1));
    }
    let longest = springs.iter().map(|spring| spring.2).fold(1.0, f64::max);
    for sweep in 0..SWEEPS {
        // From moves that satisfy even the longest spring down to nudges.
        let progress = f64::from(sweep) / f64::from(SWEEPS - 1);
        let rate = longest * longest * libm::pow(0.05 / (longest * longest), progress);
        for &(a, b, rest) in &springs {
            let gap = [points[a][0] - points[b][0], points[a][1] - points[b][1]];
            let distance = (gap[0] * gap[0] + gap[1] * gap[1]).sqrt().max(1e-9);
            let pull = (rate / (rest * rest)).min(1.0) * (distance - rest) / (2.0 * distance);
            for (axis, gap) in gap.into_iter().enumerate() {
                points[a][axis] -= pull * gap;
                points[b][axis] += pull * gap;
            }
        }
    }
    fit(points)
}

/// Pairs of nodes with the distance that they should keep.
fn springs(graph: &Graph) -> Vec<(usize, usize, f64)> {
    let nodes = graph.nodes();
    let edges = graph.links().iter().filter(|link| link.sender < link.receiver);
    let mut springs: Vec<_> = edges.map(|link| (link.sender, link.receiver, 1.0)).collect();
    for pivot in (0..nodes).step_by(nodes.div_ceil(PIVOTS)) {
        let (mut reached, mut farthest) = (vec![false; nodes], 1);
        graph.walk_from(pivot, &mut reached, |node, hops| {
            if hops > 1 {
                springs.push((pivot, node, f64::from(hops)));
                farthest = hops;
            }
        });
        // Other parts of the network stay just beyond this one.
        let strangers = (0..nodes).filter(|&node| !reached[node]);
        springs.extend(strangers.map(|node| (pivot, node, f64::from(farthest + 1))));
    }
    springs
}

/// Scales and centres the points into the unit square, keeping their proportions.
pub fn fit(mut points: Vec<Position>) -> Vec<Position> {
    let extent = |axis: usize| {
        let values = points.iter().map(|point| point[axis]);
        values.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)))
    };
    let extents = [extent(0), extent(1)];
    let size = extents.iter().map(|(low, high)| high - low).fold(f64::MIN_POSITIVE, f64::max);
    for point in &mut points {
        for (x, (low, high)) in point.iter_mut().zip(extents) {
            *x = (0.5 + (*x - (low + high) / 2.0) / size).clamp(0.0, 1.0);
        }
    }
    points
}
