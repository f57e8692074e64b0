//! What can go wrong.

use twinveil_engine::ScenarioError;

/// Why a study cannot be set up or written.
#[derive(Debug, thiserror::Error)]
pub enum StudyError {
    /// One of its scenarios is not valid.
    #[error(transparent)]
    Scenario(#[from] ScenarioError),
    /// A name matches nothing.
    #[error("there is no {kind} called \"{name}\"; choose from {known}")]
    Unknown {
        /// What was looked for, such as "figure".
        kind: &'static str,
        /// The name as given.
        name: String,
        /// The names that exist, between commas.
        known: String,
    },
    /// A sweep has no values, or too many.
    #[error("a sweep takes from 1 to {most} values, not {given}")]
    SweepSize {
        /// The limit.
        most: usize,
        /// How many there were.
        given: usize,
    },
    /// A table was asked for its picture.
    #[error("this is a table, so it has CSV but no picture")]
    NoPicture,
    /// The bytes to be labelled are not a PNG file.
    #[error("the browser's picture is not a PNG file")]
    NotPng,
    /// The CSV writer failed.
    #[error("the CSV could not be written: {0}")]
    Csv(#[from] csv::Error),
}

impl StudyError {
    /// The one of `all` whose id is `name`, or else an error that lists the ids.
    pub(crate) fn find<T: Copy>(
        kind: &'static str,
        name: &str,
        all: &[T],
        id: fn(T) -> &'static str,
    ) -> Result<T, Self> {
        all.iter().copied().find(|&each| id(each) == name).ok_or_else(|| {
            let known = all.iter().copied().map(id).collect::<Vec<_>>().join(", ");
            Self::Unknown { kind, name: name.to_owned(), known }
        })
    }
}
