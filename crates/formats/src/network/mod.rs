//! Networks: their readers, the choice among them, and their writers.

mod adjacency;
mod angle;
mod arrows;
mod beside;
mod blocks;
mod builder;
mod claim;
mod counts;
mod detect;
mod edge_list;
mod ends;
mod foreign;
mod geometry;
mod graph;
mod model;
mod neighbours;
mod opening;
mod plain;
mod positions;
mod read;
mod scenario;
mod write;

pub(crate) use graph::syntax_other_than_table;
pub use model::{Format, Join, Network, NetworkImport, Options};
pub(crate) use read::{has_its_pattern, is_graph_in_json, names_its_format};
pub use read::{read_network, read_network_with};
pub use write::{Export, write_network};
