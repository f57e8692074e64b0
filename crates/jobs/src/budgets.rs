//! Each node's ε under private records.

use twinveil_engine::analysis::RecordBudget;
use twinveil_engine::{Scenario, ScenarioError};
use twinveil_state::Budgets;

pub const NAME: &str = "budgets";

pub fn run(scenario: Scenario) -> Result<(RecordBudget, RecordBudget), ScenarioError> {
    Budgets::work_out(&scenario)
}
