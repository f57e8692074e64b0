//! What `twinveil run` says about ε.

use serde::Serialize;
use twinveil_engine::analysis::{
    MessageBudget, NoRecordBudget, RECORD_LIMITS, RecordBudget, RecordGuarantee,
};
use twinveil_engine::{Experiment, Scenario};

use crate::output::{Report, count, number};

pub fn describe_budget(MessageBudget { budget, messages, senders, .. }: MessageBudget) -> String {
    let [each, all, delta] = [budget.per_message, budget.over_run, budget.delta].map(number);
    let (messages, senders) = (count(messages, "message"), count(senders as u64, "sender"));
    format!(
        "ε = {each} per message and {all} over the run, at δ = {delta} (messages only: {messages} \
         from {senders}, heard without the seed)"
    )
}

/// The protection of records over a run, and what it promises.
#[derive(Serialize)]
pub struct Records {
    /// At the last iteration.
    records: Option<Noise>,
    record_budget: Option<Promises>,
    /// Why there is no budget, if the scenario shows any interest in one.
    #[serde(skip)]
    refusal: Option<String>,
}

#[derive(Serialize)]
struct Promises {
    #[serde(flatten)]
    each_record: RecordBudget,
    /// For all the uses of a planted picture together.
    epsilon_picture: Option<f64>,
    picture_uses: Option<u64>,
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
        let record_budget = budget.ok().map(|each_record| {
            let picture = each_record.of_picture(scenario, scenario.iterations);
            let epsilon_picture = picture.map(|picture| picture.guarantee.epsilon());
            Promises {
                each_record,
                epsilon_picture,
                picture_uses: picture.map(|picture| picture.uses),
            }
        });
        Self { records, record_budget, refusal }
    }

    pub fn add_to(&self, report: &mut Report, settings: &Scenario) {
        if let Some(records) = &self.records {
            let [clip, noise, pair] = [records.clip, records.noise, records.pair_noise].map(number);
            report.row("Private records", format!("clip {clip}, noise {noise}, pair noise {pair}"));
        }
        let Some(promises) = &self.record_budget else { return };
        if let Some((epsilon, uses)) = promises.epsilon_picture.zip(promises.picture_uses) {
            let (epsilon, uses) = (number(epsilon), count(uses, "record"));
            report
                .row("Planted picture", format!("ε = {epsilon} for all its uses, as it is {uses}"));
        }
        let promise = |guarantee: RecordGuarantee| {
            let (odds, allowed) = (percent(guarantee.odds()), percent(guarantee.odds_allowed()));
            let epsilon = number(guarantee.epsilon());
            format!("ε = {epsilon}, odds at most {odds} under this noise; ε alone allows {allowed}")
        };
        let budget = &promises.each_record;
        report.row("Record budget", format!("for one record, at δ = {}", number(budget.delta)));
        if let Some(target) = settings.insider_target().and_then(|node| budget.of_node(node)) {
            report.row("  the target", promise(target));
        }
        report.row("  worst node", promise(budget.worst()));
        report.row("  any coalition", promise(budget.any_coalition()));
    }

    pub fn notes(&self, experiment: &Experiment) -> Vec<String> {
        let Some(Promises { each_record: budget, .. }) = &self.record_budget else {
            return self.refusal.iter().cloned().collect();
        };
        let mut notes = vec![
            "Private records are ours, not the paper's. The odds are how often anyone could tell which of two \
             equally likely records was used. They belong to this Gaussian noise, and do not follow from ε. \
             δ is a slack added to the promise, and not the chance that it fails.".to_owned(),
        ];
        let visit = "In a town a record is one visit. ε hides neither a home nor a habit that fills many \
                     records. Places are independent here, while the steps of a real walk are not.";
        notes.extend(experiment.map().map(|_| visit.to_owned()));
        notes.extend(RECORD_LIMITS.map(str::to_owned));
        let ten = number(budget.worst().composed(10).epsilon());
        notes.push(format!("Ten records of the worst node together have ε = {ten}."));
        let bounded =
            "The run has too many changes to work through, so each node's ε is an upper bound.";
        notes.extend((!budget.exact).then(|| bounded.to_owned()));
        notes
    }
}

/// Rounded up, since it is an upper limit.
fn percent(share: f64) -> String {
    format!("{:.1} %", (1000.0 * share).ceil() / 10.0)
}
