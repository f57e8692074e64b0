//! Who talks to whom, with what weight, and where they stand on the page.

mod graph;
mod layout;
mod settings;
pub(crate) mod sums;
mod topology;

pub use graph::{Graph, Link};
pub use settings::{NetworkSettings, Topology, Weights};

/// An undirected link, or a directed one as `[sender, receiver]`.
pub type Edge = [usize; 2];
/// A place in the unit square, with y pointing down.
pub type Position = [f64; 2];

/// The same link with its lower end first.
pub fn ordered([a, b]: Edge) -> Edge {
    [a.min(b), a.max(b)]
}

/// Each link once, lower end first, sorted, without self-loops.
pub fn canonical(edges: &[Edge]) -> Vec<Edge> {
    let mut edges = sorted(edges.iter().copied().map(ordered).filter(|[a, b]| a != b).collect());
    edges.dedup();
    edges
}

/// By heapsort, which is a tenth of the download that the library's own sort is.
fn sorted(pairs: Vec<Edge>) -> Vec<Edge> {
    std::collections::BinaryHeap::from(pairs).into_sorted_vec()
}
