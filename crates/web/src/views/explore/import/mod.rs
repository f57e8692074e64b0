//! The Import dialog, and the network's export. A worker reads each file and proposes a scenario;
//! nothing changes until the visitor accepts it.

mod files;

use std::cell::RefCell;

use files::Source;
use serde_json::Value;
use twinveil_engine::signal::measurements::Measurements;
use twinveil_engine::{Experiment, ScenarioError, limits};
use twinveil_jobs::import::{self as job, Block, Floats};
use twinveil_jobs::network_file;
use twinveil_state::editor::with_simulated_data;
use twinveil_state::{Fit, Notice, State, View, text};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::Element;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::browser::workers::{self, CancelToken, Priority};
use crate::browser::{describe, download};

/// Recorded data needs small steps, and so many iterations.
const RECORDED_SPEED: u32 = 240;
/// The dialog's choices, which go to the worker by name.
const CHOICES: &str = "#import-found [name]";

#[derive(Default)]
struct Session {
    /// The files that have not been applied. The one on show comes first.
    sources: Vec<Source>,
    /// The visitor has said whether to learn from differences.
    chose_differences: bool,
    reading: CancelToken,
    proposal: Option<(Value, Floats)>,
    /// A heavy run is paused while the dialog is open, as it would make the dialog drag.
    paused_run: bool,
}

thread_local! {
    static SESSION: RefCell<Session> = RefCell::default();
}

pub fn mount() {
    files::mount(|sources| {
        let dialog = dom::find("#import");
        if !sources.is_empty() || dialog.has_attribute("open") {
            app::update(move |state| open(state, sources));
        }
    });
    app::on_action("import", |state, _| open(state, Vec::new()));
    app::on_action("apply-import", |state, _| apply(state));
    app::on_action("simulate", |state, _| simulate(state));
    app::on_action("save-network", save_network);
    app::on_action("show-import", |state, button| {
        let mut sources = SESSION.with_borrow_mut(|session| std::mem::take(&mut session.sources));
        let place = button.value().parse().unwrap_or(0);
        sources.get_mut(..=place).unwrap_or_default().rotate_right(1);
        open(state, sources);
        dom::find("#import-kind").take_focus();
    });
    dom::listen(&dom::find("#import-found"), "input", |event| {
        // Roles belong to the columns of one table.
        if dom::closest(&event, "#import-kind, #import-part").is_some() {
            dom::find("#import-table").set_inner_html("");
        }
        let is_differences = dom::closest(&event, "#import-differences").is_some();
        SESSION.with_borrow_mut(|session| session.chose_differences |= is_differences);
        app::update(|state| read(state));
    });
    dom::listen(&dom::find("#import"), "close", |_| {
        if !dom::find("#import").has_attribute("open") {
            let Session { reading, paused_run, .. } = SESSION.take();
            reading.cancel();
            app::update(move |state| state.run.playing |= paused_run);
            dom::find("#import-text").set_value("");
        }
    });
    app::add_panel(|state, frame| {
        if frame.changed {
            dom::find("#recorded").flag("hidden", state.settings().signal.measurements.is_none());
        }
    });
}

fn open(state: &mut State, sources: Vec<Source>) {
    if state.view != View::Explore {
        dom::window().location().set_hash("view=explore").ok();
        app::address::open(state);
    }
    dom::all("dialog[open]:not(#import)").for_each(|other| other.close_dialog());
    if !dom::find("#import").has_attribute("open") {
        dom::find("#import").open_dialog();
        // `autofocus` logs an error in a frame on another site.
        dom::find("#import-file").take_focus();
    }
    // These suit one file only.
    let choices = "#import-kind, #import-nodes, #import-step, #import-layout [name]";
    dom::all(choices).for_each(|choice| choice.set_value(""));
    show_choices("");
    dom::all("#import-summary, #import-pairs, #import-table, #import-part")
        .for_each(|part| part.set_inner_html(""));
    list_waiting(&sources);
    SESSION.with_borrow_mut(|session| {
        (session.sources, session.chose_differences) = (sources, false);
        session.paused_run |= state.run.is_heavy() && std::mem::take(&mut state.run.playing);
    });
    read(state);
}

/// Shows the files after the first, each as a button that brings it forward.
fn list_waiting(sources: &[Source]) {
    let list = dom::find("#import-waiting");
    dom::all("#import-waiting button").for_each(|button| button.remove());
    list.flag("hidden", sources.len() < 2);
    for (place, source) in sources.iter().enumerate().skip(1) {
        let button = dom::create("button");
        button.set("data-action", "show-import");
        button.set("value", &place.to_string());
        button.set_text(&source.name);
        list.append_child(&button).ok();
    }
}

/// The settings as JSON, without the measurements, which are too large to pass around as text.
fn outline(state: &State) -> String {
    let mut settings = state.experiment().clone();
    settings.scenario_mut().signal.measurements = None;
    settings.to_compact_json()
}

fn read(state: &State) {
    let cancel = CancelToken::default();
    let source = SESSION.with_borrow_mut(|session| {
        std::mem::replace(&mut session.reading, cancel.clone()).cancel();
        session.proposal = None;
        session.sources.first().cloned()
    });
    dom::find("#import-apply").flag("disabled", true);
    dom::find("#import-problem").set_problem("");
    dom::find("#import-found").flag("hidden", source.is_none());
    dom::find("#import-found").set_state("aria-busy", source.is_some());
    let Some(Source { name, contents }) = source else { return };
    dom::find("#import-name").set_text(&name);

    let mut choices = Value::Null;
    for choice in dom::all(CHOICES) {
        let is_off = choice.attribute("type") == "checkbox" && !choice.is_checked();
        choices[choice.attribute("name").as_str()] =
            if is_off { "".into() } else { choice.value().into() };
    }
    for menu in dom::all("#import-table select") {
        choices["roles"][menu.attribute("data-column").as_str()] = menu.value().into();
    }
    if !SESSION.with_borrow(|session| session.chose_differences) {
        choices["differences"] = Value::Null;
    }
    let is_scenario = choices["kind"] == "scenario" || name.to_ascii_lowercase().ends_with(".json");
    let limit = if is_scenario { limits::SCENARIO_BYTES } else { limits::FILE_BYTES };
    let series = state.settings().signal.measurements.iter().flat_map(Measurements::series);
    choices["recorded"] = series.map(|values| Value::from(!values.is_empty())).collect();
    let (choices, outline) = (choices.to_string(), outline(state));
    spawn_local(async move {
        let reply = async {
            if contents.size() > limit as f64 {
                return Err(format!("The file is larger than the limit of {} MiB.", limit >> 20));
            }
            let bytes = JsFuture::from(contents.array_buffer()).await.map_err(|e| describe(&e))?;
            let request = (Block(bytes), choices, outline);
            let reply = workers::call_with(job::NAME, &request, Priority::Interactive, &cancel);
            reply.await.map_err(|error| error.to_string())
        };
        let reply = reply.await;
        if !cancel.is_cancelled() {
            show(reply);
        }
    });
}

fn show(reply: Result<(String, Floats), String>) {
    dom::find("#import-found").set_state("aria-busy", false);
    let (summary, pairs) = (dom::find("#import-summary"), dom::find("#import-pairs"));
    let (proposal, values) = match reply {
        Ok((json, values)) => (serde_json::from_str::<Value>(&json).unwrap_or_default(), values),
        Err(problem) => {
            summary.set_inner_html("");
            pairs.set_inner_html("");
            return refuse(&problem);
        }
    };
    let part = |key: &str| proposal[key].as_str().unwrap_or_default();
    show_choices(part("kind"));
    summary.set_inner_html(part("summary"));
    pairs.set_inner_html(part("pairs"));
    dom::find("#import-part").set_inner_html(part("parts"));
    let focused = dom::all("#import-table :focus").next().map(|menu| menu.id());
    // A refusal may come before the table is laid out. Its menus then stay, to undo the cause.
    if !part("table").is_empty() || part("problem").is_empty() {
        dom::find("#import-table").set_inner_html(part("table"));
    }
    focused.iter().flat_map(|id| dom::all(&["#", id].concat())).for_each(|menu| menu.take_focus());
    if part("kind") == "measurements" && part("problem").is_empty() {
        dom::find("#import-differences").set_checked(proposal["differences"] == true);
    }
    dom::find("#import-step").set("placeholder", part("step"));
    if !part("problem").is_empty() {
        return refuse(part("problem"));
    }
    dom::find("#import-apply").flag("disabled", false);
    SESSION.with_borrow_mut(|session| session.proposal = Some((proposal, values)));
}

fn show_choices(kind: &str) {
    for choice in dom::all("#import-found [data-for]") {
        choice.flag("hidden", choice.attribute("data-for") != kind);
    }
}

fn refuse(problem: &str) {
    dom::find("#import-problem").set_problem(&[problem, " Nothing was changed."].concat());
}

fn apply(state: &mut State) {
    let Some((proposal, values)) = SESSION.with_borrow_mut(|session| session.proposal.take())
    else {
        return;
    };
    let experiment = match assemble(state, &proposal, &values.0) {
        Ok(experiment) => experiment,
        Err(error) => return refuse(&text::sentence(&error)),
    };
    if !state.replace(experiment) {
        return dom::find("#import-problem")
            .set_problem(&state.notice.take().map(|notice| notice.text).unwrap_or_default());
    }
    state.interaction.forget_network();
    state.interaction.selected = None;
    state.skip_to_last_change();
    state.run.playing = true;
    if proposal["kind"] == "measurements" {
        state.run.speed = state.run.speed.max(RECORDED_SPEED);
    }
    let mut notice = Notice::undoable(proposal["news"].as_str().unwrap_or_default());
    if state.fragment(&state.options).1 == Fit::Nothing {
        notice.text += " This scenario is too large for a link, so save it to keep it.";
        notice.offers.insert(0, ("save-scenario", "Save as a file"));
    }
    state.notice = Some(notice);
    let waiting = SESSION.with_borrow_mut(|session| session.sources.split_off(1));
    if waiting.is_empty() { dom::find("#import").close_dialog() } else { open(state, waiting) }
}

/// Puts the measurements into the proposed scenario: new ones, or the present ones reordered.
fn assemble(
    state: &State,
    proposal: &Value,
    mut values: &[f64],
) -> Result<Experiment, ScenarioError> {
    let mut experiment = Experiment::from_value(&proposal["scenario"])?;
    let present = state.settings().signal.measurements.as_ref().map(Measurements::series);
    let series = |origin: &Value| {
        let number = |key: &str| origin[key].as_u64().map(|number| number as usize);
        let kept = number("kept").and_then(|node| present?.get(node)).map(Vec::as_slice);
        let new = number("new").and_then(|length| values.split_off(..length));
        kept.or(new).unwrap_or_default().to_vec()
    };
    let origins = proposal["series"].as_array().map(|origins| origins.iter().map(series));
    experiment.scenario_mut().signal.measurements =
        origins.map(|series| Measurements::new(series.collect()));
    Ok(experiment)
}

fn simulate(state: &mut State) {
    if state.replace_settings(with_simulated_data(state.settings())) {
        state.run.playing = true;
        state.notice = Some(Notice::undoable("Simulated data and the default scheme are back."));
        dom::find("#network").take_focus();
    }
}

fn save_network(state: &mut State, button: &Element) {
    let name = ["twinveil-network.", &button.value()].concat();
    let (request, cancel) = ((button.value(), outline(state)), CancelToken::default());
    let reply = workers::call_with(network_file::NAME, &request, Priority::Interactive, &cancel);
    spawn_local(async move {
        let saved = reply.await.map(|text: String| download::text(&name, "text/plain", &text));
        let problem = saved.err().map(|error| error.to_string());
        dom::find("#export-problem").set_problem(&problem.unwrap_or_default());
    });
}
