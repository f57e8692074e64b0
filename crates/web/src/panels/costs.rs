//! The price of each curve in traffic and power, and the ε of the masked messages.

use twinveil_engine::timeline::Track;
use twinveil_state::Run;
use twinveil_state::narration::budget_sentence;
use twinveil_state::text::{self, power_level};

use super::Panel;
use crate::app;
use crate::browser::dom::{self, ElementExt};

pub const PANEL: Panel = Panel::tab("costs", "The price", "", mount);

fn mount() {
    let panel = dom::find("#costs");
    panel.let_scroll(PANEL.label);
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
        "<table><thead><tr><th rowspan=2>Scheme\
         <th colspan=3 class=aside>Numbers sent per sensor and iteration<th colspan=2>Transmit power\
         <tr><th class=aside>Messages<th class=aside>Side channel<th class=aside>Raw data\
         <th>As sent<th>Without noise</thead>{rows}</table>\
         <p class='help aside'>Means over the run. Power is the mean square of a sent number.</p>\
         <p class=aside id=message-budget>{}{}</p>",
        budget_sentence(run),
        wraps.unwrap_or_default(),
    )
}

fn row(run: &Run, track: &Track) -> String {
    let rates = track.simulation().traffic().rates();
    let mut row = format!("<tr><th scope=row>{}", run.curve_name(track));
    let side =
        if rates.hint_bits > 0.0 { (rates.hint_bits, " bits") } else { (rates.side_channel, "") };
    for (amount, unit) in [(rates.messages, ""), side, (rates.shared_data, "")] {
        row += &format!("<td class=aside>{}{unit}", text::fixed(amount, 1));
    }
    for power in [rates.transmit_power, rates.signal_power] {
        row += &format!("<td>{}", power_level(power));
    }
    row
}
