//! What the user says of a file's layout, where detection is wrong or cannot decide.

use serde::{Deserialize, Serialize};

/// What a column of a table is used for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Role {
    /// The first node of a link.
    Source,
    /// The second node of a link, or a neighbour in an adjacency list.
    Target,
    /// A link's weight, of which 0 means that there is no link.
    Weight,
    /// The node that a row describes.
    Id,
    /// A node's name, beside its id.
    Label,
    /// A coordinate in the plane, to the right.
    X,
    /// A coordinate in the plane, upwards.
    Y,
    /// Degrees north.
    Latitude,
    /// Degrees east.
    Longitude,
    /// The time of a measurement, or a part of it.
    Time,
    /// Measurements, or the entries of a matrix.
    Value,
    /// Nothing.
    Ignored,
}

/// The user's word on a file. Whatever is left at its default is detected.
///
/// A refusal that a hint can lift ends with the command line's flag for it, in brackets.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Hints {
    /// Columns and their roles. A column is given by its title, or by its number from 1.
    pub columns: Vec<(Role, String)>,
    /// The sheet of a workbook, or the variable of a MATLAB or NumPy file.
    pub part: Option<String>,
    /// Whether the first row holds titles or counts, and not data.
    pub header: Option<bool>,
    /// Whether each row is a node followed by all its neighbours.
    pub adjacency_list: bool,
    /// Whether measurements have a row for each node, and not a column.
    pub nodes_in_rows: Option<bool>,
    /// Whether series go to nodes in order, and not by the names or numbers in their titles.
    pub in_order: Option<bool>,
    /// Values that mean a gap, or no link. With `Some`, no others are suspected of it.
    pub gaps: Option<Vec<String>>,
}

impl Hints {
    /// The gap values that are numbers.
    pub(crate) fn gap_numbers(&self) -> Option<Vec<f64>> {
        Some(self.gaps.as_ref()?.iter().filter_map(|gap| crate::cell::number(gap)).collect())
    }

    pub(crate) fn is_gap_word(&self, text: &str) -> bool {
        self.gaps.iter().flatten().any(|gap| gap.eq_ignore_ascii_case(text))
    }
}
