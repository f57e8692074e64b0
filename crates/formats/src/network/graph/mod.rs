//! Files that declare their nodes and links: GraphML, GEXF, GML, Pajek and node-link JSON.

mod declared;
mod gexf;
mod gml;
mod graphml;
mod json;
mod pajek;
mod xml;

pub use graphml::OWN_X_KEY;
pub use json::has_graph_keys;

use super::model::Network;
use crate::cell;
use crate::error::Result;
use crate::rows;

type Reader = fn(&str, &mut Vec<String>) -> Result<Network>;

/// The name and the reader of the format that the text starts in.
pub fn reader(text: &str) -> Option<(&'static str, Reader)> {
    let line = text.lines().find(|line| rows::has_cells(line)).unwrap_or("").trim();
    let word = line.split([' ', '\t']).next().unwrap_or("");
    let opens_objects =
        text.trim_start().strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{'));
    Some(if line.starts_with('<') {
        if xml::root(text).as_deref() == Some("gexf") {
            ("GEXF", gexf::read)
        } else {
            ("GraphML", graphml::read)
        }
    } else if line.starts_with('{') || opens_objects {
        ("node-link JSON", json::read)
    } else if cell::is_one_of(word, &["*vertices", "*network"]) {
        ("a Pajek file", pajek::read)
    } else if gml::is_gml(text) {
        ("GML", gml::read)
    } else {
        return None;
    })
}
