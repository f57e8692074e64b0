//! Pajek: sections that start with a star, and nodes that are numbered from 1.

use super::declared::{Declared, Field};
use crate::cell;
use crate::error::{Error, Result, check_limit, listed, quoted};
use crate::network::model::Network;
use crate::rows::{Row, Rows, SPACES};
use std::collections::HashMap;
use twinveil_engine::limits;

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Links,
    Lists,
    /// With the number of entries so far.
    Matrix(usize),
    Other,
}

#[derive(Default)]
struct Pajek {
    graph: Declared,
    /// The nodes of the first kind, in a network of two kinds.
    first_mode: Option<usize>,
    /// Whether the links of the present section are directed.
    has_arrows: bool,
    labels: HashMap<String, usize>,
    skipped: Vec<String>,
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Network> {
    let mut file = Pajek { graph: Declared::with_plain_ids(), ..Pajek::default() };
    let mut section = Section::Other;
    for row in Rows::new(text, 1, SPACES) {
        let row = row?;
        let outcome = match row.get(0).strip_prefix('*') {
            Some(title) => file.open(&title.to_ascii_lowercase(), &row).map(|next| section = next),
            None => file.take(&row, &mut section),
        };
        outcome.map_err(|error| error.at(row.line))?;
    }
    if !file.skipped.is_empty() {
        notes.push(format!("Not used: {}.", listed(&file.skipped)));
    }
    file.graph.finish(notes)
}

impl Pajek {
    fn open(&mut self, title: &str, row: &Row) -> Result<Section> {
        self.has_arrows = title.starts_with("arcs");
        Ok(match title {
            // A partition or a vector has a section of vertices of its own.
            "vertices" if !self.skipped.is_empty() && !self.graph.nodes.is_empty() => {
                Section::Other
            }
            "vertices" | "network" if !self.graph.nodes.is_empty() => {
                return Err(Error::new("A second network starts here. Save one network alone."));
            }
            "vertices" => {
                let nodes = row
                    .get(1)
                    .parse()
                    .map_err(|_| Error::new("The number of vertices is missing."))?;
                check_limit(nodes, limits::NODES, "nodes")?;
                (1..=nodes).try_for_each(|id| self.graph.node(&id.to_string()).map(drop))?;
                self.first_mode = row.get(2).parse().ok().filter(|&first| first < nodes);
                Section::Vertices
            }
            "edges" | "arcs" => Section::Links,
            "edgeslist" | "arcslist" => Section::Lists,
            "matrix" => Section::Matrix(0),
            "network" => Section::Other,
            _ => {
                self.skipped.push(row.get(0).to_owned());
                check_limit(self.skipped.len(), 1_000, "sections")?;
                Section::Other
            }
        })
    }

    /// The node with this number, or else with this label.
    fn node(&self, text: &str) -> Result<usize> {
        let nodes = &self.graph.nodes;
        let found = self.graph.find(text).or_else(|| self.labels.get(text).copied());
        found.ok_or_else(|| {
            Error::new(format!("{} is not one of the {} vertices.", quoted(text), nodes.len()))
        })
    }

    fn take(&mut self, row: &Row, section: &mut Section) -> Result<()> {
        self.graph.is_directed |= self.has_arrows;
        match section {
            Section::Vertices => {
                let index = self.node(row.get(0))?;
                let node = &mut self.graph.nodes[index];
                if node.label.is_empty() && row.width() > 1 {
                    self.labels.entry(row.get(1).to_owned()).or_insert(index);
                }
                node.set(Field::Label, row.get(1))?;
                node.plane = [cell::number(row.get(2)), cell::number(row.get(3)).map(|y| -y)];
            }
            Section::Links => self.graph.join([self.node(row.get(0))?, self.node(row.get(1))?])?,
            Section::Lists => {
                for other in row.iter().skip(1) {
                    self.graph.join([self.node(row.get(0))?, self.node(other)?])?;
                }
            }
            Section::Matrix(entries) => {
                let nodes = self.graph.nodes.len();
                let (rows, offset) = self.first_mode.map_or((nodes, 0), |first| (first, first));
                for text in row.iter() {
                    let value = cell::number(text)
                        .ok_or_else(|| Error::new(format!("{} is not a number.", quoted(text))))?;
                    if *entries >= rows * (nodes - offset) {
                        return Err(Error::new(
                            "The matrix has more entries than pairs of vertices.",
                        ));
                    } else if value != 0.0 {
                        self.graph.join([
                            *entries / (nodes - offset),
                            offset + *entries % (nodes - offset),
                        ])?;
                    }
                    *entries += 1;
                }
            }
            Section::Other => {}
        }
        Ok(())
    }
}
