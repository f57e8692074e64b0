//! Each node's ε under private records.

use twinveil_engine::analysis::RecordBudget;
use twinveil_engine::{Experiment, ScenarioError};
use twinveil_state::Budgets;
use twinveil_state::records::WhatIf;

pub const NAME: &str = "budgets";

pub fn run(experiment: Experiment) -> Result<(RecordBudget, WhatIf), ScenarioError> {
    Budgets::work_out(experiment.scenario())
}
