//! The settings of those who listen.

use crate::network::Edge;
use crate::signal::picture::Picture;

choice! {
    /// What the eavesdropper does with what she hears.
    Strategy {
        Read = "read", "Read each message";
        Average = "average", "Average over time";
        RebuildKey = "rebuild-key", "Rebuild the key";
        OwnLms = "own-lms", "Learn from the raw data";
    }
}

/// Eve, an outsider who taps links to learn the secret.
#[derive(Clone, Debug, PartialEq)]
pub struct EavesdropperSettings {
    /// Links as `[sender, receiver]`. With `None` she taps the first edge; with none she is absent.
    pub taps: Option<Vec<Edge>>,
    /// What she does with what she hears.
    pub strategy: Strategy,
    /// Whether she holds the mask's seed.
    pub knows_mask: bool,
    /// Whether she is handed each sender's exact key.
    pub knows_key: bool,
}

/// Nodes that follow the protocol, and pool what they receive to learn a neighbour's regressor.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct InsiderSettings {
    /// The members of the coalition. With none, there is no insider.
    pub nodes: Vec<usize>,
    /// The node that they watch. With `None`, it is the lowest-numbered one linked to a member.
    pub target: Option<usize>,
    /// Whether a coin sets the target's gradient, and she is scored on calling it.
    pub audit: bool,
    /// A picture that stands in for the target's regressor in every iteration.
    pub picture: Option<Picture>,
}

impl InsiderSettings {
    /// The nodes outside the coalition that one of `edges` joins to a member, in order.
    pub(crate) fn targets_among(&self, nodes: usize, edges: &[Edge]) -> Vec<usize> {
        let (members, mut linked) = (self.membership(nodes), vec![false; nodes]);
        for &[a, b] in edges {
            if a < nodes && b < nodes && members[a] != members[b] {
                linked[if members[a] { b } else { a }] = true;
            }
        }
        (0..nodes).filter(|&node| linked[node]).collect()
    }

    /// For each of the network's nodes, whether it is a member.
    pub fn membership(&self, nodes: usize) -> Vec<bool> {
        let mut members = vec![false; nodes];
        self.nodes.iter().filter(|&&node| node < nodes).for_each(|&node| members[node] = true);
        members
    }

    /// Follows nodes to their new numbers. `None` stands for a node that is gone.
    pub fn renumber(&mut self, new_number: impl Fn(usize) -> Option<usize>) {
        self.nodes = self.nodes.iter().filter_map(|&node| new_number(node)).collect();
        self.target = self.target.and_then(new_number);
    }
}
