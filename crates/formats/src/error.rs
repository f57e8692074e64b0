//! Refusals, and the wording that they share with notes.

use serde::{Deserialize, Serialize};
use std::fmt;
use twinveil_engine::limits;

/// Why a file was refused. It displays as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Error {
    /// The line at fault, counted from 1, if there is one.
    pub line: Option<usize>,
    /// What is wrong, and what to do about it.
    pub cause: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    pub(crate) fn at(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "Line {line}: {}", self.cause),
            None => f.write_str(&self.cause),
        }
    }
}

impl std::error::Error for Error {}

/// Refuses a file of this many bytes if the readers would.
pub fn check_file_size(bytes: u64) -> std::result::Result<(), Error> {
    if bytes > limits::FILE_BYTES as u64 {
        let limit = limits::FILE_BYTES >> 20;
        return Err(Error::new(format!("The file is larger than the limit of {limit} MiB.")));
    }
    Ok(())
}

pub(crate) fn damaged() -> Error {
    Error::new("The file is damaged or cut short.")
}

pub(crate) fn check_limit(found: usize, limit: usize, things: &str) -> Result<()> {
    if found > limit {
        return Err(Error::new(format!("There are more {things} than the limit of {limit}.")));
    }
    Ok(())
}

/// A piece of the file, short enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    let mut characters = text.chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(40).collect();
    format!("“{start}{}”", if characters.next().is_some() { "…" } else { "" })
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The first few names, and how many follow.
pub(crate) fn listed(names: &[impl AsRef<str>]) -> String {
    let shown: Vec<_> = names.iter().take(4).map(|name| quoted(name.as_ref())).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
