//! The ε of the mask, which the page calls "DP noise". Records have an ε of their own.

use twinveil_engine::analysis::message_budget;

use crate::{Run, text};

/// What the masked messages have given away in the whole run up to the cursor.
pub fn budget_sentence(run: &Run) -> String {
    let timeline = &run.timeline;
    if let Err(reason) = message_budget(timeline.settings(), 1) {
        return reason.to_string();
    }
    let spent = match message_budget(timeline.scenario(), timeline.cursor().max(1)) {
        Ok(spent) => spent,
        Err(reason) => {
            return format!("{reason} That was earlier in this run: Reset starts one with an ε.");
        }
    };
    let senders = match spent.senders {
        ..=1 => String::new(),
        senders => format!(", as Eve hears up to {senders} senders"),
    };
    format!(
        "For the masked messages, ε = {} each at most, and {} for the {} so far{senders}, with \
         δ = {}. That holds against someone without the seed, and does not cover the side channel \
         or shared data.",
        text::short(spent.budget.per_message),
        text::short(spent.budget.over_run),
        text::count(spent.messages),
        text::short(spent.budget.delta),
    )
}
