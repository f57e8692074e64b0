//! The price of each curve in traffic and power, and the privacy budget.

use twinveil_engine::analysis::budget;
use twinveil_engine::timeline::Track;

use super::plot::curve_name;
use crate::app::{self, Run};
use crate::browser::dom;
use crate::text::{self, MISSING};

pub fn mount() {
    let panel = dom::find("#costs");
    app::add_panel(move |state, frame| {
        if frame.retell && !panel.has_attribute("hidden") {
            panel.set_inner_html(&markup(&state.run));
        }
    });
}

fn markup(run: &Run) -> String {
    let rows: String = run.timeline.tracks().iter().map(|track| row(run, track)).collect();
    let main = run.timeline.main().simulation();
    let wraps = main.settings().wrap_width().map(|_| {
        format!(
            " Entries too large for the wrap so far: {}.",
            text::count(main.traffic().wrap_arounds as u64)
        )
    });
    format!(
        "<table><thead><tr><th>Scheme<th>Messages<th>Side channel<th>Raw data\
         <th>Transmit power<th>…without noise</thead>{rows}</table>\
         <p class=help>Means over the run. Traffic is in numbers per node and iteration. Power is the mean square of a sent number.</p>\
         <p>{}{}</p>",
        budget_sentence(run),
        wraps.unwrap_or_default(),
    )
}

fn row(run: &Run, track: &Track) -> String {
    let rates = track.simulation().traffic().rates();
    let mut row = format!("<tr><th scope=row>{}", curve_name(run, track));
    for numbers in [rates.messages, rates.side_channel, rates.shared_data] {
        row += &format!("<td>{}", text::fixed(numbers, 1));
    }
    for power in [rates.transmit_power, rates.signal_power] {
        row += &format!("<td>{}", power_level(power));
    }
    row
}

pub fn power_level(power: f64) -> String {
    if power.is_normal() { text::db(twinveil_engine::decibels(power)) } else { MISSING.to_owned() }
}

/// ε for the present settings, as if they had held for the whole run.
pub fn budget_sentence(run: &Run) -> String {
    let messages = run.timeline.cursor().max(1);
    match budget(run.timeline.settings(), messages) {
        Err(reason) => reason.to_string(),
        Ok(budget) => format!(
            "At these settings ε = {} per message and {} over {} messages, with δ = {}. That covers \
             the masked messages only, against someone without the seed.",
            text::short(budget.per_message),
            text::short(budget.over_run),
            text::count(messages),
            text::short(budget.delta),
        ),
    }
}
