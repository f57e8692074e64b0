//! Tables to read, and records to export.

use serde_json::Value;
use twinveil_engine::{Experiment, Scenario};

use super::Pen;

/// The first cell of each row is its heading.
pub struct Table {
    /// Says what it holds, to those who cannot see the title above it.
    pub name: String,
    /// Each column's heading.
    pub columns: Vec<Cell>,
    /// Each has a cell for every column.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// A table whose headings are plain words.
    pub fn new(name: impl Into<String>, columns: &[&str], rows: Vec<Vec<Cell>>) -> Self {
        let columns = columns.iter().copied().map(Cell::new).collect();
        Self { name: name.into(), columns, rows }
    }
}

/// One entry or heading of a table.
#[derive(Default)]
pub struct Cell {
    /// What it says.
    pub text: String,
    /// Smaller print under the text.
    pub detail: Option<String>,
    /// The scenario that a click opens.
    pub scenario: Option<Scenario>,
    /// Its colour.
    pub tone: Option<Tone>,
    /// The curve that the row belongs to.
    pub pen: Option<Pen>,
}

/// Colours a cell. Its words always say the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// A claim holds, or an attack fails.
    Good,
    /// Neither good nor bad.
    Mixed,
    /// A claim is not reproduced, or an attack works.
    Bad,
    /// There is nothing to judge.
    Muted,
}

impl Cell {
    /// A cell of plain text.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Adds smaller print.
    pub fn detail(self, detail: impl Into<String>) -> Self {
        Self { detail: Some(detail.into()), ..self }
    }

    /// Makes it a link to this scenario.
    pub fn opens(self, scenario: &Scenario) -> Self {
        Self { scenario: Some(scenario.clone()), ..self }
    }

    /// Colours it.
    pub fn tone(self, tone: Tone) -> Self {
        Self { tone: Some(tone), ..self }
    }

    /// Adds a sample of a curve's line.
    pub fn pen(self, pen: Pen) -> Self {
        Self { pen: Some(pen), ..self }
    }
}

/// One observation on each row, for CSV and JSON.
#[derive(Clone, Debug)]
pub struct Records {
    /// CSV's header, and JSON's keys.
    pub columns: Vec<String>,
    /// Each has a value for every column.
    pub rows: Vec<Vec<Value>>,
}

impl Records {
    /// Records with these columns and no rows.
    pub fn new(columns: &[&str]) -> Self {
        Self { columns: columns.iter().map(|&name| name.to_owned()).collect(), rows: Vec::new() }
    }

    /// Adds a row at the end.
    pub fn push(&mut self, row: impl Into<Vec<Value>>) {
        self.rows.push(row.into());
    }

    /// A scenario as one value, ready for `twinveil run`.
    pub fn scenario(scenario: &Scenario) -> Value {
        Self::experiment(&scenario.clone().into())
    }

    /// The same for an experiment.
    pub fn experiment(experiment: &Experiment) -> Value {
        serde_json::from_str(&experiment.to_compact_json()).unwrap_or_default()
    }

    /// A list with one object for each row.
    pub fn to_json(&self) -> Value {
        let object =
            |row: &Vec<Value>| self.columns.iter().cloned().zip(row.clone()).collect::<Value>();
        self.rows.iter().map(object).collect()
    }
}
