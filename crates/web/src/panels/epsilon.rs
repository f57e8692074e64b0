//! Record noise: its ε, the odds that it allows, its price and its limits.

mod price;
mod promise;

use std::cell::Cell;

use twinveil_engine::analysis::NoRecordBudget;
use twinveil_jobs::budgets;
use twinveil_state::records::{self, Pace, Promise};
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

/// The names of the passages to show, as [`Sheet::show`] takes them.
type Conditions = Vec<(&'static str, bool)>;

thread_local! {
    static WAITING: Cell<bool> = const { Cell::new(false) };
    /// The button that had the focus is about to go, and the slider is to have it next.
    static HANDING_FOCUS: Cell<bool> = const { Cell::new(false) };
}

fn mount() {
    app::on_action("protect", |state, button| {
        HANDING_FOCUS.set(button.has_focus());
        records::protect(state);
    });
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
    let Promise::Wanted(experiment) = records::promise(state) else { return };
    if matches!(state.budgets, Some(Err(_))) || WAITING.replace(true) {
        return;
    }
    let (question, cancel) = (experiment.to_compact_json(), CancelToken::default());
    let reply = workers::call_with(budgets::NAME, &question, Priority::Interactive, &cancel);
    app::spawn(async move {
        let budgets =
            reply.await.map(|(run, what_if)| Budgets { experiment: *experiment, run, what_if });
        app::update(|state| {
            WAITING.set(false);
            state.budgets = Some(budgets.map_err(|error| error.to_string()));
        });
    });
}

fn tell(sheet: &Sheet, state: &State, frame: &Frame) {
    let (settings, in_town) = (state.settings(), state.experiment().map().is_some());
    let problem = state.budgets.as_ref().and_then(|budgets| budgets.as_ref().err());
    let (standing, reason) = match records::promise(state) {
        Promise::Missing(reason) => ("missing", Some(reason)),
        Promise::Spoiled(reason) => ("spoiled", Some(reason)),
        Promise::Wanted(_) if problem.is_some() => ("failed", None),
        Promise::Wanted(_) => ("waiting", None),
        Promise::Known(_) => ("known", None),
    };
    let (target, part) = (settings.insider_target(), state.layout.option("epsilon", "show"));
    let mut conditions = vec![
        (standing, true),
        (reason.map_or("", reason_name), true),
        ("town", in_town),
        ("masked", settings.is_masked()),
        ("target", target.is_some()),
        ("suited", standing == "spoiled" && records::is_suited(state)),
        ("hopeless", Pace::of(state.experiment()).is_some_and(|pace| pace.is_hopeless)),
        ("odds", part != Some("price")),
        ("bad-option", !matches!(part, None | Some("odds" | "price"))),
    ];
    conditions.extend(promise::tell(sheet, state, standing == "known", frame));
    conditions.extend(price::tell(sheet, state, part != Some("odds")));
    sheet.show(&conditions);

    dom::find("#epsilon").set_state("aria-busy", standing == "waiting");
    dom::find("#record-noise").set_checked(standing != "missing");
    dom::find("#pair-noise").set_checked(settings.records.pair_noise > 0.0);
    // A newcomer gets one way in: the button.
    let class = if standing == "missing" { "toggle extra" } else { "toggle" };
    dom::find("#record-noise-label").set("class", class);
    sheet.fact("problem", problem.map_or("", String::as_str));
    let name = target.map(|node| short_name(&settings.network, node));
    sheet.fact("target", &name.unwrap_or_default());
    sheet.fact("node", if in_town { "person" } else { "node" });
    sheet.fact("record", if in_town { "visit" } else { "record" });
    if standing != "waiting" && HANDING_FOCUS.replace(false) {
        dom::find("#epsilon-slider").take_focus();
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
