use crate::limits;

/// Why a scenario was refused. Each message names the cause and, where it can, the cure.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ScenarioError {
    #[error("the scenario is not valid JSON: {0}")]
    Syntax(String),
    #[error("unknown key \"{key}\"; did you mean \"{nearest}\"?")]
    UnknownKey { key: String, nearest: &'static str },
    #[error("{path} {problem}")]
    Invalid { path: String, problem: String },
    #[error("the link is damaged: {0}")]
    DamagedLink(&'static str),
    #[error(
        "the scenario is too large for a link, which holds {} characters; use a file instead",
        limits::LINK_CHARS
    )]
    TooLargeForLink,
}

impl ScenarioError {
    pub fn invalid(path: &str, problem: impl Into<String>) -> Self {
        Self::Invalid { path: path.to_owned(), problem: problem.into() }
    }
}

/// The start of something that a user wrote, short enough for a message.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
