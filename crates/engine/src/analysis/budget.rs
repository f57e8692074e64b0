//! The privacy budget ε of the messages.
//!
//! It holds against someone who lacks the mask's seed, and says nothing about the side channel or
//! shared data.

use crate::privacy::{Budget, NoBudget, NoEpsilon};
use crate::settings::Scenario;

/// What the scenario's algorithm claims for `messages` iterations of one node: a budget, or the
/// reason why it has none and what noise it does add.
pub fn message_claim(scenario: &Scenario, messages: u64) -> Result<Budget, NoEpsilon> {
    (scenario.profile().claim)(scenario, messages)
}

/// As [`message_claim`], with only the kind of reason.
pub fn budget(scenario: &Scenario, messages: u64) -> Result<Budget, NoBudget> {
    message_claim(scenario, messages).map_err(|refusal| refusal.kind)
}
