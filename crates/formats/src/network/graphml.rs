//! GraphML, read as a stream so that a large file never becomes a tree.

use super::Network;
use super::builder::{Ids, Links, label_with_id};
use super::geometry::{LATITUDES, LONGITUDES, Space, XS, YS, beside_neighbours};
use crate::cell;
use crate::error::{Error, Result, check_limit, count, quoted};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape::unescape};
use std::collections::{HashMap, HashSet};
use twinveil_engine::limits;

/// The key of x in Twinveil's own files, whose positions need no scaling.
pub const OWN_X_KEY: &str = "twinveil_x";
const KEYS: usize = 10_000;

#[derive(Clone, Copy)]
enum Field {
    Label,
    Plane(usize),
    Globe(usize),
}

#[derive(Clone, Default)]
struct Node {
    is_declared: bool,
    label: String,
    plane: [Option<f64>; 2],
    globe: [Option<f64>; 2],
}

/// An element that has been opened and not yet closed.
enum Open {
    Node(usize),
    Value(usize, Field, String),
    Other,
}

#[derive(Default)]
struct Document {
    keys: HashMap<String, Field>,
    ids: Ids,
    nodes: Vec<Node>,
    links: Links,
    open: Vec<Open>,
    graphs: usize,
    is_directed: bool,
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Network> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document::default();
    loop {
        let outcome = match reader.read_event() {
            Ok(Event::Eof) if document.open.is_empty() => return document.finish(notes),
            Ok(Event::Eof) => Err(Error::new("The file ends before its elements are closed.")),
            Ok(event) => document.take(event),
            Err(error) => Err(malformed(error)),
        };
        outcome.map_err(|error| {
            let read = text.bytes().take(reader.buffer_position() as usize);
            error.at(1 + read.filter(|&byte| byte == b'\n').count())
        })?;
    }
}

fn malformed(error: impl ToString) -> Error {
    let detail: String = error.to_string().chars().take(120).collect();
    Error::new(format!("The XML is not well formed: {detail}."))
}

fn unescaped(bytes: &[u8]) -> Result<String> {
    Ok(unescape(&String::from_utf8_lossy(bytes)).map_err(malformed)?.into_owned())
}

fn attribute(element: &BytesStart, name: &str) -> Result<Option<String>> {
    // The check for repeated attributes takes quadratic time.
    for attribute in element.attributes().with_checks(false) {
        let attribute = attribute.map_err(malformed)?;
        if attribute.key.as_ref().eq_ignore_ascii_case(name.as_bytes()) {
            return unescaped(&attribute.value).map(Some);
        }
    }
    Ok(None)
}

fn field(title: &str) -> Option<Field> {
    let known = [
        (&["label", "name"][..], Field::Label),
        (XS, Field::Plane(0)),
        (YS, Field::Plane(1)),
        (LONGITUDES, Field::Globe(0)),
        (LATITUDES, Field::Globe(1)),
    ];
    let title = cell::keyword(title);
    known.iter().find(|(titles, _)| titles.contains(&title.as_str())).map(|&(_, field)| field)
}

impl Document {
    fn take(&mut self, event: Event) -> Result<()> {
        match (event, self.open.last_mut()) {
            (Event::Start(element), _) => {
                check_limit(self.open.len() + 1, limits::NESTING, "levels of nesting")?;
                let opened = self.start(&element)?;
                self.open.push(opened);
            }
            (Event::End(_), _) => {
                if let Some(Open::Value(node, field, text)) = self.open.pop() {
                    self.nodes[node].set(field, text.trim())?;
                }
            }
            (Event::Text(part), Some(Open::Value(.., text))) => *text += &unescaped(&part)?,
            (Event::CData(part), Some(Open::Value(.., text))) => {
                *text += &String::from_utf8_lossy(&part);
            }
            (Event::GeneralRef(name), Some(Open::Value(.., text))) => {
                *text += &unescaped(&[b"&", &*name, b";"].concat())?;
            }
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, element: &BytesStart) -> Result<Open> {
        let get = |name| Ok(attribute(element, name)?.unwrap_or_default());
        let tag = String::from_utf8_lossy(element.local_name().as_ref()).to_ascii_lowercase();
        let inside = self.open.iter().rev().find_map(|open| match open {
            Open::Node(node) => Some(*node),
            _ => None,
        });
        if self.open.is_empty() && tag != "graphml" {
            return Err(Error::new(format!("This XML is {}, not GraphML.", quoted(&tag))));
        }
        match (tag.as_str(), inside) {
            ("key", _) => {
                let id = get("id")?;
                let title = attribute(element, "attr.name")?.unwrap_or_else(|| id.clone());
                let is_for_nodes = cell::is_one_of(&get("for")?, &["node", "all", ""]);
                self.keys.extend(field(&title).filter(|_| is_for_nodes).map(|field| (id, field)));
                check_limit(self.keys.len(), KEYS, "keys")?;
            }
            ("graph", None) => {
                self.graphs += 1;
                self.is_directed |= get("edgedefault")?.eq_ignore_ascii_case("directed");
                if self.graphs > 1 {
                    return Err(Error::new("A second graph starts here. Save one graph alone."));
                }
            }
            ("node", _) => {
                let node = self.node(&get("id")?)?;
                if std::mem::replace(&mut self.nodes[node].is_declared, true) {
                    let id = quoted(&self.ids.list[node]);
                    return Err(Error::new(format!("Two nodes have the id {id}.")));
                }
                return Ok(Open::Node(node));
            }
            ("edge", _) => {
                let (source, target) = (self.node(&get("source")?)?, self.node(&get("target")?)?);
                self.links.add(source, target)?;
            }
            ("hyperedge", _) => return Err(Error::new("A hyperedge is not a link of two nodes.")),
            ("data", Some(node)) if matches!(self.open.last(), Some(Open::Node(_))) => {
                if let Some(&field) = self.keys.get(&get("key")?) {
                    return Ok(Open::Value(node, field, String::new()));
                }
            }
            // yEd's own elements, in which y points down.
            ("nodelabel", Some(node)) => return Ok(Open::Value(node, Field::Label, String::new())),
            ("geometry", Some(node)) => {
                let (x, y) = (cell::number(&get("x")?), cell::number(&get("y")?));
                self.nodes[node].plane = [x, y.map(|y| -y)];
            }
            _ => {}
        }
        Ok(Open::Other)
    }

    fn node(&mut self, id: &str) -> Result<usize> {
        let id = cell::checked_name(id)?;
        if id.is_empty() {
            return Err(Error::new("A node's id, or an edge's source or target, is missing."));
        }
        let node = self.ids.find_or_add(id)?;
        self.nodes.resize(self.ids.list.len(), Node::default());
        Ok(node)
    }

    fn finish(self, notes: &mut Vec<String>) -> Result<Network> {
        self.links.note_dropped(notes);
        if self.is_directed {
            notes.push("The graph is directed; each link was made two-way.".into());
        }
        let undeclared = self.nodes.iter().filter(|node| !node.is_declared).count();
        if undeclared > 0 {
            notes.push(format!("Added {} that only edges name.", count(undeclared, "node")));
        }
        let names = self.names();
        let mut network = self.links.into_network(names.len(), Some(names));
        let known = positions(&self.nodes, self.keys.contains_key(OWN_X_KEY), notes)?;
        network.positions = known.map(|known| beside_neighbours(known, &network.edges));
        Ok(network)
    }

    /// Labels alone if they are distinct and the ids only count the nodes.
    fn names(&self) -> Vec<String> {
        let labels = self.nodes.iter().map(|node| node.label.as_str());
        let distinct: HashSet<_> = labels.clone().filter(|label| !label.is_empty()).collect();
        let ids_count = self.ids.list.iter().zip(0..).all(|(id, n)| id.parse() == Ok(n));
        if ids_count && distinct.len() == self.nodes.len() {
            return labels.map(str::to_owned).collect();
        }
        labels.zip(&self.ids.list).map(|(label, id)| label_with_id(label, id)).collect()
    }
}

impl Node {
    fn set(&mut self, field: Field, text: &str) -> Result<()> {
        let coordinate = || match cell::number(text) {
            None if !cell::is_gap(text) => {
                Err(Error::new(format!("The coordinate {} is not a number.", quoted(text))))
            }
            value => Ok(value),
        };
        match field {
            Field::Label if text.is_empty() => {}
            Field::Label => self.label = cell::checked_name(text)?,
            Field::Plane(axis) => self.plane[axis] = coordinate()?,
            Field::Globe(axis) => self.globe[axis] = coordinate()?,
        }
        Ok(())
    }
}

type Known = Vec<Option<[f64; 2]>>;

/// Where the nodes with coordinates are drawn, if at least half have them.
fn positions(nodes: &[Node], is_own: bool, notes: &mut Vec<String>) -> Result<Option<Known>> {
    let points_in = |space| -> Known {
        let pair = |node: &Node| if space == Space::Globe { node.globe } else { node.plane };
        nodes.iter().map(pair).map(|[x, y]| Some([x?, y?])).collect()
    };
    let placed = |space| points_in(space).iter().flatten().count();
    let space =
        if placed(Space::Globe) < placed(Space::Plane) { Space::Plane } else { Space::Globe };
    let known = points_in(space);
    let points = known.iter().flatten().map(|&p| space.check(p)).collect::<Result<Vec<_>>>()?;
    if points.is_empty() {
        return Ok(None);
    }
    let missing = nodes.len() - points.len();
    if missing > points.len() {
        notes.push("Most nodes have no coordinates, so all will be laid out afresh.".into());
        return Ok(None);
    }
    if missing > 0 {
        let nodes = count(missing, "node");
        notes.push(format!("Placed {nodes} without coordinates beside linked nodes."));
    }
    let is_drawn = is_own && points.as_flattened().iter().all(|x| (0.0..=1.0).contains(x));
    let drawn = if is_drawn {
        points.iter().map(|&[x, y]| [x, 1.0 - y]).collect()
    } else {
        space.draw(&points)
    };
    let mut drawn = drawn.into_iter();
    Ok(Some(known.iter().map(|point| point.and_then(|_| drawn.next())).collect()))
}
