//! Files that declare their nodes and links: GraphML, GEXF, GML, Pajek and node-link JSON.

mod declared;
mod gml;
mod graphml;
mod json;
mod pajek;

pub use declared::{Field, Node, positions};
pub use graphml::OWN_X_KEY;
pub use json::has_graph_keys;

use super::model::Network;
use crate::error::Result;
use crate::rows;

type Reader = fn(&str, &mut Vec<String>) -> Result<Network>;

/// The name and the reader of the format that the text starts in.
pub fn reader(text: &str) -> Option<(&'static str, Reader)> {
    let line = text.lines().find(|line| rows::has_cells(line)).unwrap_or("").trim();
    let opens_objects =
        text.trim_start().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'));
    Some(if line.starts_with('<') {
        (if graphml::is_gexf(text) { "GEXF" } else { "GraphML" }, graphml::read)
    } else if line.starts_with('{') || opens_objects {
        ("node-link JSON", json::read)
    } else if pajek::start(text).is_some() {
        ("a Pajek file", pajek::read)
    } else if gml::is_gml(text) {
        ("GML", gml::read)
    } else {
        return None;
    })
}

/// What the text is written in, if that is JSON, XML or the syntax of a graph file.
pub fn syntax_other_than_table(text: &str) -> Option<&'static str> {
    if json::is_json(text) {
        Some("JSON")
    } else if text.trim_start().starts_with('<') && text.contains("</") {
        Some("XML or HTML")
    } else {
        (pajek::start(text).is_some() || gml::is_gml(text)).then_some("a graph file")
    }
}
