//! An error, a failed run or a piece of news, with the ways on from it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Error,
    /// The run has diverged or is getting nowhere. It lasts as long as that does.
    Failure,
    News,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub tone: Tone,
    pub text: String,
    /// Buttons, each an action's name and a label.
    pub offers: Vec<(&'static str, &'static str)>,
}

impl Notice {
    pub fn new(tone: Tone, text: String) -> Self {
        Self { tone, text, offers: Vec::new() }
    }

    pub fn undoable(text: &str) -> Self {
        Self { offers: vec![("undo", "Undo")], ..Self::new(Tone::News, text.to_owned()) }
    }
}
