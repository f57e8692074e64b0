//! What each eavesdropper recovers from each scheme.

use serde_json::json;
use twinveil_engine::Scenario;
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::eavesdropper::Strategy;

use crate::lab::Outcome;
use crate::model::{Body, Cell, Records, Report, Table, Tone};
use crate::settings::{DLMS, V2};
use crate::{Lab, Settings, words};

const ITERATIONS: u64 = 800;
const RUNS: u64 = 10;
/// One run's similarity scatters by 1/√L even when nothing leaks, and averaging over time does
/// not narrow that. Telling no leak from a small one takes more runs.
const SEALED_AVERAGING_RUNS: u64 = 100;
/// The least similarity that earns each description.
const GRADES: [(f64, &str, Tone); 3] =
    [(0.9, "the secret", Tone::Bad), (0.5, "much of it", Tone::Bad), (0.1, "a trace", Tone::Mixed)];

#[derive(Clone, Copy, PartialEq)]
pub enum Scheme {
    Plain,
    ClassicNoise,
    MaskOnly,
    KeyOnly,
    DoublePrivate,
    Sealed,
}

impl Scheme {
    const ALL: [Self; 6] = [
        Self::Plain,
        Self::ClassicNoise,
        Self::MaskOnly,
        Self::KeyOnly,
        Self::DoublePrivate,
        Self::Sealed,
    ];

    pub fn name(self) -> &'static str {
        ["Plain", "Classic noise", "Mask only", "Key only", "Double-private", "Sealed"]
            [self as usize]
    }

    pub fn scenario(self, iterations: u64, runs: u64) -> Scenario {
        let is_keyed = matches!(self, Self::KeyOnly | Self::DoublePrivate | Self::Sealed);
        let mut scenario =
            if is_keyed { V2 } else { DLMS }.scenario(Settings::Working, iterations, runs);
        scenario.mask.enabled = !matches!(self, Self::Plain | Self::KeyOnly);
        match self {
            Self::ClassicNoise => (scenario.mask.shared, scenario.mask.std) = (false, 1.0),
            Self::Sealed => scenario.algorithm.kind = Algorithm::Sealed,
            _ => {}
        }
        scenario
    }
}

struct Eve {
    name: &'static str,
    holds: &'static str,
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
const EVES: [Eve; 7] = [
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
    /// Her scenario against a scheme, or why there is none.
    fn against(&self, scheme: Scheme) -> Result<Scenario, &'static str> {
        let is_delicate = scheme == Scheme::Sealed && self.strategy == Strategy::Average;
        let mut scenario =
            scheme.scenario(ITERATIONS, if is_delicate { SEALED_AVERAGING_RUNS } else { RUNS });
        let has_seed = scenario.is_masked() && scenario.mask.shared;
        let eve = &mut scenario.eavesdropper;
        (eve.strategy, eve.knows_mask, eve.knows_key) =
            (self.strategy, self.knows_mask && has_seed, self.knows_key);
        let is_blocked = scenario.eavesdropper_obstacle().is_some();
        match self.strategy {
            Strategy::OwnLms if is_blocked => Err("none is sent"),
            Strategy::RebuildKey if scheme == Scheme::Sealed => Err("under a pad"),
            _ if (is_blocked || self.knows_key) && !scenario.profile().keyed => Err("no key"),
            Strategy::Read if self.knows_mask && !has_seed => Err("no shared mask"),
            _ => Ok(scenario),
        }
    }
}

pub fn report(lab: &Lab) -> Report {
    let mut records = Records::new(&[
        "scheme",
        "eavesdropper",
        "network_msd_db",
        "similarity",
        "eavesdropper_msd_db",
        "scenario",
    ]);
    let (mut rows, mut leaks, mut is_pending) = (Vec::new(), Vec::new(), false);
    for scheme in Scheme::ALL {
        let network = lab.measure(scheme.scenario(ITERATIONS, RUNS));
        let mut cells =
            vec![Cell::new(scheme.name()).detail(format!("MSD {}", words::level(network.level())))];
        let mut worst = f64::NEG_INFINITY;
        for eve in &EVES {
            let outcome = match eve.against(scheme) {
                Ok(scenario) => lab.measure(scenario),
                Err(reason) => {
                    cells.push(Cell::new("–").detail(reason).tone(Tone::Muted));
                    continue;
                }
            };
            let seen = outcome.summary.eavesdropper;
            is_pending |= outcome.is_pending();
            if !eve.knows_mask && !eve.knows_key {
                worst = worst.max(seen.similarity.unwrap_or(worst));
            }
            cells.push(cell(&outcome));
            records.push([
                json!(scheme.name()),
                json!(format!("{}, {}", eve.name, eve.holds)),
                json!(outcome.level().db()),
                json!(seen.similarity),
                json!(seen.steady_state_msd_db),
                Records::scenario(&outcome.scenario),
            ]);
        }
        rows.push(cells);
        leaks.push((scheme, worst));
    }

    let mut report = Report::new("Who learns the secret", Body::Records(records));
    let eves = EVES.iter().map(|eve| Cell::new(eve.name).detail(eve.holds));
    let columns = [Cell::new("Scheme")].into_iter().chain(eves).collect();
    report.table = Some(Table { name: "What Eve recovers".to_owned(), columns, rows });
    report.notes = notes();
    if !is_pending {
        (report.title, report.finding) = conclusion(&leaks);
    }
    report
}

fn cell(outcome: &Outcome) -> Cell {
    let Some(similarity) = outcome.summary.eavesdropper.similarity else {
        return Cell::new(words::level(outcome.level())).opens(&outcome.scenario);
    };
    let grade = GRADES.into_iter().find(|(least, ..)| similarity >= *least);
    let (_, description, tone) = grade.unwrap_or((0.0, "static", Tone::Good));
    Cell::new(words::fixed(similarity, 2)).detail(description).tone(tone).opens(&outcome.scenario)
}

/// From each scheme's highest similarity against an outsider.
fn conclusion(leaks: &[(Scheme, f64)]) -> (String, String) {
    let safe = leaks.iter().filter(|(_, similarity)| *similarity < GRADES[1].0);
    let safe: Vec<_> = safe.map(|(scheme, _)| scheme.name().to_lowercase()).collect();
    let title = match safe.len() {
        0 => "Every scheme leaks to some outsider".to_owned(),
        1 => format!("Only the {} scheme holds against every outsider", safe[0]),
        _ => format!("The {} schemes hold against every outsider", words::list(&safe)),
    };
    let each = |(scheme, similarity): &(Scheme, f64)| {
        format!("{} {}", scheme.name().to_lowercase(), words::fixed(*similarity, 2))
    };
    let each = leaks.iter().map(each).collect::<Vec<_>>().join(", ");
    (
        title,
        format!(
            "The highest similarity that an outsider, who has neither mask nor key, reaches: {each}."
        ),
    )
}

fn notes() -> Vec<String> {
    let grades = GRADES.map(|(least, description, _)| format!("“{description}” from {least}"));
    let deviation = |scheme: Scheme| words::short(scheme.scenario(1, 1).mask.std);
    vec![
        format!(
            "Each number is a similarity: the cosine between Eve’s estimate and the secret, over \
             the last quarter of {ITERATIONS} iterations and {RUNS} runs ({SEALED_AVERAGING_RUNS} \
             where she averages sealed messages). We call it {}. She taps one link, and an Eve \
             who averages keeps gaining after the run ends.",
            words::list(&grades)
        ),
        format!(
            "Working settings. The first three schemes are DLMS, and the next two Version 2. \
             Classic noise has deviation {} and stays in the message; the mask has deviation {} \
             and neighbours subtract it.",
            deviation(Scheme::ClassicNoise),
            deviation(Scheme::MaskOnly)
        ),
        format!("Sealed. {}", Algorithm::Sealed.profile().caveat.unwrap_or_default()),
    ]
}
