//! Controls for parameters. Any input with `data-path` is kept in step with the scenario.

mod markup;
mod scale;

pub use markup::{setting, tool};
pub use scale::Scale;
use serde_json::Value;
use twinveil_engine::eavesdropper::Strategy;
use twinveil_engine::scenario::Parameter;
use twinveil_engine::{Choice, Experiment, Scenario};
use twinveil_state::obstacle::obstacle;
use twinveil_state::{State, secret, text};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, Event, KeyboardEvent};

use super::help;
use crate::app;
use crate::browser::dom::{self, ElementExt};

/// The value that a topology menu shows while edges are listed.
const OWN_NETWORK: &str = "own";

/// Call after mounting whatever writes controls, so that they are filled in the same frame.
pub fn mount() {
    let document = dom::document();
    dom::listen(&document, "input", |event| {
        if let Some((input, parameter)) = source(&event, "[type=range][data-path]") {
            let value = read(&input, parameter);
            app::touch(move |state| state.sliding = Some((parameter.path, value)));
        }
    });
    dom::listen(&document, "change", |event| {
        if let Some((input, parameter)) = source(&event, "[data-path]") {
            let value = read(&input, parameter);
            app::update(move |state| {
                state.sliding = None;
                let accepted = secret::set_parameter(state, parameter.path, value);
                input.set_state("aria-invalid", !accepted && is_typed(&input));
            });
        }
    });
    dom::listen(&document, "keydown", nudge_slider);
    dom::listen(&document, "focusout", |event| {
        if source(&event, "[type=text][data-path]").is_some() {
            app::refresh();
        }
    });
    app::add_panel(|state, frame| {
        if frame.changed {
            dom::all("[data-path]").for_each(|input| show(&input, state));
        }
    });
}

fn source(event: &Event, selector: &str) -> Option<(Element, &'static Parameter)> {
    let input = dom::closest(event, selector)?;
    let parameter = Parameter::find(&input.attribute("data-path")).ok()?;
    Some((input, parameter))
}

fn is_typed(input: &Element) -> bool {
    input.attribute("type") == "text"
}

/// Rounding would swallow the browser's own small step, so arrows move a fiftieth of the track.
fn nudge_slider(event: Event) {
    let Some((input, parameter)) = source(&event, "[type=range][data-path]") else { return };
    let direction = match event.unchecked_ref::<KeyboardEvent>().key().as_str() {
        "ArrowRight" | "ArrowUp" => 1.0,
        "ArrowLeft" | "ArrowDown" => -1.0,
        _ => return,
    };
    event.prevent_default();
    let scale = Scale::of(parameter);
    let position = js_sys::parse_float(&input.value()) + direction * scale.span() / 50.0;
    input.set_value(&position.to_string());
    let value = read(&input, parameter);
    app::update(move |state| _ = state.set(parameter.path, value));
}

/// Text that is no number stays text, so that the engine's refusal can quote it.
fn read(input: &Element, parameter: &Parameter) -> Value {
    let text = input.value();
    match input.attribute("type").as_str() {
        "checkbox" => input.is_checked().into(),
        "range" => Scale::of(parameter).value_at(js_sys::parse_float(&text)).into(),
        "text" if text.trim().is_empty() && parameter.is_optional() => Value::Null,
        "text" => typed_number(&text).map_or_else(|| text.into(), Value::from),
        _ => text.into(),
    }
}

/// Takes a decimal comma too, unless it could as well be grouping thousands.
fn typed_number(text: &str) -> Option<f64> {
    let text = text.trim().replace('−', "-");
    let grouped = text.split_once(',').is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3);
    let number = JsValue::from(text.replace(',', ".")).unchecked_into_f64();
    (number.is_finite() && !text.is_empty() && !grouped).then_some(number)
}

fn show(input: &Element, state: &State) {
    let Ok(parameter) = Parameter::find(&input.attribute("data-path")) else { return };
    let settings = state.experiment();
    let (value, applies) = (parameter.value_in(settings), applies(parameter, settings));
    match input.closest(".setting").ok().flatten() {
        Some(row) => row.flag("hidden", !applies),
        None => help::disable(input, obstacle(parameter, settings).filter(|_| !applies).as_deref()),
    }
    match input.attribute("type").as_str() {
        // A switch that is on but has no effect would claim something that is not happening.
        "checkbox" => input.set_checked(value == true && applies),
        "radio" => input.set_checked(value == input.value().as_str()),
        "range" if state.sliding.is_some() => {}
        "range" => {
            let number = value.as_f64();
            input.set_value(&Scale::of(parameter).position_of(number.unwrap_or(0.0)).to_string());
            input.set("aria-valuetext", &number.map_or_else(|| "unset".to_owned(), text::short));
        }
        // What the visitor is typing, or has had refused, stays until they move on.
        "text" if input.has_focus() => {}
        "text" => {
            input.set_value(&if value.is_null() { String::new() } else { value.to_string() });
            input.set_state("aria-invalid", false);
        }
        _ => show_menu(input, parameter, settings.scenario(), value.as_str().unwrap_or_default()),
    }
}

/// The topology menu always applies, as it is also the way back from a network of one's own.
fn applies(parameter: &Parameter, settings: &Experiment) -> bool {
    parameter.path == "network.topology" || parameter.applies_to(settings)
}

fn show_menu(menu: &Element, parameter: &Parameter, settings: &Scenario, id: &str) {
    let own = parameter.path == "network.topology" && settings.network.edges.is_some();
    menu.set_value(if own { OWN_NETWORK } else { id });
    if parameter.path != "eavesdropper.strategy" {
        return;
    }
    let options = std::iter::successors(menu.first_element_child(), Element::next_element_sibling);
    for (option, &strategy) in options.zip(Strategy::ALL) {
        let obstacle = (strategy.profile().obstacle)(settings);
        option.flag("disabled", obstacle.is_some());
        let reason = obstacle.and_then(|reason| reason.split(',').next());
        let label = strategy.label();
        option.set_text(&reason.map_or_else(|| label.to_owned(), |why| format!("{label} ({why})")));
    }
}
