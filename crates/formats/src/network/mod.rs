//! Networks: what the readers return, and which reader a file goes to.

mod adjacency;
mod builder;
mod detect;
mod edge_list;
mod geometry;
mod graphml;
mod positions;
mod scenario;
mod write;

pub(crate) use detect::names_its_format;
pub use write::{Export, write_network};

use crate::array::Array;
use crate::error::{Error, Result, check_file_size, check_limit, count};
use crate::table::Table;
use crate::text;
use serde::{Deserialize, Serialize};
use twinveil_engine::limits;

/// An undirected network.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Network {
    pub nodes: usize,
    /// Sorted pairs of node indices, the smaller first, with no repeats or self-loops.
    pub edges: Vec<[usize; 2]>,
    /// One for each node, or `None` if the file has no ids or numbers its nodes from 0. A node
    /// with both a label and an id is named `label (id)`.
    pub names: Option<Vec<String>>,
    /// One for each node, in the unit square with y down and the aspect kept.
    pub positions: Option<Vec<[f64; 2]>>,
}

/// A kind of network file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Format {
    EdgeList,
    Adjacency,
    Positions,
    Graphml,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::EdgeList, Self::Adjacency, Self::Positions, Self::Graphml];

    /// The format's name inside a sentence.
    pub fn label(self) -> &'static str {
        match self {
            Self::EdgeList => "an edge list",
            Self::Adjacency => "an adjacency matrix",
            Self::Positions => "a table of positions",
            Self::Graphml => "GraphML",
        }
    }
}

/// How a table of positions gets its links.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Join {
    /// Link each node to this many of its nearest. The default is 4.
    Nearest(usize),
    /// Link nodes up to this far apart: in the file's units, or in km for latitude and longitude.
    Radius(f64),
}

impl Default for Join {
    fn default() -> Self {
        Self::Nearest(4)
    }
}

/// The user's choices for [`read_network`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// `None` detects the format.
    pub format: Option<Format>,
    pub join: Join,
}

/// A network, and what was understood of its file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct NetworkImport {
    pub network: Network,
    pub format: Format,
    /// Sentences for the user. The first gives the format and the size.
    pub notes: Vec<String>,
}

/// Reads an edge list, an adjacency matrix, a table of positions or GraphML.
///
/// The network has at least one node and is within the engine's limits. It may be disconnected.
pub fn read_network(bytes: &[u8], options: &Options) -> std::result::Result<NetworkImport, Error> {
    check_file_size(bytes.len() as u64)?;
    let mut notes = Vec::new();
    let (format, network) = match Array::read(bytes, |rows, columns| rows == columns, &mut notes)? {
        Some(array) => read_array(&array, options, &mut notes)?,
        None => read_text(&text::decode(bytes, &mut notes)?, options, &mut notes)?,
    };
    if network.nodes == 0 {
        return Err(Error::new("The file holds no nodes."));
    }
    let (nodes, links) = (count(network.nodes, "node"), count(network.edges.len(), "link"));
    notes.insert(0, format!("Read as {}: {nodes} and {links}.", format.label()));
    Ok(NetworkImport { network, format, notes })
}

fn read_array(
    array: &Array,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(Format, Network)> {
    if array.columns > 3 || options.format == Some(Format::Adjacency) {
        if let Some(format) = options.format.filter(|&format| format != Format::Adjacency) {
            let (columns, format) = (array.columns, format.label());
            return Err(Error::new(format!("An array of {columns} columns is not {format}.")));
        }
        return Ok((Format::Adjacency, adjacency::from_array(array, notes)?));
    }
    // A narrow array may be any kind of table, so it is read as its text would be.
    check_limit(array.rows, 2 * limits::EDGES, "rows")?;
    let mut text = String::new();
    for row in 0..array.rows {
        for column in 0..array.columns {
            let value = Some(array.get(row, column)).filter(|value| value.is_finite());
            text += &format!("{:?} ", value.ok_or_else(|| crate::array::bad_entry(row, column))?);
        }
        text.push('\n');
    }
    read_text(&text, options, notes)
}

fn read_text(text: &str, options: &Options, notes: &mut Vec<String>) -> Result<(Format, Network)> {
    let forced = options.format;
    let plain = adjacency::without_brackets(text).or_else(|| edge_list::with_tuples_quoted(text));
    let text = plain.as_deref().unwrap_or(text);
    if forced.map_or_else(|| detect::is_xml(text), |format| format == Format::Graphml) {
        return Ok((Format::Graphml, graphml::read(text, notes)?));
    }
    detect::refuse_other_formats(text)?;
    let table = Table::new(text)?;
    let format = forced.map_or_else(|| detect::format(&table), Ok)?;
    let network = match format {
        Format::Adjacency => adjacency::read(&table, notes),
        Format::Positions => positions::read(&table, options.join, notes),
        _ => edge_list::read(&table, notes),
    };
    Ok((format, network?))
}
