//! The audit as the page shows it: the ε that was claimed, and the ε that her score proves.
//!
//! The claim is the promise as it stood when the audit began. It stays there if the noise is then
//! turned down, as it would under a real bug, so that her curve can cross it.

use twinveil_engine::Scenario;
use twinveil_engine::analysis::{RecordGuarantee, any_coalition_guarantee};
use twinveil_engine::insider::AuditTally;

use super::{audit_beginning, latest, so_far};
use crate::{State, text};

/// Each point of the curve takes a search, so it has about this many.
const POINTS: u64 = 60;
/// A planted bug multiplies both noises by this.
const BUG: f64 = 0.5;

pub struct Audit {
    /// The iteration at which it began.
    start: u64,
    /// The settings then.
    claimed: Scenario,
    /// Since the settings last changed.
    pub score: AuditTally,
    /// The least ε that explains her score, by a limit that holds at every moment together.
    pub bound: f64,
    /// There is none if the audit began without noise.
    pub claim: Option<RecordGuarantee>,
    /// There is less noise now than the claim assumes.
    pub is_weakened: bool,
}

impl Audit {
    /// The one that is running at the cursor.
    pub fn of(state: &State) -> Option<Self> {
        let score = state.run.timeline.main().simulation().insider()?.audit?;
        let (start, claimed) = audit_beginning(so_far(state).scenario())?;
        let (then, now) = (claimed.records, state.settings().records);
        let claim = if then.pair_noise > 0.0 {
            latest(state).and_then(|budgets| budgets.what_if.claimed)
        } else {
            any_coalition_guarantee(&claimed, 1).ok()
        };
        Some(Self {
            start,
            score,
            bound: score.anytime_epsilon_bound(claimed.mask.delta),
            claim,
            is_weakened: now.noise < then.noise || now.pair_noise < then.pair_noise,
            claimed,
        })
    }

    /// Whether her score proves more than was claimed.
    pub fn is_caught(&self) -> bool {
        self.claim.is_some_and(|claim| self.bound > claim.epsilon())
    }

    /// Rounds played since it began.
    pub fn rounds(&self, state: &State) -> u64 {
        state.run.timeline.main().simulation().iteration().saturating_sub(self.start)
    }

    /// Rounds, and the ε proved by then. Her score starts again at each change of settings, where
    /// a NaN breaks the curve.
    pub fn curve(&self, state: &State) -> Vec<(f64, f64)> {
        let (timeline, rounds) = (&state.run.timeline, self.rounds(state));
        // At whole multiples of a power of two, earlier points hold still as the run goes on.
        let stride = (rounds / POINTS).next_power_of_two();
        let proved = |score: AuditTally| score.anytime_epsilon_bound(self.claimed.mask.delta);
        let (mut curve, mut began) = (vec![(0.0, 0.0)], 0);
        for round in (0..rounds).step_by(stride as usize).skip(1).chain([rounds]) {
            let Some(point) = timeline.main().history().at(self.start + round) else { continue };
            let (round, score) = match point.audit {
                Some(score) if round < rounds => {
                    (point.iteration.saturating_sub(self.start), score)
                }
                _ if round < rounds => continue,
                _ => (rounds, self.score),
            };
            let since = round.saturating_sub(score.trials);
            if std::mem::replace(&mut began, since) != since {
                let ended = timeline.main().history().at(self.start + since);
                let ended = ended.and_then(|point| point.audit).map_or(f64::NAN, proved);
                curve.extend([ended, f64::NAN, 0.0].map(|level| (since as f64, level)));
            }
            curve.push((round as f64, proved(score)));
        }
        curve
    }

    /// What the chart shows, in a sentence.
    pub fn finding(&self) -> String {
        let bound = text::fixed(self.bound, 2);
        let claim = self.claim.map(|claim| {
            let side = if self.is_caught() { "above" } else { "within" };
            format!(", which is {side} the claimed {}", text::short(claim.epsilon()))
        });
        let claim = claim.unwrap_or_default();
        format!("Her score proves that a record's ε is at least {bound}{claim}.")
    }
}

/// Halves the noise from now on, or puts back the noise that was claimed.
pub fn switch_bug(state: &mut State) {
    let Some(audit) = Audit::of(state) else { return };
    let (claimed, factor) = (audit.claimed.records, if audit.is_weakened { 1.0 } else { BUG });
    state.run.playing |= state.edit(|settings| {
        settings.records.noise = factor * claimed.noise;
        settings.records.pair_noise = factor * claimed.pair_noise;
    });
}
