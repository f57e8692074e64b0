//! The scorecard: each claim of the paper, measured under both settings and judged by a rule.

mod analysis;
mod simulations;

use serde_json::json;
use twinveil_engine::Scenario;

use crate::lab::{LEARNED_DB, Outcome};
use crate::model::{Body, Cell, Records, Report, Table, Tone};
use crate::{Lab, Settings, words};

/// Something that the paper says, and how we test it.
pub struct Claim {
    /// Its name in JSON and CSV.
    pub id: &'static str,
    /// The claim in our words.
    pub claim: &'static str,
    /// What the paper reports.
    pub paper: &'static str,
    /// What must be measured for it to hold.
    pub rule: &'static str,
    check: fn(&Lab, Settings) -> Finding,
}

/// A claim under one of the settings.
pub struct Finding {
    /// The evidence in words; empty while the verdict is pending.
    pub measured: String,
    /// What the rule makes of it.
    pub verdict: Verdict,
    /// The scenario that shows it best.
    pub scenario: Scenario,
}

/// How a claim fares under its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Every part passes.
    Holds,
    /// Some of the algorithms that it speaks of pass.
    HoldsInPart,
    /// No part passes under our reading.
    NotReproduced,
    /// Some of its scenarios have no run yet.
    Pending,
}

impl Verdict {
    /// As it stands in JSON and CSV.
    pub fn words(self) -> &'static str {
        ["holds", "holds in part", "not reproduced", "pending"][self as usize]
    }

    /// From whether each part of a claim passes its rule.
    fn of(parts: &[bool]) -> Self {
        match parts.iter().filter(|&&passes| passes).count() {
            0 => Self::NotReproduced,
            passed if passed == parts.len() => Self::Holds,
            _ => Self::HoldsInPart,
        }
    }
}

impl Finding {
    /// The first of the `evidence` gives the scenario.
    fn new(evidence: &[&Outcome], parts: &[bool], measured: String) -> Self {
        let scenario = evidence[0].scenario.clone();
        if evidence.iter().any(|outcome| outcome.is_pending()) {
            return Self { measured: String::new(), verdict: Verdict::Pending, scenario };
        }
        Self { measured: words::capitalised(&measured), verdict: Verdict::of(parts), scenario }
    }

    fn cell(&self) -> Cell {
        let tones = [Tone::Good, Tone::Mixed, Tone::Bad, Tone::Muted];
        let verdict = Cell::new(words::capitalised(self.verdict.words()));
        // One sentence to a line.
        verdict
            .detail(self.measured.replace(". ", ".\n"))
            .tone(tones[self.verdict as usize])
            .opens(&self.scenario)
    }
}

/// Every claim, with its findings in the order of [`Settings::ALL`].
pub fn scorecard(lab: &Lab) -> Vec<(&'static Claim, [Finding; 2])> {
    let claims = simulations::CLAIMS.iter().chain(analysis::CLAIMS);
    claims
        .map(|claim| (claim, Settings::ALL.map(|settings| (claim.check)(lab, settings))))
        .collect()
}

pub(crate) fn report(lab: &Lab) -> Report {
    let card = scorecard(lab);
    let mut records = Records::new(&[
        "id",
        "claim",
        "paper",
        "rule",
        "measured",
        "verdict",
        "scenario",
        "working_measured",
        "working_verdict",
        "working_scenario",
    ]);
    let mut rows = Vec::new();
    for (claim, findings) in &card {
        let stated = [claim.id, claim.claim, claim.paper, claim.rule].map(|text| json!(text));
        let found = findings.iter().flat_map(|each| {
            [json!(each.measured), json!(each.verdict.words()), Records::scenario(&each.scenario)]
        });
        records.push(stated.into_iter().chain(found).collect::<Vec<_>>());
        let heading = Cell::new(claim.claim).detail(format!("Rule: {}", claim.rule));
        rows.push(vec![heading, Cell::new(claim.paper), findings[0].cell(), findings[1].cell()]);
    }

    let mut report = Report::new("Each claim, measured", Body::Records(records));
    let columns = ["Claim", "In the paper", "With the paper’s numbers", "With quiet links"];
    report.table = Some(Table::new("Scorecard", &columns, rows));
    report.notes.push(format!(
        "The rules are ours. A claim about several algorithms holds in part if some of them pass. \
         To learn is to end at least {LEARNED_DB} dB below the starting MSD. “Not reproduced” \
         speaks of our reading, on our network: the authors’ code may differ in ways that the text \
         does not show."
    ));
    report.notes.push(
        "The verdicts concern the paper’s own algorithms, so our one-bit hint has no part in \
         them. Nor has the insider, as the paper claims nothing against her."
            .to_owned(),
    );
    let count = |settings: Settings, verdict| {
        card.iter().filter(|(_, findings)| findings[settings as usize].verdict == verdict).count()
    };
    if Settings::ALL.iter().all(|&settings| count(settings, Verdict::Pending) == 0) {
        let [paper, working] = Settings::ALL.map(|settings| count(settings, Verdict::Holds));
        report.title = format!(
            "Of {} claims, {paper} hold in full with the paper’s numbers and {working} with quiet links",
            card.len()
        );
        let rest = Settings::ALL.map(|settings| {
            let [part, none] =
                [Verdict::HoldsInPart, Verdict::NotReproduced].map(|each| count(settings, each));
            format!(
                "With {}, {part} more hold in part and we could not reproduce {none}.",
                settings.label()
            )
        });
        report.finding = rest.join(" ");
    }
    report
}

#[cfg(test)]
mod tests {
    use super::Verdict;

    #[test]
    fn a_verdict_says_whether_all_some_or_none_of_the_parts_pass() {
        let verdicts =
            [[true, true], [false, true], [false, false]].map(|parts| Verdict::of(&parts));
        assert_eq!(verdicts, [Verdict::Holds, Verdict::HoldsInPart, Verdict::NotReproduced]);
    }
}
