//! The ε of the whole run so far, the odds that it allows, and its limits.

use twinveil_engine::analysis::laplace_odds;
use twinveil_state::{State, records, text};

use super::Conditions;
use crate::app::Frame;
use crate::browser::dom::{self, ElementExt};
use crate::widgets::sheet::Sheet;

/// The number of records for which the panel shows how ε adds up.
const SEVERAL: u64 = 10;
/// Better odds than these are as good as certain.
const CERTAIN: f64 = 0.99;

/// Until the promise `is_known`, the last one stands in, but gives no readout its value.
pub(super) fn tell(sheet: &Sheet, state: &State, is_known: bool, frame: &Frame) -> Conditions {
    let Some(budgets) = records::shown(state) else {
        ["#record-epsilon", "#picture-epsilon"].into_iter().for_each(|id| sheet.value(id, None));
        return Vec::new();
    };
    let (settings, timeline) = (state.settings(), &state.run.timeline);
    let [run, present] =
        [&budgets.run, &budgets.what_if.present].map(|budget| records::guarantee(settings, budget));
    let picture = budgets.run.of_picture(timeline.scenario(), timeline.cursor().max(1));
    // What describes a planted picture is all its uses together, so that leads.
    let leading = picture.as_ref().map_or(run, |picture| picture.guarantee);

    sheet.value("#record-epsilon", is_known.then(|| run.epsilon()));
    sheet.value("#picture-epsilon", (is_known && picture.is_some()).then(|| leading.epsilon()));
    sheet.fact("uses", &text::count(picture.as_ref().map_or(0, |picture| picture.uses)));
    sheet.fact("sign", if budgets.run.exact { "=" } else { "≤" });
    sheet.fact("delta", &text::short(run.delta));
    for (name, guarantee) in [
        ("epsilon", run),
        ("picture", leading),
        ("present", present),
        ("several", run.composed(SEVERAL)),
        ("surrounded", budgets.run.any_coalition()),
    ] {
        sheet.fact(name, &epsilon_text(guarantee.epsilon()));
    }
    // Rounded up, as it is a ceiling.
    sheet.fact("odds", &text::fixed((100.0 * leading.odds() - 0.05).ceil(), 0));
    sheet.fact("allowed", &in_a_hundred(leading.odds_allowed()));
    sheet.fact("laplace", &in_a_hundred(laplace_odds(leading.epsilon())));
    sheet.share("odds", leading.odds());
    sheet.share("allowed", leading.odds_allowed());

    let slider = dom::find("#epsilon-slider");
    slider.set("aria-valuetext", &text::short(present.epsilon()));
    if frame.changed && is_known && !state.interaction.choosing_epsilon {
        slider.set_value(&js_sys::Math::log2(present.epsilon().max(0.01)).to_string());
    }
    vec![
        ("promise", true),
        ("planted", picture.is_some()),
        ("worse-before", records::is_weaker(run, present)),
        ("depends", records::is_weaker(budgets.run.any_coalition(), run)),
        ("weak", leading.odds() > CERTAIN),
    ]
}

/// A picture's ε runs into the thousands, where an exponent would hide how large it is.
fn epsilon_text(epsilon: f64) -> String {
    if (1e3..1e12).contains(&epsilon) {
        text::count(epsilon.round() as u64)
    } else {
        text::short(epsilon)
    }
}

fn in_a_hundred(odds: f64) -> String {
    if odds < 0.995 { text::fixed(100.0 * odds, 0) } else { "over 99".to_owned() }
}
