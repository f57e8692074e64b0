//! Present mode, and the keys of a clicker. The link option `present` is all its state.

use twinveil_state::{State, View, presets};
use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent};

use super::lesson;
use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::panels::game;

const OPTION: &str = "present";
/// The share of the window that a press scrolls the paper by, so that some of it stays in sight.
const SCROLL: f64 = 0.8;

/// Mount before any canvas, as the type's size decides theirs.
pub fn mount() {
    app::on_action("present", |state, _| set_presenting(state, !state.options.is_on(OPTION)));
    app::on_key("?", |_| dom::find("#keys").open_dialog());
    app::on_key("Escape", |state| {
        let open = &state.interaction;
        if !(open.comparing || open.drawer_open || open.selected.is_some()) {
            set_presenting(state, false);
        }
    });
    let document = dom::document();
    dom::listen(&document, "keydown", on_clicker);
    // In full screen the browser keeps Escape to itself. It also leaves full screen when the
    // presenter's window opens, which must not end the talk.
    dom::listen(&document, "fullscreenchange", |_| {
        let has_presenter = dom::find("html").has_attribute("data-presenter");
        if dom::document().fullscreen_element().is_none() && !has_presenter {
            app::update(|state| state.options.set(OPTION, None));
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
    // The page keys work from any control, since a speaker leaves the focus on the last one used.
    let takers = if key.starts_with("Page") { "dialog" } else { "dialog, input, select, textarea" };
    let active = presenting || dom::find("body").attribute("data-view") == View::Lesson.id();
    let modified = press.ctrl_key() || press.meta_key() || press.alt_key() || press.shift_key();
    if !active || modified || dom::closest(&event, takers).is_some() {
        return;
    }
    let forwards = match key.as_str() {
        "PageDown" | "ArrowRight" => true,
        "PageUp" | "ArrowLeft" => false,
        "ArrowDown" | "ArrowUp" if presenting => key == "ArrowDown",
        "f" if presenting => return fill_screen(),
        _ => return,
    };
    event.prevent_default();
    app::update(move |state| match state.view {
        View::Lesson if presenting && game::takes_click(forwards) => {}
        View::Lesson => lesson::turn(state, forwards),
        View::Explore => presets::open_neighbour(state, forwards),
        View::Paper => {
            let height = f64::from(dom::find("html").client_height()) * SCROLL;
            dom::window().scroll_by_with_x_and_y(0.0, if forwards { height } else { -height });
        }
    });
}
