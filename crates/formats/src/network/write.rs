//! Writes networks in forms that other tools, and the readers here, take back.

use super::graph::OWN_X_KEY;
use super::model::Network;
use crate::cell;
use crate::escape::csv_cell;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use twinveil_engine::limits;
use twinveil_engine::text::escape;

/// A format that [`write_network`] writes. Only GraphML keeps positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Export {
    /// A line for each link.
    EdgeList,
    /// A square matrix, as CSV.
    Adjacency,
    /// GraphML, with names and positions.
    Graphml,
}

impl Export {
    /// Every format.
    pub const ALL: [Self; 3] = [Self::EdgeList, Self::Adjacency, Self::Graphml];

    /// The usual ending of a file's name, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::EdgeList => "edgelist",
            Self::Adjacency => "csv",
            Self::Graphml => "graphml",
        }
    }
}

/// The text of a file that [`read_network`](crate::read_network) reads as the same network.
///
/// Files tell nodes apart by name, so a name that is empty or repeated gets its node's index.
pub fn write_network(network: &Network, format: Export) -> String {
    let names = network.names.as_deref().map(|names| distinct(names, network.nodes));
    let is_link = |&[a, b]: &[usize; 2]| a != b && a.max(b) < network.nodes;
    let edges: Vec<_> = network.edges.iter().copied().filter(is_link).collect();
    let cells = names.as_ref().map(|names| names.iter().map(|name| csv_cell(name)).collect());
    let lines = match format {
        Export::EdgeList => edge_list(network.nodes, &edges, cells),
        Export::Adjacency => adjacency(network.nodes, &edges, cells),
        Export::Graphml => graphml(network, &edges, names),
    };
    lines.join("\n") + "\n"
}

fn distinct(names: &[String], nodes: usize) -> Vec<String> {
    let mut used = HashSet::new();
    let name = |node: usize| {
        let given = names.get(node).map_or_else(String::new, |name| cell::tidy(name));
        let stem: String = given.chars().take(limits::NAME_CHARS - 20).collect();
        let numbered = (node..).map(|number| cell::tidy(&format!("{stem} {number}")));
        let mut choices = [given].into_iter().chain(numbered);
        choices.find(|name| !name.is_empty() && used.insert(name.clone())).unwrap_or_default()
    };
    (0..nodes).map(name).collect()
}

fn edge_list(nodes: usize, edges: &[[usize; 2]], names: Option<Vec<String>>) -> Vec<String> {
    let mut lines = Vec::new();
    if let Some(names) = names {
        // Listing the nodes first keeps their order, and those without links.
        lines.push("source,target".into());
        lines.extend(names.iter().map(|name| format!("{name},")));
        lines.extend(edges.iter().map(|&[a, b]| format!("{},{}", names[a], names[b])));
    } else {
        let linked: HashSet<_> = edges.as_flattened().iter().collect();
        lines.push("# source target".into());
        lines.extend(edges.iter().map(|[a, b]| format!("{a} {b}")));
        lines.extend((0..nodes).filter(|node| !linked.contains(node)).map(|node| node.to_string()));
    }
    lines
}

fn adjacency(nodes: usize, edges: &[[usize; 2]], names: Option<Vec<String>>) -> Vec<String> {
    let mut linked = vec![vec![false; nodes]; nodes];
    for &[a, b] in edges {
        (linked[a][b], linked[b][a]) = (true, true);
    }
    let rows = linked.iter().map(|row| {
        row.iter().map(|&linked| if linked { "1" } else { "0" }).collect::<Vec<_>>().join(",")
    });
    let Some(names) = names else { return rows.collect() };
    let labelled = names.iter().zip(rows).map(|(name, row)| format!("{name},{row}"));
    [format!(",{}", names.join(","))].into_iter().chain(labelled).collect()
}

fn graphml(network: &Network, edges: &[[usize; 2]], names: Option<Vec<String>>) -> Vec<String> {
    let key = |id, title, kind| {
        format!(r#"  <key id="{id}" for="node" attr.name="{title}" attr.type="{kind}"/>"#)
    };
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.into(),
        r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#.into(),
        key("label", "label", "string"),
        key(OWN_X_KEY, "x", "double"),
        key("twinveil_y", "y", "double"),
        r#"  <graph edgedefault="undirected">"#.into(),
    ];
    for node in 0..network.nodes {
        let mut data = String::new();
        if let Some(names) = &names {
            data += &format!(r#"<data key="label">{}</data>"#, escape(&names[node]));
        }
        if let Some([x, y]) = network.positions.as_ref().and_then(|all| all.get(node)) {
            data += &format!(r#"<data key="{OWN_X_KEY}">{x}</data>"#);
            data += &format!(r#"<data key="twinveil_y">{}</data>"#, 1.0 - y);
        }
        lines.push(format!(r#"    <node id="{node}">{data}</node>"#));
    }
    lines.extend(edges.iter().map(|[a, b]| format!(r#"    <edge source="{a}" target="{b}"/>"#)));
    lines.extend(["  </graph>".into(), "</graphml>".into()]);
    lines
}
