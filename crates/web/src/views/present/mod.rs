//! Present mode, and the keys of a clicker. The link option `present` is all its state.

mod deck;
mod print;

use twinveil_state::{State, View, presets};
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent};

use super::{lesson, paper};
use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::panels::game;

const OPTION: &str = "present";

/// Mount before any canvas, as the type's size decides theirs.
pub fn mount() {
    app::on_action("present", |state, _| set_presenting(state, !state.options.is_on(OPTION)));
    app::on_key("?", |_| dom::find("#keys").open_dialog());
    app::on_key("Escape", |state| {
        let open = &state.interaction;
        let has_other_use = open.comparing || open.drawer_open || open.selected.is_some();
        // An embedded page has no button to start again with.
        if !has_other_use && !state.options.is_on("embed") {
            set_presenting(state, false);
        }
    });
    app::address::on_open(print::open);
    deck::mount();
    let document = dom::document();
    dom::listen(&document, "keydown", on_clicker);
    // In full screen the browser keeps Escape to itself. It also leaves full screen when the
    // presenter's window opens, which must not end the talk.
    dom::listen(&document, "fullscreenchange", |_| {
        let has_presenter = dom::find("html").has_attribute("data-presenter");
        if dom::document().fullscreen_element().is_none() && !has_presenter {
            app::update(|state| {
                if !state.options.is_on("embed") && !state.options.is_on(print::OPTION) {
                    state.options.set(OPTION, None);
                }
            });
        }
    });
    app::add_panel(|state, frame| {
        if frame.changed {
            let presenting = state.options.is_on(OPTION);
            if presenting {
                lesson::tools::install().ok();
            }
            dom::find("html").flag("data-present", presenting);
            dom::find("#present").set_text(if presenting { "Stop presenting" } else { "Present" });
        }
    });
}

fn set_presenting(state: &mut State, on: bool) {
    state.options.set(OPTION, on.then_some("1"));
    let document = dom::document();
    if on {
        fill_screen();
        // Left on the button, focus would make Space end the talk.
        dom::find("main").take_focus();
    } else if document.fullscreen_element().is_some() {
        document.exit_fullscreen();
    }
}

/// Where that is not allowed, as in a frame or on some phones, the window will do.
fn fill_screen() {
    if dom::document().fullscreen_enabled() {
        dom::find("html").request_fullscreen().ok();
    }
}

fn on_clicker(event: Event) {
    let Some(press) = event.dyn_ref::<KeyboardEvent>() else { return };
    let (key, presenting) = (press.key(), dom::find("html").has_attribute("data-present"));
    // Many clickers have a button that sends F5 or Shift+F5, to start a slide show.
    if presenting && key == "F5" && !press.ctrl_key() && !press.meta_key() {
        return event.prevent_default();
    }
    // The page keys work from any control, since a speaker leaves the focus on the last one used.
    let takers = if key.starts_with("Page") { "dialog" } else { "dialog, input, select, textarea" };
    let body = dom::find("body");
    let is_in = |view: View| body.attribute("data-view") == view.id();
    // Embedded, Explore shows one scenario and not the presets.
    let has_screens = !(is_in(View::Explore) && body.has_attribute("data-embedded"));
    let active = is_in(View::Lesson) || (presenting && has_screens);
    let modified = press.ctrl_key() || press.meta_key() || press.alt_key() || press.shift_key();
    if !active || modified || dom::closest(&event, takers).is_some() {
        return;
    }
    let forwards = match key.as_str() {
        "PageDown" | "ArrowRight" => true,
        "PageUp" | "ArrowLeft" => false,
        "ArrowDown" | "ArrowUp" if presenting => key == "ArrowDown",
        "f" if presenting && dom::document().fullscreen_enabled() => {
            event.prevent_default();
            return fill_screen();
        }
        _ => return,
    };
    if is_in(View::Lesson) && presenting && game::takes_click(forwards) {
        event.prevent_default();
        return app::refresh();
    }
    // Past either end the press is left unused, so that a deck around the page gets it.
    let can_turn = if is_in(View::Lesson) { lesson::can_turn } else { paper::can_turn };
    if !is_in(View::Explore) && !can_turn(forwards) {
        return;
    }
    event.prevent_default();
    app::update(move |state| match state.view {
        View::Lesson => lesson::turn(state, forwards),
        View::Explore => presets::open_neighbour(state, forwards),
        View::Paper => paper::turn(state, forwards),
    });
}
