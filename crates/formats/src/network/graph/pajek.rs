//! Pajek: sections that start with a star, and nodes that are numbered from 1.

use super::declared::{Declared, Field};
use crate::cell;
use crate::error::{Error, Result, check_limit, listed, quoted};
use crate::network::model::Network;
use crate::rows::{self, Row, Rows, SPACES};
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
    /// A partition or a vector has begun, which has a section of vertices of its own.
    is_past_network: bool,
}

/// How many lines of free text come before the first section: 1 in `Our rooms⏎*Vertices 5`.
pub fn start(text: &str) -> Option<usize> {
    let opens = |line: &str| {
        cell::is_one_of(line.split_whitespace().next().unwrap_or(""), &["*vertices", "*network"])
    };
    let mut lines = text.lines().enumerate().filter(|(_, line)| rows::has_cells(line)).take(50);
    lines.find(|(_, line)| opens(line)).map(|(above, _)| above)
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Network> {
    let mut file = Pajek { graph: Declared::with_plain_ids(), ..Pajek::default() };
    let (mut section, above) = (Section::Other, start(text).unwrap_or(0));
    file.skipped
        .extend(text.lines().take(above).filter(|line| rows::has_cells(line)).map(str::to_owned));
    for row in Rows::new(text.splitn(above + 1, '\n').last().unwrap_or(text), above + 1, SPACES) {
        let row = row?;
        let outcome = match row.get(0).strip_prefix('*') {
            Some(title) => file.close(section).and_then(|()| {
                section = file.open(&title.to_ascii_lowercase(), &row)?;
                Ok(())
            }),
            None => file.take(&row, &mut section),
        };
        outcome.map_err(|error| error.at(row.line))?;
    }
    file.close(section)?;
    if !file.skipped.is_empty() {
        notes.push(format!("Not used: {}.", listed(&file.skipped)));
    }
    file.graph.finish(notes)
}

impl Pajek {
    fn open(&mut self, title: &str, row: &Row) -> Result<Section> {
        self.has_arrows = title.starts_with("arcs");
        Ok(match title {
            "vertices" if self.is_past_network => Section::Other,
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
                self.is_past_network = !self.graph.nodes.is_empty();
                self.skipped.push(row.get(0).to_owned());
                check_limit(self.skipped.len(), 1_000, "sections")?;
                Section::Other
            }
        })
    }

    /// The rows and columns of a matrix. With nodes of two kinds, each kind has one side.
    fn matrix_shape(&self) -> [usize; 2] {
        let nodes = self.graph.nodes.len();
        self.first_mode.map_or([nodes; 2], |first| [first, nodes - first])
    }

    fn close(&self, section: Section) -> Result<()> {
        let [rows, columns] = self.matrix_shape();
        match section {
            Section::Matrix(entries) if entries != rows * columns => Err(Error::new(format!(
                "The matrix should have {rows} × {columns} entries, but has {entries}."
            ))),
            _ => Ok(()),
        }
    }

    /// The node with this number, or else with this label. `-3` is node 3, on a negative link.
    fn node(&self, text: &str) -> Result<usize> {
        let nodes = &self.graph.nodes;
        let found = self.graph.find(text).or_else(|| self.labels.get(text).copied());
        let found = found.or_else(|| self.graph.find(text.strip_prefix('-')?));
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
                let [rows, columns] = self.matrix_shape();
                let offset = self.first_mode.unwrap_or(0);
                for text in row.iter() {
                    let value = cell::number(text)
                        .ok_or_else(|| Error::new(format!("{} is not a number.", quoted(text))))?;
                    if value != 0.0 && *entries < rows * columns {
                        self.graph.join([*entries / columns, offset + *entries % columns])?;
                    }
                    *entries += 1;
                }
            }
            Section::Other => {}
        }
        Ok(())
    }
}
