//! A challenge on the card. Each change of a control is a try, which plays from the start and is judged.

use twinveil_engine::{Experiment, ScenarioError};
use twinveil_state::lesson::challenge::{Challenge, Judge, Verdict};
use twinveil_state::lesson::{self, Part};
use twinveil_state::text::escape;
use twinveil_state::{Notice, State, Tone};

use super::card;
use crate::app;
use crate::browser::dom::{self, ElementExt};

/// The part of a frame that the judge may take.
const WORK_MS: f64 = 4.0;

/// The try on the stage.
pub struct Trial {
    judge: Judge,
    /// Whether the visitor has changed anything.
    is_own: bool,
    verdict: Option<Verdict>,
}

/// What follows the title and the headline. [`Trial::show`] fills in the goals.
pub fn markup(part: &Part, challenge: &Challenge) -> String {
    let mut html = String::new();
    if !challenge.role.is_empty() {
        html += &card::labelled("role", "You are", &challenge.role);
    }
    html.extend([r#"<div class="prose">"#, &part.text, "</div>"]);
    html += &card::labelled("prompt", "Your goal", &part.prompt);
    html += r#"<div id="challenge-result"></div>"#;
    if !challenge.hint.is_empty() {
        html.extend([
            r#"<details class="hint"><summary>Hint</summary><p>"#,
            &challenge.hint,
            "</p></details>",
        ]);
    }
    html
}

impl Trial {
    pub fn begin(
        challenge: &Challenge,
        attempt: Experiment,
        is_own: bool,
    ) -> Result<Self, ScenarioError> {
        Ok(Self { judge: Judge::begin(challenge, attempt)?, is_own, verdict: None })
    }

    pub fn is_won(&self) -> bool {
        self.verdict.as_ref().is_some_and(Verdict::is_won)
    }

    /// Whether the visitor has changed something since this try began.
    pub fn is_outdated(&self, state: &State) -> bool {
        state.run.timeline.script() != self.judge.attempt()
    }

    /// Starts the try that the controls now describe. Any other change is taken back.
    pub fn renew(&mut self, challenge: &Challenge, state: &mut State) {
        let attempt = challenge.attempt(state.experiment());
        let next = attempt.and_then(|attempt| Self::begin(challenge, attempt, true));
        let is_stray = |next: &Self| next.judge.attempt() == self.judge.attempt();
        let refusal = match next {
            Ok(next) if is_stray(&next) => {
                let words = "That is not one of this challenge's controls, so it was put back.";
                Some(Notice::new(Tone::News, words.to_owned()))
            }
            Ok(next) => {
                *self = next;
                None
            }
            Err(error) => Some(Notice::new(Tone::Error, twinveil_state::text::sentence(&error))),
        };
        state.restart_with(self.judge.attempt().clone());
        state.notice = refusal;
        self.show(challenge);
    }

    /// Does a frame's share of the judging. Returns true when the verdict has just come, which is
    /// not before the visitor has seen the run end.
    pub fn work(&mut self, challenge: &Challenge, state: &State) -> bool {
        if self.verdict.is_some() {
            return false;
        }
        let until = dom::now() + WORK_MS;
        while (0..16).all(|_| self.judge.advance()) {
            if dom::now() > until {
                if !state.run.playing {
                    app::refresh();
                }
                return false;
            }
        }
        if lesson::has_come_to_rest(&state.run) {
            self.verdict = Some(self.judge.verdict(challenge));
            self.show(challenge);
            card::announce_first(".verdict");
        }
        self.verdict.is_some()
    }

    pub fn show(&self, challenge: &Challenge) {
        let mut html = r#"<ul class="goals">"#.to_owned();
        for (index, goal) in challenge.goals.iter().enumerate() {
            let ruling = self.verdict.as_ref().map(|verdict| &verdict.rulings[index]);
            let (standing, measured) = match ruling {
                Some(ruling) => (if ruling.is_met { "met" } else { "missed" }, &*ruling.measured),
                None => ("open", "…"),
            };
            html += &format!(
                r#"<li data-standing="{standing}"><span>{}<span class="unseen">, {standing}.</span> <i>{}</i></span> <b>{}</b></li>"#,
                goal.label,
                escape(&goal.requirement()),
                escape(measured),
            );
        }
        html += "</ul>";
        let (standing, words) = match &self.verdict {
            None if self.is_own => {
                ("open", r#"<p class="watch">Your try is running…</p>"#.to_owned())
            }
            None => (
                "open",
                r#"<p class="watch">Change a control to make your first try.</p>"#.to_owned(),
            ),
            Some(it) if it.is_won() => {
                ("won", card::labelled("verdict done", "You win", &it.words))
            }
            Some(it) => {
                let label = if self.is_own { "Not yet" } else { "If you do nothing" };
                ("lost", card::labelled("verdict", label, &it.words))
            }
        };
        let result = dom::find("#challenge-result");
        result.set_inner_html(&(html + &words));
        result.set("data-value", standing);
        result.flag("data-own", self.is_own);
    }
}
