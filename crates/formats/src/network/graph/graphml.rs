//! GraphML, with yEd's groups, labels and geometry.

use super::declared::{Declared, Field};
use super::xml::{self, Document, Element};
use crate::cell;
use crate::error::{Error, Result, check_limit, quoted};
use crate::network::model::Network;
use std::collections::HashMap;

/// The key of x in Twinveil's own files, whose positions need no scaling.
pub const OWN_X_KEY: &str = "twinveil_x";
pub const KEYS: usize = 10_000;

enum Open {
    Key(Field),
    Node(usize),
    Edge,
    /// A field of a node, or else the default for all nodes.
    Value(Option<usize>, Field, String),
    Other,
}

#[derive(Default)]
struct Graphml {
    keys: HashMap<String, Field>,
    graph: Declared,
    graphs: usize,
    has_graph_in_edge: bool,
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Network> {
    let mut document = Graphml::default();
    xml::read(text, &mut document)?;
    if document.has_graph_in_edge {
        notes
            .push("An edge holds a graph, whose nodes and links were read with the others.".into());
    }
    document.graph.is_drawn = document.keys.contains_key(OWN_X_KEY);
    document.graph.finish(notes)
}

impl Document for Graphml {
    type Open = Open;

    fn start(&mut self, element: &Element, open: &[Open]) -> Result<Open> {
        let (get, graph) = (|name| element.get(name), &mut self.graph);
        let owner = open.iter().rev().find(|open| matches!(open, Open::Node(_) | Open::Edge));
        if open.is_empty() && element.tag != "graphml" {
            return Err(Error::new(format!(
                "This XML is {}, not GraphML or GEXF.",
                quoted(&element.tag)
            )));
        }
        match (element.tag.as_str(), owner, open.last()) {
            ("key", ..) => {
                let (id, title) = (get("id")?, get("attr.name")?);
                let field = Field::titled(if title.is_empty() { &id } else { &title });
                let is_for_nodes = cell::is_one_of(&get("for")?, &["node", "all", ""]);
                if let Some(field) = field.filter(|_| is_for_nodes) {
                    self.keys.insert(id, field);
                    check_limit(self.keys.len(), KEYS, "keys")?;
                    return Ok(Open::Key(field));
                }
            }
            ("default", _, Some(&Open::Key(field))) => {
                return Ok(Open::Value(None, field, String::new()));
            }
            ("graph", ..) => {
                graph.is_directed |= get("edgedefault")?.eq_ignore_ascii_case("directed");
                self.has_graph_in_edge |= matches!(owner, Some(Open::Edge));
                self.graphs += usize::from(owner.is_none());
                if self.graphs > 1 {
                    return Err(Error::new("A second graph starts here. Save one graph alone."));
                }
            }
            ("node", ..) => {
                let node = graph.node(&get("id")?)?;
                graph.nodes[node].is_group = !get("yfiles.foldertype")?.is_empty();
                if let Some(&Open::Node(group)) = owner {
                    graph.nodes[group].is_group = true;
                }
                return Ok(Open::Node(node));
            }
            ("edge", ..) => {
                graph.is_directed |= cell::is_one_of(&get("directed")?, &["true", "1"]);
                graph.link(&get("source")?, &get("target")?)?;
                return Ok(Open::Edge);
            }
            ("hyperedge", ..) => return Err(Error::new("A hyperedge is not a link of two nodes.")),
            ("data", _, Some(&Open::Node(node))) => {
                if let Some(&field) = self.keys.get(&get("key")?) {
                    return Ok(Open::Value(Some(node), field, String::new()));
                }
            }
            // yEd's own elements, in which y points down.
            ("nodelabel", Some(&Open::Node(node)), _) => {
                return Ok(Open::Value(Some(node), Field::Label, String::new()));
            }
            ("geometry", Some(&Open::Node(node)), _) => {
                let (x, y) = (cell::number(&get("x")?), cell::number(&get("y")?));
                graph.nodes[node].plane = [x, y.map(|y| -y)];
            }
            _ => {}
        }
        Ok(Open::Other)
    }

    fn text(open: &mut Open) -> Option<&mut String> {
        if let Open::Value(.., text) = open { Some(text) } else { None }
    }

    fn end(&mut self, open: Open) -> Result<()> {
        match open {
            Open::Value(Some(node), field, text) => self.graph.nodes[node].set(field, text.trim()),
            Open::Value(None, field, text) => self.graph.defaults.set(field, text.trim()),
            _ => Ok(()),
        }
    }
}
