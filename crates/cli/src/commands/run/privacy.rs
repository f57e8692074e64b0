//! What `twinveil run` says about ε and the insider.

use serde::Serialize;
use twinveil_engine::analysis::{
    self, Budget, NoRecordBudget, RECORD_LIMITS, RecordBudget, RecordGuarantee,
};
use twinveil_engine::monte_carlo::Summary;
use twinveil_engine::{Choice, Scenario};

use crate::output::{Report, count, number};

/// One figure covers the run only if every message spends the same.
pub fn message_budget(scenario: &Scenario) -> Result<Budget, String> {
    let mut claims = Vec::new();
    scenario.for_each_stretch(scenario.iterations, &mut |settings, _| {
        claims.push(analysis::message_claim(settings, scenario.iterations));
    });
    claims.dedup();
    match &claims[..] {
        [only] => only.clone().map_err(|reason| reason.to_string()),
        _ => Err("No single ε: the protection changes in the middle of the run.".to_owned()),
    }
}

pub fn describe_budget(budget: Budget) -> String {
    let [each, all, delta] = [budget.per_message, budget.over_run, budget.delta].map(number);
    format!("ε = {each} per message and {all} over the run, at δ = {delta} (messages only)")
}

pub fn add_insider(report: &mut Report, settings: &Scenario, summary: &Summary) {
    let Some(insider) = summary.insider else { return };
    let target = settings
        .insider_target()
        .map(|node| format!("watches node {}; ", settings.network.name(node)));
    let route = insider.route.map_or("none, as nothing is sent", Choice::id);
    let score = insider.recovery.map(|recovery| {
        format!(
            "; recovery {recovery:.3}, against {:.3} for blind guessing",
            insider.blind_recovery
        )
    });
    report.row(
        "Insider",
        format!("{}route {route}{}", target.unwrap_or_default(), score.unwrap_or_default()),
    );
    if let (Some(trials), Some(accuracy), Some(bound)) =
        (insider.trials, insider.accuracy, insider.epsilon_lower_bound)
    {
        let (percent, trials, bound) = (100.0 * accuracy, count(trials, "trial"), number(bound));
        report.row("Audit", format!("{percent:.1} % right in {trials}, so ε is at least {bound}"));
    }
}

pub fn insider_notes(summary: &Summary) -> Vec<String> {
    let Some(insider) = summary.insider else { return Vec::new() };
    let attack =
        "The insider is ours, not the paper's. A low recovery shows only that this attack failed.";
    let audit = "The audit's bound has 95 % confidence, and takes the mechanism to be Gaussian. It does not \
                 test the clipping, and a low bound may only mean a weak attack.";
    let notes =
        [insider.route.map(|route| route.summary()), Some(attack), insider.trials.map(|_| audit)];
    notes.into_iter().flatten().map(str::to_owned).collect()
}

/// The protection of records over a run, and what it promises.
#[derive(Serialize)]
pub struct Records {
    /// At the last iteration.
    records: Option<Noise>,
    record_budget: Option<RecordBudget>,
    /// Why there is no budget, if the scenario shows any interest in one.
    #[serde(skip)]
    refusal: Option<String>,
    /// How many records a planted picture comes to.
    #[serde(skip)]
    planted: u64,
}

#[derive(Serialize)]
struct Noise {
    clip: f64,
    noise: f64,
    pair_noise: f64,
}

impl Records {
    pub fn new(scenario: &Scenario, budget: Result<RecordBudget, NoRecordBudget>) -> Self {
        let (mut records, mut matters, mut holds_at_times) = (None, false, false);
        scenario.for_each_stretch(scenario.iterations, &mut |settings, _| {
            let set = settings.records;
            records =
                set.clip.map(|clip| Noise { clip, noise: set.noise, pair_noise: set.pair_noise });
            matters |= set != Default::default() || !settings.insider.nodes.is_empty();
            holds_at_times |= NoRecordBudget::of(settings).is_none();
        });
        let refusal = budget.as_ref().err().filter(|_| matters).map(|reason| {
            let when = if holds_at_times { " That is so for part of the run." } else { "" };
            format!("{reason}{when} {}", reason.cure())
        });
        let planted = scenario.planted_iterations(scenario.iterations);
        Self { records, record_budget: budget.ok(), refusal, planted }
    }

    pub fn add_to(&self, report: &mut Report, settings: &Scenario) {
        if let Some(records) = &self.records {
            let [clip, noise, pair] = [records.clip, records.noise, records.pair_noise].map(number);
            report.row("Private records", format!("clip {clip}, noise {noise}, pair noise {pair}"));
        }
        let Some(budget) = &self.record_budget else { return };
        let promise = |guarantee: RecordGuarantee| {
            let (epsilon, odds) = (number(guarantee.epsilon()), 100.0 * guarantee.odds());
            format!("ε = {epsilon}, odds at most {odds:.1} %")
        };
        report.row("Record budget", format!("for one record, at δ = {}", number(budget.delta)));
        if let Some(target) = settings.insider_target().and_then(|node| budget.of_node(node)) {
            report.row("  the target", promise(target));
            if self.planted > 1 {
                let records = count(self.planted, "record");
                report.row(
                    "  its picture",
                    format!("{}, as it is {records}", promise(target.composed(self.planted))),
                );
            }
        }
        report.row("  worst node", promise(budget.worst()));
        report.row("  any coalition", promise(budget.any_coalition()));
    }

    pub fn notes(&self) -> Vec<String> {
        let Some(budget) = &self.record_budget else {
            return self.refusal.iter().cloned().collect();
        };
        let mut notes = vec![
            "Private records are ours, not the paper's. The odds are how often anyone could tell which of two \
             equally likely records was used.".to_owned(),
        ];
        notes.extend(RECORD_LIMITS.map(str::to_owned));
        let ten = number(budget.worst().composed(10).epsilon());
        notes.push(format!("Ten records of the worst node together have ε = {ten}."));
        let bounded =
            "The run has too many changes to work through, so each node's ε is an upper bound.";
        notes.extend((!budget.exact).then(|| bounded.to_owned()));
        notes
    }
}
