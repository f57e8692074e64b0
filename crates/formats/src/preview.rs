//! What a reader shows of its work.

use crate::error::Error;
use crate::hints::Role;
use serde::{Deserialize, Serialize};

/// The start of the table that was read, with the role of each column.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Preview {
    /// The file's sheets or variables, if it has several.
    pub parts: Vec<String>,
    /// One for each of the first columns. There are none if the file is not a table.
    pub roles: Vec<Role>,
    /// One for each role, or none if the table has no header.
    pub titles: Vec<String>,
    /// The first rows, each with a cell for each role.
    pub rows: Vec<Vec<String>>,
    /// The number of columns, with those that are not shown.
    pub columns: usize,
}

/// The outcome of reading a file. A refusal has a preview too, from which to choose hints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading<T> {
    /// What was read, or why nothing was.
    pub result: Result<T, Error>,
    /// How the file was laid out.
    pub preview: Preview,
}

/// What a reader gathers on its way, besides its result.
#[derive(Clone, Default)]
pub(crate) struct Account {
    pub notes: Vec<String>,
    pub preview: Preview,
}

impl Account {
    pub const ROWS: usize = 4;
    pub const COLUMNS: usize = 24;
}
