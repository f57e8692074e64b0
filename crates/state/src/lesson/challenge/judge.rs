//! Runs a try afresh, once for each attack that its goals name, and gives the verdict.

use twinveil_engine::{Experiment, ScenarioError};

use super::outcome::{Outcome, Quantity};
use super::{Challenge, Goal};
use crate::lesson::prose;

pub struct Judge {
    /// The try as it stands comes first.
    runs: Vec<Outcome>,
    /// Which of them each goal is judged on.
    run_of_goal: Vec<usize>,
}

#[derive(Debug, PartialEq)]
pub struct Verdict {
    /// One for each goal.
    pub rulings: Vec<Ruling>,
    /// Why the first missed goal was missed, or else the words for a win, as markup.
    pub words: String,
}

#[derive(Debug, PartialEq)]
pub struct Ruling {
    pub is_met: bool,
    /// The quantity that the goal asks about, as text.
    pub measured: String,
}

impl Verdict {
    pub fn is_won(&self) -> bool {
        self.rulings.iter().all(|ruling| ruling.is_met)
    }
}

impl Judge {
    /// `attempt` comes from [`Challenge::attempt`].
    pub fn begin(challenge: &Challenge, attempt: Experiment) -> Result<Self, ScenarioError> {
        let mut runs = vec![Outcome::begin(attempt, challenge.length)?];
        let mut run_of_goal = Vec::new();
        for goal in &challenge.goals {
            let settings = goal.applied_to(&runs[0].settings)?;
            let known = runs.iter().position(|run| run.settings == settings);
            run_of_goal.push(known.unwrap_or(runs.len()));
            if known.is_none() {
                runs.push(Outcome::begin(settings, challenge.length)?);
            }
        }
        Ok(Self { runs, run_of_goal })
    }

    pub fn attempt(&self) -> &Experiment {
        &self.runs[0].settings
    }

    /// Does one iteration of the work. Returns false, doing nothing, once all is done.
    pub fn advance(&mut self) -> bool {
        self.runs.iter_mut().any(Outcome::advance)
    }

    /// First does whatever work is left.
    pub fn verdict(&mut self, challenge: &Challenge) -> Verdict {
        while self.advance() {}
        let judged =
            || challenge.goals.iter().zip(self.run_of_goal.iter().map(|&at| &self.runs[at]));
        let rule = |(goal, run): (&Goal, &Outcome)| Ruling {
            is_met: goal.need.holds(run),
            measured: goal.need.quantity.write(&goal.need.quantity.of(run)),
        };
        let words = match judged().find(|(goal, run)| !goal.need.holds(run)) {
            Some((goal, run)) => {
                let mut reasons = goal.reasons.iter();
                let reason = reasons.find(|(when, _)| when.iter().all(|it| it.holds(run)));
                fill(reason.map_or("", |(_, words)| words), run)
            }
            None => fill(&challenge.won, &self.runs[0]),
        };
        Verdict { rulings: judged().map(rule).collect(), words }
    }
}

/// The marks and names were checked when the file was read.
fn fill(words: &str, run: &Outcome) -> String {
    let value = |name: &str| Quantity::named(name).map(|it| it.write(&it.of(run)));
    prose::markup(words, &value).unwrap_or_default()
}
