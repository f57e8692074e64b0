//! Record noise: its ε, the odds that it allows, its price and its limits.

use std::cell::Cell;

use twinveil_engine::analysis::NoRecordBudget;
use twinveil_jobs::budgets;
use twinveil_state::records::{self, Promise};
use twinveil_state::text::{self, short_name};
use twinveil_state::{Budgets, State, coalition};

use super::Panel;
use crate::app::{self, Frame};
use crate::browser::dom::{self, ElementExt};
use crate::browser::workers::{self, CancelToken, Priority};
use crate::widgets::sheet::{self, Sheet};

pub const PANEL: Panel = Panel {
    applies: |state| coalition::exists(state) || state.settings().records.clip.is_some(),
    ..Panel::standing("epsilon", "Record noise", mount)
};

/// The number of records for which the panel shows how ε adds up.
const SEVERAL: u64 = 10;

thread_local! {
    static WAITING: Cell<bool> = const { Cell::new(false) };
}

fn mount() {
    app::on_action("protect", |state, _| records::protect(state));
    app::on_action("record-noise", |state, _| records::switch_noise(state));
    app::on_action("pair-noise", |state, _| records::switch_pair_noise(state));
    app::on_action("retry-budgets", |state, _| state.budgets = None);
    let panel = dom::find("#epsilon");
    dom::listen(&panel, "input", |event| {
        if let Some(slider) = dom::closest(&event, "#epsilon-slider") {
            let epsilon = js_sys::Math::pow(2.0, js_sys::parse_float(&slider.value()));
            app::update(move |state| records::choose_epsilon(state, text::round_to(epsilon, 2)));
        }
    });
    dom::listen(&panel, "change", |_| {
        app::update(|state| state.interaction.choosing_epsilon = false)
    });
    // The network is coloured by ε even where this panel is not shown.
    app::add_panel(|state, frame| {
        if frame.changed {
            ask_for_budgets(state);
        }
    });
    sheet::mount("epsilon", |sheet, state, frame| {
        if frame.retell {
            tell(sheet, state, frame);
        }
    });
}

/// One question at a time. Each answer brings a frame, and so the next question if there is one.
fn ask_for_budgets(state: &State) {
    let Promise::Wanted(scenario) = records::promise(state) else { return };
    if matches!(state.budgets, Some(Err(_))) || WAITING.replace(true) {
        return;
    }
    let (question, cancel) = (scenario.to_compact_json(), CancelToken::default());
    let reply = workers::call_with(budgets::NAME, &question, Priority::Interactive, &cancel);
    app::spawn(async move {
        let budgets =
            reply.await.map(|(run, present)| Budgets { experiment: *scenario, run, present });
        app::update(|state| {
            WAITING.set(false);
            state.budgets = Some(budgets.map_err(|error| error.to_string()));
        });
    });
}

fn tell(sheet: &Sheet, state: &State, frame: &Frame) {
    let (settings, promise, price) =
        (state.settings(), records::promise(state), records::price(state));
    let problem = state.budgets.as_ref().and_then(|budgets| budgets.as_ref().err());
    let (standing, reason) = match promise {
        Promise::Missing(reason) => ("missing", Some(reason)),
        Promise::Spoiled(reason) => ("spoiled", Some(reason)),
        Promise::Wanted(_) if problem.is_some() => ("failed", None),
        Promise::Wanted(_) => ("waiting", None),
        Promise::Known(_) => ("known", None),
    };
    let shown = records::shown(state);
    let [run, present] = [shown.map(|it| &it.run), shown.map(|it| &it.present)]
        .map(|budget| budget.map(|budget| records::guarantee(settings, budget)));
    let (target, paired) = (settings.insider_target(), settings.records.pair_noise > 0.0);
    let planted = state.run.timeline.scenario().planted_iterations(state.run.timeline.cursor());
    sheet.show(&[
        (standing, true),
        (reason.map_or("", reason_name), true),
        ("promise", run.is_some()),
        ("target", target.is_some()),
        ("worse-before", run.zip(present).is_some_and(|(run, now)| run.ratio > 1.001 * now.ratio)),
        ("bound", shown.is_some_and(|budgets| !budgets.run.exact)),
        ("weak", run.is_some_and(|run| run.odds() > 0.99)),
        ("pairs", paired),
        ("planted", planted > 1),
        ("price", price.is_some()),
        ("settled", price.is_some_and(|(_, settled)| settled)),
    ]);
    dom::find("#epsilon").set_state("aria-busy", standing == "waiting");
    dom::find("#record-noise").set_checked(standing != "missing");
    dom::find("#pair-noise").set_checked(paired);
    sheet.value("#record-epsilon", run.filter(|_| standing == "known").map(|run| run.epsilon()));
    sheet.fact("problem", problem.map_or("", String::as_str));
    sheet.fact(
        "target",
        &target.map(|node| short_name(&settings.network, node)).unwrap_or_default(),
    );
    if let Some(([ours, plain], _)) = price {
        sheet.fact("price", &text::fixed((ours - plain).max(0.0), 0));
        sheet.fact("plain", &text::db(plain));
    }
    let (Some(run), Some(present), Some(budgets)) = (run, present, shown) else { return };
    let records = if planted > 1 { planted } else { SEVERAL };
    sheet.fact("records", &text::count(records));
    // Rounded up, as it is a ceiling.
    sheet.fact("odds", &text::fixed((100.0 * run.odds() - 0.05).ceil(), 0));
    sheet.share("odds", run.odds());
    for (name, value) in [
        ("epsilon", run.epsilon()),
        ("present", present.epsilon()),
        ("several", run.composed(records).epsilon()),
        ("surrounded", budgets.run.epsilon_any_coalition),
        ("delta", run.delta),
    ] {
        sheet.fact(name, &text::short(value));
    }
    let slider = dom::find("#epsilon-slider");
    slider.set("aria-valuetext", &text::short(present.epsilon()));
    if frame.changed && standing == "known" && !state.interaction.choosing_epsilon {
        slider.set_value(&js_sys::Math::log2(present.epsilon().max(0.01)).to_string());
    }
}

fn reason_name(reason: NoRecordBudget) -> &'static str {
    match reason {
        NoRecordBudget::RecordedSeries => "recorded",
        NoRecordBudget::SharedData => "shared-data",
        NoRecordBudget::Version1Key => "version-1",
        NoRecordBudget::NoClip | NoRecordBudget::NoNoise => "no-noise",
    }
}
