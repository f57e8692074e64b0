//! A challenge: the visitor sets a few controls, and a fresh run is judged against its goals.

mod condition;
mod judge;
mod outcome;
pub(super) mod read;

pub use judge::{Judge, Ruling, Verdict};
use serde_json::Value;
use twinveil_engine::{Experiment, ScenarioError};

use self::condition::Condition;

#[derive(Debug, Default)]
pub struct Challenge {
    /// Who the visitor is, as markup.
    pub role: String,
    /// As markup.
    pub hint: String,
    pub goals: Vec<Goal>,
    /// What a win is told, as written.
    won: String,
    /// The settings with nothing changed.
    start: Experiment,
    /// The paths of those that the visitor may change.
    offered: Vec<&'static str>,
    /// The iterations of a try.
    length: u64,
}

#[derive(Debug)]
pub struct Goal {
    /// As markup.
    pub label: String,
    need: Condition,
    /// Settings that replace the visitor's for this goal, such as a stronger attack.
    against: Vec<(String, Value)>,
    /// Why it was missed, as written: the first whose conditions all hold. The last has none.
    reasons: Vec<(Vec<Condition>, String)>,
}

impl Challenge {
    /// The visitor's try: the offered settings as they chose them, and all others as at the start.
    /// So moving a node or sending Eve away wins nothing.
    pub fn attempt(&self, chosen: &Experiment) -> Result<Experiment, ScenarioError> {
        let mut attempt = self.start.clone();
        for path in &self.offered {
            attempt.set(path, &chosen.get(path)?)?;
        }
        attempt.validate().map(|()| attempt)
    }
}

impl Goal {
    /// What it asks for, such as "−15 dB or less".
    pub fn requirement(&self) -> String {
        self.need.requirement()
    }

    fn applied_to(&self, attempt: &Experiment) -> Result<Experiment, ScenarioError> {
        let mut varied = attempt.clone();
        for (path, value) in &self.against {
            varied.set(path, value)?;
        }
        varied.validate().map(|()| varied)
    }
}
