//! The eavesdroppers of the privacy table, who want the secret.

use twinveil_engine::Scenario;
use twinveil_engine::eavesdropper::Strategy;
use twinveil_engine::likeness::Likeness;

use super::{ITERATIONS, RUNS};
use crate::experiments::scheme::Scheme;
use crate::lab::Outcome;
use crate::model::{Cell, Tone};
use crate::words;

/// One run's similarity scatters by 1/√L even when nothing leaks, and averaging over time does
/// not narrow that. Telling no leak from a small one takes more runs.
const SEALED_AVERAGING_RUNS: u64 = 100;

pub struct Eve {
    pub name: &'static str,
    pub holds: &'static str,
    strategy: Strategy,
    knows_mask: bool,
    knows_key: bool,
}

const OUTSIDER: Eve = Eve {
    name: "Reads",
    holds: "outsider",
    strategy: Strategy::Read,
    knows_mask: false,
    knows_key: false,
};
pub const EVES: [Eve; 7] = [
    OUTSIDER,
    Eve { name: "Averages", strategy: Strategy::Average, ..OUTSIDER },
    Eve { name: "Uses raw data", strategy: Strategy::OwnLms, ..OUTSIDER },
    Eve { holds: "has the key", knows_key: true, ..OUTSIDER },
    Eve { holds: "has the mask", knows_mask: true, ..OUTSIDER },
    Eve {
        name: "Rebuilds key",
        holds: "has the mask",
        strategy: Strategy::RebuildKey,
        knows_mask: true,
        knows_key: false,
    },
    Eve { holds: "has both", knows_mask: true, knows_key: true, ..OUTSIDER },
];

impl Eve {
    pub fn is_outsider(&self) -> bool {
        !self.knows_mask && !self.knows_key
    }

    /// Her scenario against a scheme, or why there is none.
    pub fn against(&self, scheme: Scheme) -> Result<Scenario, &'static str> {
        let is_sealed = scheme.on_the_wire() == Scheme::Sealed;
        let is_delicate = is_sealed && self.strategy == Strategy::Average;
        let mut scenario =
            scheme.scenario(ITERATIONS, if is_delicate { SEALED_AVERAGING_RUNS } else { RUNS });
        let has_seed = scenario.is_masked() && scenario.mask.shared;
        let eve = &mut scenario.eavesdropper;
        (eve.strategy, eve.knows_mask, eve.knows_key) =
            (self.strategy, self.knows_mask && has_seed, self.knows_key);
        let is_blocked = scenario.eavesdropper_obstacle().is_some();
        match self.strategy {
            Strategy::OwnLms if is_blocked => Err("none is sent"),
            Strategy::RebuildKey if is_sealed => Err("under a pad"),
            _ if (is_blocked || self.knows_key) && !scenario.profile().keyed => Err("no key"),
            Strategy::Read if self.knows_mask && !has_seed => Err("no shared mask"),
            _ => Ok(scenario),
        }
    }
}

pub fn cell(outcome: &Outcome) -> Cell {
    let Some(similarity) = outcome.summary.eavesdropper.similarity else {
        return Cell::new(words::level(outcome.level())).opens(&outcome.scenario);
    };
    let grade = Likeness::of(similarity);
    let tone = match grade {
        Likeness::Static => Tone::Good,
        Likeness::Trace | Likeness::Part => Tone::Mixed,
        Likeness::Much | Likeness::Secret => Tone::Bad,
    };
    Cell::new(words::fixed(similarity, 2)).detail(grade.words()).tone(tone).opens(&outcome.scenario)
}

pub fn note() -> String {
    let grade = |grade: &Likeness| format!("“{}” from {}", grade.words(), grade.least());
    let grades: Vec<_> = Likeness::ALL[1..].iter().map(grade).collect();
    format!(
        "Eve’s numbers are similarities: the cosine between her estimate and the secret, over the \
         last quarter of {ITERATIONS} iterations and {RUNS} runs ({SEALED_AVERAGING_RUNS} where \
         she averages sealed messages). We call it {}. She taps one link, and an Eve who averages \
         keeps gaining after the run ends.",
        words::list(&grades)
    )
}
