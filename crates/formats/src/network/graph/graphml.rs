//! GraphML with yEd's additions, and Gephi's GEXF. They say the same things in other words.

use super::declared::{Declared, Field};
use crate::cell;
use crate::error::{Error, Result, check_limit, quoted};
use crate::network::model::Network;
use crate::xml::{self, Element, Piece};
use std::collections::HashMap;

/// The key of x in Twinveil's own files, whose positions need no scaling.
pub const OWN_X_KEY: &str = "twinveil_x";
const KEYS: usize = 10_000;

enum Open {
    /// GEXF's list of the attributes that nodes have.
    NodeKeys,
    Key(Field),
    Node(usize),
    Edge,
    /// A field of a node, or else the default for all nodes.
    Value(Option<usize>, Field, String),
    Other,
}

#[derive(Default)]
struct Document {
    open: Vec<Open>,
    keys: HashMap<String, Field>,
    graph: Declared,
    graphs: usize,
    has_graph_in_edge: bool,
    is_dynamic: bool,
    /// The nodes that others name as their parents.
    parents: Vec<String>,
}

pub fn is_gexf(text: &str) -> bool {
    xml::root(text).as_deref() == Some("gexf")
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Network> {
    let mut document = Document::default();
    xml::read(text, |piece| document.take(piece))?;
    let Document { mut graph, keys, parents, .. } = document;
    for parent in parents {
        graph.find(&parent).into_iter().for_each(|group| graph.nodes[group].is_group = true);
    }
    if document.has_graph_in_edge {
        notes
            .push("An edge holds a graph, whose nodes and links were read with the others.".into());
    }
    if document.is_dynamic {
        notes.push(
            "The graph changes over time; all its nodes and links were taken at once.".into(),
        );
    }
    (graph.has_plain_ids, graph.is_drawn) = (is_gexf(text), keys.contains_key(OWN_X_KEY));
    graph.finish(notes)
}

impl Document {
    fn take(&mut self, piece: Piece) -> Result<()> {
        match (piece, self.open.last_mut()) {
            (Piece::Start(element), _) => {
                let opened = self.start(&element)?;
                self.open.push(opened);
            }
            (Piece::Text(part), Some(Open::Value(.., text))) => *text += &xml::unescaped(&part)?,
            (Piece::Text(_), _) => {}
            (Piece::End, _) => {
                if let Some(Open::Value(node, field, text)) = self.open.pop() {
                    let Declared { nodes, defaults, .. } = &mut self.graph;
                    node.map_or(defaults, |node| &mut nodes[node]).set(field, text.trim())?;
                }
            }
        }
        Ok(())
    }

    /// Where the two formats name an attribute differently, both are asked for.
    fn start(&mut self, element: &Element) -> Result<Open> {
        let (get, graph, open) = (|name| element.get(name), &mut self.graph, &self.open);
        let owner = open.iter().rev().find(|open| matches!(open, Open::Node(_) | Open::Edge));
        if open.is_empty() && !cell::is_one_of(&element.tag, &["graphml", "gexf"]) {
            return Err(Error::new(format!(
                "This XML is {}, not GraphML or GEXF.",
                quoted(&element.tag)
            )));
        }
        match (element.tag.as_str(), owner, open.last()) {
            ("attributes", ..) if get("class")? == "node" => return Ok(Open::NodeKeys),
            ("key", ..) | ("attribute", _, Some(Open::NodeKeys)) => {
                let (id, title) = (get("id")?, get("attr.name")? + &get("title")?);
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
                let kind = get("edgedefault")? + &get("defaultedgetype")?;
                graph.is_directed |= kind.eq_ignore_ascii_case("directed");
                self.is_dynamic |= get("mode")? == "dynamic";
                self.has_graph_in_edge |= matches!(owner, Some(Open::Edge));
                self.graphs += usize::from(owner.is_none());
                if self.graphs > 1 {
                    return Err(Error::new("A second graph starts here. Save one graph alone."));
                }
            }
            ("node", ..) => {
                let node = graph.node(&get("id")?)?;
                graph.nodes[node].set(Field::Label, &get("label")?)?;
                self.parents.extend(Some(cell::tidy(&get("pid")?)).filter(|id| !id.is_empty()));
                graph.nodes[node].is_group = !get("yfiles.foldertype")?.is_empty();
                if let Some(&Open::Node(group)) = owner {
                    graph.nodes[group].is_group = true;
                }
                return Ok(Open::Node(node));
            }
            ("edge", ..) => {
                let kind = get("directed")? + &get("type")?;
                graph.is_directed |= cell::is_one_of(&kind, &["true", "1", "directed"]);
                graph.link(&get("source")?, &get("target")?)?;
                return Ok(Open::Edge);
            }
            ("hyperedge", ..) => return Err(Error::new("A hyperedge is not a link of two nodes.")),
            ("data", _, Some(&Open::Node(node))) => {
                if let Some(&field) = self.keys.get(&get("key")?) {
                    return Ok(Open::Value(Some(node), field, String::new()));
                }
            }
            ("attvalue", Some(&Open::Node(node)), _) => {
                if let Some(&field) = self.keys.get(&(get("for")? + &get("id")?)) {
                    graph.nodes[node].set(field, &get("value")?)?;
                }
            }
            ("position", _, Some(&Open::Node(node))) => {
                graph.nodes[node].plane = [cell::number(&get("x")?), cell::number(&get("y")?)];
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
}
