//! Play, step, reset, speed, the secret and the seed, and the readouts that follow the run.

use twinveil_engine::decibels;
use twinveil_engine::scenario::Parameter;
use twinveil_state::{SPEEDS, State, View, text};
use web_sys::Element;

use crate::app::{self, Frame};
use crate::browser::dom::{self, ElementExt};
use crate::widgets::controls::Scale;
use crate::widgets::help;

/// New seeds stay short enough to read aloud.
const SEEDS: u64 = 1_000_000;

pub fn mount() {
    app::on_action("play", |state, _| toggle_play(state));
    app::on_key(" ", toggle_play);
    app::on_action("step", |state, _| {
        state.run.playing = false;
        state.run.timeline.advance();
    });
    app::on_action("reset", |state, _| _ = state.restart_with(state.experiment().clone()));
    app::on_action("new-secret", |state, _| _ = state.edit(|settings| settings.signal.draw += 1));
    app::on_action("new-seed", |state, _| {
        let jump = 1 + u64::from(getrandom::u32().unwrap_or(0)) % (SEEDS - 1);
        state.edit(|settings| settings.seed = (settings.seed + jump) % SEEDS);
    });

    let speed = dom::find("#speed");
    let option = |&speed: &u32| {
        let fastest = speed == SPEEDS[SPEEDS.len() - 1];
        let label = if fastest { "Full".to_owned() } else { format!("{speed}/s") };
        format!(r#"<option value="{speed}">{label}</option>"#)
    };
    speed.set_inner_html(&SPEEDS.iter().map(option).collect::<String>());
    dom::listen(&speed, "change", |_| {
        let chosen = dom::find("#speed").value().parse();
        app::update(move |state| state.run.speed = chosen.unwrap_or(state.run.speed));
    });

    let readouts = ["#iteration", "#network-msd", "#eavesdropper-msd", "#eavesdropper-similarity"]
        .map(dom::find);
    app::add_first_panel(move |state, frame| {
        if frame.changed {
            show_controls(state);
        }
        show_readouts(state, frame, &readouts);
    });
}

fn toggle_play(state: &mut State) {
    if state.view == View::Paper {
        return;
    }
    if state.run.timeline.main().diverged() {
        state.restart_with(state.experiment().clone());
    } else {
        state.run.playing = !state.run.playing;
    }
}

fn show_controls(state: &State) {
    let (label, icon) =
        if state.run.playing { ("Pause", "#icon-pause") } else { ("Play", "#icon-play") };
    dom::find("#play").set("aria-label", label);
    dom::find("#play use").set("href", icon);
    let nearest = SPEEDS.iter().min_by_key(|speed| speed.abs_diff(state.run.speed));
    dom::find("#speed").set_value(&nearest.unwrap_or(&0).to_string());
    let is_recorded = state.settings().signal.measurements.is_some();
    let reason = "The secret is the model that fits your measurements, so it cannot be redrawn.";
    help::disable(&dom::find("#new-secret"), is_recorded.then_some(reason));

    dom::find("#step-value").set_text(&text::short(state.settings().algorithm.step_size));
    let Ok(scale) = Parameter::find("algorithm.step_size").map(Scale::of) else { return };
    let [least, most] = scale.ends();
    let slider = dom::find("#step-size");
    slider.set("min", &least.to_string());
    slider.set("max", &most.to_string());
}

/// `data-value` follows every frame. The text follows at a pace that can be read.
fn show_readouts(
    state: &State,
    frame: &Frame,
    [iteration, msd, eve_msd, similarity]: &[Element; 4],
) {
    let simulation = state.run.timeline.main().simulation();
    let reading = simulation.reading();
    let show = |element: &Element, value: Option<f64>, write: fn(f64) -> String| {
        match value {
            Some(value) => element.set("data-value", &value.to_string()),
            None => element.flag("data-value", false),
        }
        if frame.retell {
            element.set_text(&value.map_or_else(|| text::MISSING.to_owned(), write));
        }
    };
    show(iteration, Some(simulation.iteration() as f64), |count| text::count(count as u64));
    show(msd, Some(decibels(reading.msd)), text::db);
    show(eve_msd, reading.eavesdropper.map(|eve| decibels(eve.msd)), text::db);
    show(similarity, reading.eavesdropper.map(|eve| eve.similarity), |x| text::fixed(x, 2));
    if frame.redraw {
        iteration.set_text(&text::count(simulation.iteration()));
    }
}
