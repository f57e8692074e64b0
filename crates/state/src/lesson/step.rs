//! A step as its file describes it: one part for each screen.

use serde::Serialize;

use super::challenge::Challenge;
use super::scene::Scene;
use crate::Options;

#[derive(Debug, Default, Serialize)]
pub struct Step {
    pub title: String,
    /// Its line on a talk's closing screen. Like the title, it is plain text.
    pub finding: String,
    /// Each guess as markup, and whether it is right.
    pub choices: Vec<(String, bool)>,
    pub parts: Vec<Part>,
}

/// What one press of the clicker brings. The words are markup.
#[derive(Debug, Default, Serialize)]
pub struct Part {
    /// Its name in links.
    pub name: String,
    pub kind: PartKind,
    /// All that the projector says.
    pub headline: String,
    pub text: String,
    pub prompt: String,
    /// For the speaker only.
    pub notes: String,
    #[serde(skip)]
    pub scene: Scene,
    #[serde(skip)]
    pub challenge: Option<Challenge>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum PartKind {
    /// A screen that asks nothing.
    #[default]
    Screen,
    Question,
    Answer,
    Try,
    Summary,
    Challenge,
}

impl PartKind {
    pub const ALL: [Self; 6] =
        [Self::Screen, Self::Question, Self::Answer, Self::Try, Self::Summary, Self::Challenge];

    /// Its heading in a file.
    pub fn id(self) -> &'static str {
        ["screen", "question", "answer", "try", "summary", "challenge"][self as usize]
    }

    /// Whether its words tell how an experiment came out, and so wait until that has played.
    pub fn tells_a_result(self) -> bool {
        matches!(self, Self::Answer | Self::Try)
    }
}

impl Step {
    pub fn right_choice(&self) -> Option<&str> {
        self.choices.iter().find(|(_, right)| *right).map(|(choice, _)| choice.as_str())
    }

    /// The part that a link names. A name that is not known means the first.
    pub fn part_named(&self, name: &str) -> usize {
        self.parts.iter().position(|part| part.name == name).unwrap_or(0)
    }

    /// Makes a link to this step name one of its parts.
    pub fn write_link(&self, part: usize, options: &mut Options) {
        options.set("part", (part > 0).then_some(&self.parts[part].name));
    }
}
