//! Each node's ε under private records.

use twinveil_engine::analysis::RecordBudget;
use twinveil_engine::{Experiment, ScenarioError};
use twinveil_state::Budgets;

pub const NAME: &str = "budgets";

pub fn run(experiment: Experiment) -> Result<(RecordBudget, RecordBudget), ScenarioError> {
    Budgets::work_out(experiment.scenario())
}
