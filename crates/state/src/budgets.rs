//! Each node's ε, as a worker has found it. It can take seconds, so the page never works it out.

use twinveil_engine::analysis::RecordBudget;
use twinveil_engine::{Experiment, Scenario, ScenarioError, analysis};

#[derive(Clone, Debug)]
pub struct Budgets {
    /// The run that they are for, with the changes made so far.
    pub experiment: Experiment,
    /// The largest since the run began: the promise.
    pub run: RecordBudget,
    /// As if the present settings had held throughout.
    pub present: RecordBudget,
}

impl Budgets {
    /// The slow part: [`Self::run`] and [`Self::present`].
    pub fn work_out(scenario: &Scenario) -> Result<(RecordBudget, RecordBudget), ScenarioError> {
        let budget = |scenario| {
            analysis::record_budget(scenario, u64::MAX)
                .map_err(|reason| ScenarioError::invalid("the run", reason.to_string()))
        };
        let (run, present) = (budget(scenario)?, scenario.settings_at(u64::MAX - 1)?);
        let present = if scenario.changes.is_empty() { run.clone() } else { budget(&present)? };
        Ok((run, present))
    }
}
