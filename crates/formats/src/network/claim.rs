//! One way to read a table as a network, and how much speaks for it.

use super::model::{Format, Network};
use crate::cell;
use crate::columns::TableLayout;
use crate::error::{Error, Result};
use crate::rows::Row;
use crate::table::Table;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Nothing but that the reading may work.
    Possible,
    /// The kinds of value in the columns.
    Likely,
    /// A pattern that chance would hardly give, such as symmetry.
    Patterned,
    /// The header.
    Titled,
    /// Rows that repeat the header's labels.
    Labelled,
}

type Reader<'t> = Box<dyn Fn(&TableLayout, &mut Vec<String>) -> Result<Network> + 't>;

pub struct Claim<'t> {
    pub evidence: Evidence,
    /// `None` if the table is known to hold something other than a network.
    pub format: Option<Format>,
    /// The format's name inside a sentence.
    pub label: &'static str,
    /// What the rows would be, and the flags that say so.
    pub description: [String; 2],
    pub layout: TableLayout,
    /// Accounts for every row, or fails.
    pub read: Reader<'t>,
}

impl<'t> Claim<'t> {
    pub fn new(
        evidence: Evidence,
        format: Format,
        layout: TableLayout,
        read: impl Fn(&TableLayout, &mut Vec<String>) -> Result<Network> + 't,
    ) -> Self {
        let flag = match format {
            Format::Adjacency => "--format adjacency",
            Format::Positions => "--format positions",
            _ => "--format edge-list",
        };
        let (label, read) = (format.label(), Box::new(read));
        Self {
            evidence,
            format: Some(format),
            label,
            description: [label.into(), flag.into()],
            layout,
            read,
        }
    }

    pub fn refusal(evidence: Evidence, layout: TableLayout, error: Error) -> Self {
        Self {
            format: None,
            ..Self::new(evidence, Format::EdgeList, layout, move |_, _| Err(error.clone()))
        }
    }
}

/// The number in a cell of a matrix, or in a column of weights.
pub fn entry(text: &str) -> Option<f64> {
    let truth = ["false", "true"].iter().position(|word| text.eq_ignore_ascii_case(word));
    let is_infinite =
        || cell::is_one_of(text.trim_start_matches(['+', '-']), &["inf", "infinity", "∞"]);
    cell::number(text)
        .or(truth.map(|truth| truth as f64))
        .or_else(|| is_infinite().then_some(f64::INFINITY))
}

/// The first row below any title, header and count of rows: the third in `Links⏎2⏎0 1⏎1 0`.
pub fn numbers_start(table: &Table) -> usize {
    let top = table.top();
    let has_number = |row: &Row| row.iter().any(|text| entry(text).is_some());
    let start = top + table.head[top..].iter().position(has_number).unwrap_or(0);
    let row = &table.head[start];
    let is_count = row.written < table.width.min(3)
        && row.iter().all(|text| cell::whole(text) == cell::whole(row.get(0)))
        && start + 1 < table.head.len()
        && table.is_row_count(start);
    start + usize::from(is_count)
}
