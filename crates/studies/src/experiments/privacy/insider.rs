//! The insiders of the privacy table, who know the secret and want a neighbour's record.

use twinveil_engine::Scenario;
use twinveil_engine::insider::{Route, blind_recovery};
use twinveil_engine::likeness::Likeness;

use super::{ITERATIONS, RUNS};
use crate::experiments::scheme::{Scheme, with_insider};
use crate::lab::Outcome;
use crate::model::{Cell, Tone};
use crate::words;

/// A recovery this close to that of a blind guess is no use to her.
const NEAR_BLIND: f64 = 0.05;

pub struct Insider {
    pub name: &'static str,
    /// Whether the nodes keep their raw data to themselves, whatever the scheme says.
    stops_sharing: bool,
}

/// The first meets each scheme as it stands.
pub const INSIDERS: [Insider; 2] = [
    Insider { name: "Insider", stops_sharing: false },
    Insider { name: "Insider, no raw data", stops_sharing: true },
];

impl Insider {
    pub fn against(&self, scheme: Scheme) -> Scenario {
        let mut scenario = with_insider(scheme.scenario(ITERATIONS, RUNS));
        if self.stops_sharing && scenario.shares_data() {
            scenario.algorithm.share_data = false;
        }
        scenario
    }
}

/// The recovery of a blind guess.
pub fn blind() -> f64 {
    blind_recovery(Scenario::default().signal.length)
}

pub fn is_guessing(recovery: f64) -> bool {
    recovery < blind() + NEAR_BLIND
}

pub fn cell(outcome: &Outcome) -> Cell {
    let seen = outcome.summary.insider.and_then(|seen| seen.recovery.zip(seen.route));
    let Some((recovery, route)) = seen else {
        return Cell::new(words::level(outcome.level())).opens(&outcome.scenario);
    };
    let (grade, tone) = match Likeness::of(recovery) {
        _ if is_guessing(recovery) => ("near blind", Tone::Good),
        Likeness::Secret => ("the record", Tone::Bad),
        Likeness::Much => (Likeness::Much.words(), Tone::Bad),
        Likeness::Part => (Likeness::Part.words(), Tone::Mixed),
        Likeness::Trace | Likeness::Static => ("a trace", Tone::Mixed),
    };
    let route = match route {
        Route::SharedData => "raw data",
        Route::Hint => "the hint",
        _ => "differences",
    };
    let detail = format!("{grade},\nby {route}");
    Cell::new(words::fixed(recovery, 2)).detail(detail).tone(tone).opens(&outcome.scenario)
}

pub fn note() -> String {
    format!(
        "The insider is ours; the paper claims nothing against her. She is node 1, follows the \
         protocol, and wants node 0’s record: the regressor that it measures with. Her numbers \
         are recoveries: the mean size of the cosine between her guess and that record, where a \
         blind guess gets {}. She reads raw data if any is sent, or else Version 2’s hint, or else \
         the differences between one message and the next. In the last column no scheme shares raw \
         data. She guesses each record once: if one is used again and again, she can pool her guesses \
         and do far better. A low recovery shows only that this attack failed.",
        words::fixed(blind(), 2)
    )
}
