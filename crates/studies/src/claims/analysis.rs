//! The claims of the paper's analysis, and its claim of double privacy.

use twinveil_engine::analysis::{Assumptions, mean_step_limit, theory};

use super::{Claim, Finding};
use crate::lab::Outcome;
use crate::settings::{DLMS, Entrant, ORACLE, V1, V2};
use crate::{Lab, Settings, words};

const ITERATIONS: u64 = 800;
const RUNS: u64 = 4;
/// How much larger than the paper's a statistic may be.
const SLACK: f64 = 0.05;
const ASSUMPTION_RULE: &str = "pooled over entries, links and iterations, each version’s is at most the paper’s plus 0.05 in size.";

pub const CLAIMS: &[Claim] = &[
    Claim {
        id: "assumption-1",
        claim: "The key error V is nearly uncorrelated with G⁻¹w",
        paper: "r = 0.183",
        rule: ASSUMPTION_RULE,
        check: |lab, settings| statistic(lab, settings, 0.183, |all| all.estimate_correlation),
    },
    Claim {
        id: "assumption-2",
        claim: "V is nearly uncorrelated with G⁻¹p",
        paper: "r = 0.148",
        rule: ASSUMPTION_RULE,
        check: |lab, settings| statistic(lab, settings, 0.148, |all| all.gradient_correlation),
    },
    Claim {
        id: "assumption-mean",
        claim: "The mean of V is near zero",
        paper: "0.057",
        rule: ASSUMPTION_RULE,
        check: |lab, settings| statistic(lab, settings, 0.057, |all| all.mean_key_error),
    },
    Claim {
        id: "error-bound",
        claim: "A wrong key moves an estimate by no more than the bound",
        paper: "Equation (13)",
        rule: "no node exceeds it in any iteration, with the factor ‖φ‖ kept.",
        check: error_bound,
    },
    Claim {
        id: "step-size",
        claim: "A step below 2/σᵤ² makes the mean converge",
        paper: "Equation (25)",
        rule: "the paper’s mean recursion has a spectral radius below 1 at 95% of the limit. The \
               paper claims nothing of the MSD there; we give it for context.",
        check: step_size,
    },
    Claim {
        id: "both-secrets",
        claim: "An eavesdropper needs both the noise and the key",
        paper: "Stated in the introduction",
        rule: "with either secret alone, her reading of the oracle’s messages has a similarity \
               below 0.5.",
        check: needs_both,
    },
];

fn audits<'a>(lab: &'a Lab, settings: Settings) -> [(Entrant, Outcome<'a>); 2] {
    [V2, V1].map(|entrant| (entrant, lab.audit(entrant.scenario(settings, ITERATIONS, RUNS))))
}

/// Judges each version by `judge`, which gives whether it passes and what was measured.
fn judge_versions(
    lab: &Lab,
    settings: Settings,
    judge: impl Fn(&Outcome) -> Option<(bool, String)>,
) -> Finding {
    let versions = audits(lab, settings);
    let verdicts = versions.iter().map(|(entrant, outcome)| {
        let (passes, text) = judge(outcome).unwrap_or((false, "not defined".to_owned()));
        let until = if outcome.summary.diverged { ", until it diverges" } else { "" };
        (passes, format!("{}: {text}{until}.", entrant.name))
    });
    let (parts, texts): (Vec<_>, Vec<_>) = verdicts.unzip();
    Finding::new(&[&versions[0].1, &versions[1].1], &parts, texts.join(" "))
}

fn statistic(
    lab: &Lab,
    settings: Settings,
    paper: f64,
    pick: fn(Assumptions) -> Option<f64>,
) -> Finding {
    judge_versions(lab, settings, |outcome| {
        let value = pick(outcome.runs.key_audit()?.assumptions())?;
        Some((value.abs() <= paper + SLACK, words::fixed(value, 3)))
    })
}

fn error_bound(lab: &Lab, settings: Settings) -> Finding {
    judge_versions(lab, settings, |outcome| {
        let audit = outcome.runs.key_audit()?;
        let share = words::fixed(100.0 * audit.worst_ratio, 0);
        Some((
            audit.worst_ratio <= 1.0,
            format!("at most {share}% of the bound in {} checks", audit.checks),
        ))
    })
}

fn step_size(lab: &Lab, settings: Settings) -> Finding {
    let [v2, dlms] = [V2, DLMS].map(|entrant| {
        let mut scenario = entrant.scenario(settings, ITERATIONS, RUNS);
        scenario.algorithm.step_size = 0.95 * mean_step_limit(&scenario).unwrap_or_default();
        lab.measure(scenario)
    });
    let radius = theory(&v2.scenario).map_or(f64::INFINITY, |theory| theory.spectral_radius);
    let measured = format!(
        "Radius {} at a step of {}. The MSD there: Version 2 {}; DLMS {}.",
        words::fixed(radius, 2),
        words::short(v2.scenario.algorithm.step_size),
        words::level(v2.level()),
        words::level(dlms.level())
    );
    Finding::new(&[&v2, &dlms], &[radius < 1.0], measured)
}

/// Against the oracle, which learns under both settings and sends the same messages as the others.
fn needs_both(lab: &Lab, settings: Settings) -> Finding {
    let outcomes = [(true, false), (false, true), (true, true)].map(|secrets| {
        let mut scenario = ORACLE.scenario(settings, ITERATIONS, RUNS);
        (scenario.eavesdropper.knows_mask, scenario.eavesdropper.knows_key) = secrets;
        lab.measure(scenario)
    });
    let seen = outcomes.each_ref().map(|each| each.summary.eavesdropper.similarity.unwrap_or(0.0));
    let [mask, key, both] = seen.map(|similarity| words::fixed(similarity, 2));
    let measured = format!(
        "Similarity {mask} with the noise alone, {key} with the key alone, {both} with both."
    );
    Finding::new(&outcomes.each_ref(), &[seen[0] < 0.5 && seen[1] < 0.5], measured)
}
