//! The description of a network.

use super::{Edge, Position};

choice! {
    /// A family of networks with any number of nodes.
    Topology {
        Default = "default", "Default";
        RandomGeometric = "random-geometric", "Random geometric";
        Ring = "ring", "Ring";
        Grid = "grid", "Grid";
        Star = "star", "Star";
        Complete = "complete", "Complete";
    }
}

choice! {
    /// How a node weighs its neighbours.
    Weights {
        Uniform = "uniform", "Uniform";
        Metropolis = "metropolis", "Metropolis";
    }
}

/// The nodes and their links.
#[derive(Clone, Debug, PartialEq)]
pub struct NetworkSettings {
    /// N
    pub nodes: usize,
    /// The family that supplies the edges, where none are listed.
    pub topology: Topology,
    /// Undirected links. Repeats and self-loops are ignored.
    pub edges: Option<Vec<Edge>>,
    /// The reach of a random geometric node. With `None`, it is the least that connects them all.
    pub radius: Option<f64>,
    /// Picks the places of a random geometric network.
    pub seed: u64,
    /// The rule for the combination weights.
    pub weights: Weights,
    /// Where to draw each node. In a town, these are the homes.
    pub positions: Option<Vec<Position>>,
    /// A name for each node.
    pub names: Option<Vec<String>>,
    /// Edges that are down.
    pub cut: Vec<Edge>,
    /// Nodes that neither learn nor send.
    pub dropped: Vec<usize>,
}

impl NetworkSettings {
    /// A node's own name, or else its index.
    pub fn name(&self, node: usize) -> String {
        let name = self.names.as_ref().and_then(|names| names.get(node));
        name.cloned().unwrap_or_else(|| node.to_string())
    }
}
