//! GEXF, the format of Gephi.

use super::declared::{Declared, Field};
use super::graphml::KEYS;
use super::xml::{self, Document, Element};
use crate::cell;
use crate::error::{Error, Result, check_limit};
use crate::network::model::Network;
use std::collections::HashMap;

enum Open {
    NodeAttributes,
    Attribute(Field),
    Default(Field, String),
    Node(usize),
    Other,
}

#[derive(Default)]
struct Gexf {
    attributes: HashMap<String, Field>,
    graph: Declared,
    graphs: usize,
    is_dynamic: bool,
    /// The nodes that others name as their parents.
    parents: Vec<String>,
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Network> {
    let mut document = Gexf { graph: Declared::with_plain_ids(), ..Gexf::default() };
    xml::read(text, &mut document)?;
    let Gexf { mut graph, parents, is_dynamic, .. } = document;
    for parent in parents {
        graph.find(&parent).into_iter().for_each(|group| graph.nodes[group].is_group = true);
    }
    if is_dynamic {
        notes.push(
            "The graph changes over time; all its nodes and links were taken at once.".into(),
        );
    }
    graph.finish(notes)
}

impl Document for Gexf {
    type Open = Open;

    fn start(&mut self, element: &Element, open: &[Open]) -> Result<Open> {
        let (get, graph) = (|name| element.get(name), &mut self.graph);
        let owner = open
            .iter()
            .rev()
            .find_map(|open| if let Open::Node(node) = open { Some(*node) } else { None });
        match (element.tag.as_str(), owner, open.last()) {
            ("graph", ..) => {
                graph.is_directed |= get("defaultedgetype")? == "directed";
                self.is_dynamic |= get("mode")? == "dynamic";
                self.graphs += 1;
                if self.graphs > 1 {
                    return Err(Error::new("A second graph starts here. Save one graph alone."));
                }
            }
            ("attributes", ..) if get("class")? == "node" => return Ok(Open::NodeAttributes),
            ("attribute", _, Some(Open::NodeAttributes)) => {
                if let Some(field) = Field::titled(&get("title")?) {
                    self.attributes.insert(get("id")?, field);
                    check_limit(self.attributes.len(), KEYS, "attributes")?;
                    return Ok(Open::Attribute(field));
                }
            }
            ("default", _, Some(&Open::Attribute(field))) => {
                return Ok(Open::Default(field, String::new()));
            }
            ("node", ..) => {
                let node = graph.node(&get("id")?)?;
                graph.nodes[node].set(Field::Label, &get("label")?)?;
                owner.into_iter().for_each(|group| graph.nodes[group].is_group = true);
                self.parents.extend(Some(cell::tidy(&get("pid")?)).filter(|id| !id.is_empty()));
                return Ok(Open::Node(node));
            }
            ("edge", ..) => {
                graph.is_directed |= get("type")? == "directed";
                graph.link(&get("source")?, &get("target")?)?;
            }
            ("position", _, Some(&Open::Node(node))) => {
                graph.nodes[node].plane = [cell::number(&get("x")?), cell::number(&get("y")?)];
            }
            ("attvalue", Some(node), _) => {
                if let Some(&field) = self.attributes.get(&(get("for")? + &get("id")?)) {
                    graph.nodes[node].set(field, &get("value")?)?;
                }
            }
            _ => {}
        }
        Ok(Open::Other)
    }

    fn text(open: &mut Open) -> Option<&mut String> {
        if let Open::Default(_, text) = open { Some(text) } else { None }
    }

    fn end(&mut self, open: Open) -> Result<()> {
        if let Open::Default(field, text) = open {
            self.graph.defaults.set(field, text.trim())
        } else {
            Ok(())
        }
    }
}
