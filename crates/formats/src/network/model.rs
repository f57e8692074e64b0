//! What the readers of networks take and return.

use serde::{Deserialize, Serialize};

/// An undirected network.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Network {
    /// How many nodes there are.
    pub nodes: usize,
    /// Sorted pairs of node indices, the smaller first, with no repeats or self-loops.
    pub edges: Vec<[usize; 2]>,
    /// One for each node, or `None` if the file has no ids or numbers its nodes from 0. A node
    /// with both a label and an id is named `label (id)`.
    pub names: Option<Vec<String>>,
    /// One for each node, in the unit square with y down and the aspect kept.
    pub positions: Option<Vec<[f64; 2]>>,
}

/// A kind of network file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    /// A row for each link, or for each node and its neighbours.
    EdgeList,
    /// A square matrix, dense or sparse.
    Adjacency,
    /// A row for each node, with its coordinates.
    Positions,
    /// A file that declares its nodes and links: GraphML, and also GEXF, GML, Pajek and JSON.
    Graphml,
}

impl Format {
    /// Every kind.
    pub const ALL: [Self; 4] = [Self::EdgeList, Self::Adjacency, Self::Positions, Self::Graphml];

    /// The format's name inside a sentence.
    pub fn label(self) -> &'static str {
        match self {
            Self::EdgeList => "an edge list",
            Self::Adjacency => "an adjacency matrix",
            Self::Positions => "a table of positions",
            Self::Graphml => "GraphML",
        }
    }
}

/// How a table of positions gets its links.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Join {
    /// Link each node to this many of its nearest. The default is 4.
    Nearest(usize),
    /// Link nodes up to this far apart: in the file's units, or in km for latitude and longitude.
    Radius(f64),
}

impl Default for Join {
    fn default() -> Self {
        Self::Nearest(4)
    }
}

/// The user's choices for [`read_network`](crate::read_network).
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// `None` detects the format.
    pub format: Option<Format>,
    /// It matters only for a table of positions.
    pub join: Join,
}

/// A network, and what was understood of its file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NetworkImport {
    /// The network itself.
    pub network: Network,
    /// The kind of file that it came from.
    pub format: Format,
    /// Sentences for the user. The first gives the format and the size.
    pub notes: Vec<String>,
}
