//! Why a scenario was refused.

use crate::limits;

/// Why a scenario was refused. Each message names the cause and, where it can, the cure.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ScenarioError {
    /// The text is not JSON. This holds the parser's message.
    #[error("the scenario is not valid JSON: {0}")]
    Syntax(String),
    /// A key names no parameter.
    #[error("unknown key \"{key}\"; did you mean \"{nearest}\"?")]
    UnknownKey {
        /// As it was written.
        key: String,
        /// The most similar path that exists.
        nearest: &'static str,
    },
    /// A value has the wrong type, is out of range, or does not fit the others.
    #[error("{path} {problem}")]
    Invalid {
        /// The setting at fault.
        path: String,
        /// The rest of a sentence that begins with the path.
        problem: String,
    },
    /// A link cannot be decoded, for this reason.
    #[error("the link is damaged: {0}")]
    DamagedLink(&'static str),
    /// The scenario must be shared as a file.
    #[error(
        "the scenario is too large for a link, which holds {} characters; use a file instead",
        limits::LINK_CHARS
    )]
    TooLargeForLink,
}

impl ScenarioError {
    /// `problem` completes a sentence that begins with `path`.
    pub fn invalid(path: &str, problem: impl Into<String>) -> Self {
        Self::Invalid { path: path.to_owned(), problem: problem.into() }
    }
}

/// The start of something that a user wrote, short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
