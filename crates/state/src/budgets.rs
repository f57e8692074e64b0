//! Each node's ε, as a worker has found it. It can take seconds, so the page never works it out.

use serde::{Deserialize, Serialize};
use twinveil_engine::analysis::{RecordBudget, RecordGuarantee, record_budget};
use twinveil_engine::network::Graph;
use twinveil_engine::{Experiment, Scenario, ScenarioError};

/// Trying each neighbour in turn takes up to N³ multiplications apiece, and gets this many in all.
const MOST_WORK: f64 = 1e9;

#[derive(Clone, Debug)]
pub struct Budgets {
    /// The run that they are for, with the changes made so far.
    pub experiment: Experiment,
    /// The largest since the run began: the promise.
    pub run: RecordBudget,
    pub what_if: WhatIf,
}

/// The promises of runs that differ from this one.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WhatIf {
    /// Had the present settings held throughout.
    pub present: RecordBudget,
    /// Had the settings stayed as they were when the audit began.
    pub claimed: Option<RecordGuarantee>,
    /// Had just one of the target's neighbours been curious: the one who would learn most.
    pub worst_neighbour: Option<(usize, RecordGuarantee)>,
}

impl Budgets {
    /// The slow part: [`Self::run`] and [`Self::what_if`].
    pub fn work_out(scenario: &Scenario) -> Result<(RecordBudget, WhatIf), ScenarioError> {
        let budget = |scenario: &Scenario| {
            record_budget(scenario, u64::MAX)
                .map_err(|reason| ScenarioError::invalid("the run", reason.to_string()))
        };
        let (run, now) = (budget(scenario)?, scenario.settings_at(u64::MAX - 1)?);
        let unchanged = |settings: &Scenario| {
            if scenario.changes.is_empty() { Ok(run.clone()) } else { budget(settings) }
        };
        let claim = |(_, then)| Some(guarantee(&then, &unchanged(&then).ok()?));
        let what_if = WhatIf {
            present: unchanged(&now)?,
            claimed: audit_beginning(scenario).and_then(claim),
            worst_neighbour: worst_neighbour(scenario, &now),
        };
        Ok((run, what_if))
    }
}

/// The promise for the target, or for the most exposed node if nobody is watched. A node that was
/// once curious has only the one that holds against any coalition.
pub fn guarantee(settings: &Scenario, budget: &RecordBudget) -> RecordGuarantee {
    match settings.insider_target() {
        Some(target) => budget.of_node(target).unwrap_or(budget.any_coalition()),
        None => budget.worst(),
    }
}

/// The iteration at which the audit that ends a run began, and the settings then. Other listeners
/// or another target make another audit, as they have another promise.
pub fn audit_beginning(run: &Scenario) -> Option<(u64, Scenario)> {
    let is_new_audit = |path: &String| path.starts_with("insider.");
    let last = run.changes.iter().rfind(|change| change.set.keys().any(is_new_audit));
    let start = last.map_or(0, |change| change.at);
    run.settings_at(start).ok().filter(|then| then.insider.audit).map(|then| (start, then))
}

fn worst_neighbour(run: &Scenario, now: &Scenario) -> Option<(usize, RecordGuarantee)> {
    let target = now.insider_target().filter(|_| now.records.pair_noise > 0.0)?;
    let graph = Graph::new(&now.network, now.network.weights);
    let (neighbours, nodes) = (graph.incoming(target), graph.nodes() as f64);
    let solves = neighbours.len() * (1 + run.changes.len());
    if solves as f64 * nodes * nodes * nodes > MOST_WORK {
        return None;
    }
    let mut other = run.clone();
    other.insider.target = Some(target);
    for change in &mut other.changes {
        change.set.retain(|path, _| !path.starts_with("insider."));
    }
    let against = |neighbour| {
        other.insider.nodes = vec![neighbour];
        Some((neighbour, record_budget(&other, u64::MAX).ok()?.of_node(target)?))
    };
    let all = neighbours.iter().map(|link| link.sender).filter_map(against);
    all.max_by(|a, b| a.1.ratio.total_cmp(&b.1.ratio))
}
