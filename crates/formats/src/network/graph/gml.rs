//! GML: keys, each with a number, a quoted text or a list of more keys in square brackets.

use super::declared::{Declared, Field};
use crate::cell;
use crate::error::{Error, Result, check_limit, quoted};
use crate::network::model::Network;
use crate::text::line_at;
use crate::xml;
use twinveil_engine::limits;

struct Tokens<'a> {
    rest: &'a str,
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start();
        while self.rest.starts_with('#') {
            self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest.trim_start());
        }
        let length = match self.rest.chars().next()? {
            '[' | ']' => Some(1),
            '"' => self.rest[1..].find('"').map(|end| end + 2),
            _ => self.rest.find(|c: char| c.is_whitespace() || "[]\"".contains(c)),
        };
        let token;
        (token, self.rest) = self.rest.split_at(length.unwrap_or(self.rest.len()));
        Some(token)
    }
}

/// Whether `graph [` comes first, or after a few keys such as `Creator`.
pub fn is_gml(text: &str) -> bool {
    let mut tokens = Tokens { rest: text };
    let mut pairs = std::iter::from_fn(|| tokens.next().zip(tokens.next())).take(8);
    pairs.find(|&(_, value)| value == "[").is_some_and(|(key, _)| key.eq_ignore_ascii_case("graph"))
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Network> {
    let (mut tokens, mut graph) = (Tokens { rest: text }, Declared::with_plain_ids());
    let outcome = read_into(&mut tokens, &mut graph, text.contains("yFiles"));
    outcome.map_err(|error| error.at(line_at(text, text.len() - tokens.rest.len())))?;
    graph.finish(notes)
}

/// What a node or an edge has said of itself so far.
#[derive(Default)]
struct Item {
    /// A node's id, or an edge's source and target.
    ids: [String; 2],
    fields: Vec<(Field, String)>,
    is_group: bool,
}

fn read_into(tokens: &mut Tokens, graph: &mut Declared, points_down: bool) -> Result<()> {
    let (mut path, mut item, mut graphs) = (Vec::<String>::new(), Item::default(), 0);
    while let Some(key) = tokens.next() {
        if key == "]" {
            let closed =
                path.pop().ok_or_else(|| Error::new("This GML closes a list that is not open."))?;
            if path == ["graph"] {
                add(&closed, std::mem::take(&mut item), graph, points_down)?;
            }
            continue;
        }
        let is_key = key.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let value = tokens.next().filter(|&value| is_key && value != "]");
        let value = value
            .ok_or_else(|| Error::new(format!("{} is not a GML key with a value.", quoted(key))))?;
        let key = key.chars().take(40).collect::<String>().to_ascii_lowercase();
        if value == "[" {
            graphs += usize::from(path.is_empty() && key == "graph");
            if graphs > 1 {
                return Err(Error::new("A second graph starts here. Save one graph alone."));
            }
            path.push(key);
            check_limit(path.len(), limits::NESTING, "levels of nesting")?;
            continue;
        }
        let text = || {
            let text = value.trim_matches('"');
            xml::unescaped(text).unwrap_or_else(|_| text.to_owned())
        };
        let place = [0, 1, 2, 3].map(|depth| path.get(depth).map_or("", String::as_str));
        match (place, key.as_str()) {
            (["graph", "", ..], "directed") => graph.is_directed = value == "1",
            (["graph", "node", "", _], "id") | (["graph", "edge", "", _], "source") => {
                item.ids[0] = text()
            }
            (["graph", "edge", "", _], "target") => item.ids[1] = text(),
            (["graph", "node", "", _], "isgroup") => item.is_group = value == "1",
            (["graph", "node", "", _], _)
            | (["graph", "node", "graphics" | "pos" | "position", ""], "x" | "y")
                if item.fields.len() < 16 =>
            {
                item.fields.extend(Field::titled(&key).map(|field| (field, text())));
            }
            _ => {}
        }
    }
    if path.is_empty() {
        Ok(())
    } else {
        Err(Error::new("The GML ends before its lists are closed."))
    }
}

fn add(kind: &str, item: Item, graph: &mut Declared, points_down: bool) -> Result<()> {
    if kind == "edge" {
        graph.link(&item.ids[0], &item.ids[1])?;
    } else if kind == "node" {
        let index = graph.node(&item.ids[0])?;
        let node = &mut graph.nodes[index];
        node.is_group = item.is_group;
        for (field, text) in item.fields {
            node.set(field, &cell::tidy(&text))?;
        }
        node.plane[1] = node.plane[1].map(|y| if points_down { -y } else { y });
    }
    Ok(())
}
