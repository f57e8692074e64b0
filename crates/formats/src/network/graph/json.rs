//! Graphs in JSON: the node-link form of networkx and D3, and its close relatives.
//!
//! Values stay unparsed until they are needed, so that a large file never becomes a tree.

use super::declared::{Declared, Field};
use crate::cell;
use crate::error::{Error, Result, check_limit, quoted};
use crate::network::model::Network;
use crate::text::line_at;
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;
use std::collections::BTreeMap;
use twinveil_engine::limits;

type Object<'a> = BTreeMap<String, &'a RawValue>;

/// The keys that are looked at, at the top of a file.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Top<'a> {
    #[serde(borrow)]
    nodes: Option<&'a RawValue>,
    links: Option<&'a RawValue>,
    edges: Option<&'a RawValue>,
    /// networkx's other form, with a list of neighbours for each node.
    adjacency: Option<&'a RawValue>,
    /// Cytoscape's form, and the JSON Graph Format, hold the lists one level down.
    elements: Option<&'a RawValue>,
    graph: Option<&'a RawValue>,
    directed: Option<&'a RawValue>,
    /// Twinveil's own form has a count of nodes, and these.
    names: Option<&'a RawValue>,
    positions: Option<&'a RawValue>,
}

impl<'a> Top<'a> {
    fn of(text: &'a str) -> serde_json::Result<Self> {
        if text.trim_start().starts_with('[') {
            return Ok(Self { links: Some(serde_json::from_str(text)?), ..Self::default() });
        }
        let top: Self = serde_json::from_str(text)?;
        match top
            .elements
            .or(top.graph)
            .filter(|inner| !top.has_links() && inner.get().starts_with('{'))
        {
            Some(inner) => serde_json::from_str(inner.get())
                .map(|inner| Self { directed: top.directed, ..inner }),
            None => Ok(top),
        }
    }

    fn has_links(&self) -> bool {
        self.links.or(self.edges).or(self.adjacency).is_some()
    }
}

pub fn has_graph_keys(text: &str) -> bool {
    Top::of(text).is_ok_and(|top| top.has_links())
}

/// Whether the text is one list or object, or one on each line.
pub fn is_json(text: &str) -> bool {
    let mut values = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    text.trim_start().starts_with(['{', '[']) && values.all(|value| value.is_ok())
}

fn check_nesting(text: &str) -> Result<()> {
    let (mut depth, mut is_quoted, mut bytes) = (0_usize, false, text.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => is_quoted = !is_quoted,
            b'[' | b'{' if !is_quoted => depth += 1,
            b']' | b'}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        check_limit(depth, limits::NESTING, "levels of nesting")?;
    }
    Ok(())
}

fn parsed<'a, T: Deserialize<'a>>(value: &'a RawValue, what: &str) -> Result<T> {
    serde_json::from_str(value.get())
        .map_err(|_| Error::new(format!("The JSON {} is not {what}.", quoted(value.get()))))
}

fn list(value: Option<&RawValue>) -> Result<Vec<&RawValue>> {
    value.map_or(Ok(Vec::new()), |value| parsed(value, "a list"))
}

/// The keys of a node or a link, with those under `data`, `attributes` and `position`.
fn object(value: &RawValue) -> Result<Object<'_>> {
    check_limit(value.get().len(), 1 << 20, "bytes in one node or link")?;
    let mut all: Object = parsed(value, "a node or a link")?;
    for key in ["data", "attributes", "position", "pos"] {
        let inner = all.get(key).and_then(|inner| parsed::<Object>(inner, "").ok());
        for (key, value) in inner.into_iter().flatten() {
            all.entry(key).or_insert(value);
        }
    }
    Ok(all)
}

/// A value as a name. A list stands for a tuple, and an object for the node that it is.
fn text(value: &RawValue) -> Result<String> {
    Ok(match value.get().as_bytes()[0] {
        b'"' => parsed(value, "text")?,
        b'[' => format!(
            "({})",
            list(Some(value))?
                .iter()
                .take(100)
                .map(|part| text(part))
                .collect::<Result<Vec<_>>>()?
                .join(", ")
        ),
        b'{' => first(&object(value)?, &["id", "name"])?.unwrap_or_default(),
        b'n' => String::new(),
        _ => cell::whole(value.get()).map_or_else(|| value.get().to_owned(), |id| id.to_string()),
    })
}

fn first(object: &Object, keys: &[&str]) -> Result<Option<String>> {
    keys.iter().find_map(|key| object.get(*key)).map(|value| text(value)).transpose()
}

pub fn read(source: &str, notes: &mut Vec<String>) -> Result<Network> {
    check_nesting(source)?;
    let top = Top::of(source).map_err(|error| match is_json(source) {
        true => not_a_graph(),
        false => {
            let detail: String = error.to_string().chars().take(120).collect();
            Error::new(format!("The JSON is not well formed: {detail}."))
        }
    })?;
    if !top.has_links() {
        return Err(not_a_graph());
    }
    let at = |value: &RawValue, error: Error| {
        error.at(line_at(source, value.get().as_ptr().addr() - source.as_ptr().addr()))
    };
    let mut graph = Declared::with_plain_ids();
    graph.is_directed = top.directed.is_some_and(|value| value.get() == "true");
    let mut has_ids = true;
    if let Some(count) = top.nodes.and_then(|value| value.get().parse::<usize>().ok()) {
        add_own_nodes(count, &top, &mut graph)?;
    } else {
        for node in list(top.nodes)? {
            has_ids &= add_node(node, &mut graph).map_err(|error| at(node, error))?;
        }
    }
    let links = list(top.links.or(top.edges))?;
    let ends = |link: &RawValue| {
        if link.get().starts_with('[') {
            let mut ends = list(Some(link))?.into_iter().map(text);
            return Ok(
                [ends.next().transpose()?, ends.next().transpose()?].map(Option::unwrap_or_default)
            );
        }
        let link = object(link)?;
        Ok([first(&link, &["source", "from", "src"])?, first(&link, &["target", "to", "dst"])?]
            .map(Option::unwrap_or_default))
    };
    // A list of places or of readings has objects too.
    let has_no_ends = |link: &&RawValue| ends(link).is_ok_and(|ends| ends.concat().is_empty());
    if !links.is_empty() && links.iter().all(has_no_ends) {
        return Err(not_a_graph());
    }
    // D3, and networkx before version 2, give the ends by their places in the list of nodes.
    let nodes = graph.nodes.len();
    let place = |end: &str| end.parse().ok().filter(|&place: &usize| place < nodes);
    let all = |test: &dyn Fn(&str) -> bool| {
        links.iter().all(|link| ends(link).is_ok_and(|ends| ends.iter().all(|end| test(end))))
    };
    let by_place =
        !(has_ids && all(&|end| graph.find(end).is_some())) && all(&|end| place(end).is_some());
    for &link in &links {
        let added =
            ends(link).and_then(|[source, target]| match place(&source).zip(place(&target)) {
                Some(places) if by_place => graph.join(places.into()),
                _ => graph.link(&source, &target),
            });
        added.map_err(|error| at(link, error))?;
    }
    for (node, others) in list(top.adjacency)?.into_iter().enumerate() {
        for other in list(Some(others))? {
            let ends =
                graph.find(&text(other)?).filter(|_| node < nodes).map(|other| [node, other]);
            graph.join(ends.ok_or_else(|| {
                at(other, Error::new("This neighbour is not among the nodes."))
            })?)?;
        }
    }
    graph.finish(notes)
}

fn not_a_graph() -> Error {
    Error::new(
        "This JSON has no “links” or “edges” with a source and a target. Save a graph with \
         networkx's node_link_data, and a table of places or measurements as CSV.",
    )
}

/// Returns whether the node has an id of its own.
fn add_node(value: &RawValue, graph: &mut Declared) -> Result<bool> {
    if !value.get().starts_with('{') {
        return graph.node(&text(value)?).map(|_| true);
    }
    let keys = object(value)?;
    let id = first(&keys, &["id", "key"])?;
    let name =
        first(&keys, &["name"])?.filter(|name| !name.is_empty() && graph.find(name).is_none());
    let index =
        graph.node(&id.clone().or(name).unwrap_or_else(|| graph.nodes.len().to_string()))?;
    let node = &mut graph.nodes[index];
    for (key, value) in &keys {
        if let Some(field) = Field::titled(key) {
            node.set(field, &text(value)?)?;
        }
    }
    Ok(id.is_some())
}

fn add_own_nodes(count: usize, top: &Top, graph: &mut Declared) -> Result<()> {
    check_limit(count, limits::NODES, "nodes")?;
    (0..count).try_for_each(|id| graph.node(&id.to_string()).map(drop))?;
    for (node, name) in graph.nodes.iter_mut().zip(list(top.names)?) {
        node.set(Field::Label, &text(name)?)?;
    }
    for (node, point) in graph.nodes.iter_mut().zip(list(top.positions)?) {
        let [x, y]: [f64; 2] = parsed(point, "a position")?;
        node.plane = [Some(x), Some(1.0 - y)];
    }
    graph.is_drawn = true;
    Ok(())
}
