//! The promise that record noise makes, its price, its audit, and the controls that set it.

pub mod audit;
mod pace;
mod price;
mod protect;

pub use pace::Pace;
pub use price::{Price, Winner};
pub use protect::{
    choose_epsilon, is_suited, keep_learning, protect, switch_audit, switch_noise,
    switch_pair_noise,
};
use twinveil_engine::Experiment;
use twinveil_engine::analysis::{NoRecordBudget, RecordGuarantee, any_coalition_guarantee};

pub use crate::budgets::{WhatIf, audit_beginning, guarantee};
use crate::{Budgets, State};

/// Two sensitivities that differ by less than this factor are the same but for rounding.
const SAME: f64 = 1.001;

pub enum Promise<'a> {
    /// The present settings give none.
    Missing(NoRecordBudget),
    /// They would, but an earlier part of the run did not.
    Spoiled(NoRecordBudget),
    /// A worker must work it out for this scenario.
    Wanted(Box<Experiment>),
    Known(&'a Budgets),
}

/// For the run up to the cursor.
pub fn promise(state: &State) -> Promise<'_> {
    if let Some(reason) = NoRecordBudget::of(state.settings()) {
        return Promise::Missing(reason);
    }
    let so_far = so_far(state);
    match (any_coalition_guarantee(so_far.scenario(), u64::MAX), latest(state)) {
        (Err(reason), _) => Promise::Spoiled(reason),
        (_, Some(budgets)) if budgets.experiment == so_far => Promise::Known(budgets),
        _ => Promise::Wanted(so_far.into()),
    }
}

/// The run without the changes that lie beyond the cursor.
fn so_far(state: &State) -> Experiment {
    let mut so_far = state.run.timeline.script().clone();
    so_far.scenario_mut().changes.retain(|change| change.at <= state.run.timeline.cursor());
    so_far
}

/// The budgets to draw. While new ones are worked out the last stand in, so that nothing flickers.
pub fn shown(state: &State) -> Option<&Budgets> {
    let fits = |last: &&Budgets| last.run.epsilon_by_node.len() == state.settings().network.nodes;
    match promise(state) {
        Promise::Missing(_) | Promise::Spoiled(_) => None,
        _ => latest(state).filter(fits),
    }
}

fn latest(state: &State) -> Option<&Budgets> {
    state.budgets.as_ref()?.as_ref().ok()
}

/// Whether the first promise gives away more than the second.
pub fn is_weaker(first: RecordGuarantee, second: RecordGuarantee) -> bool {
    first.ratio > SAME * second.ratio
}
