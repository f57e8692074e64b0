//! Makes a row of buttons marked `data-roving` one stop for Tab, with the arrow keys inside it.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent};

use crate::app;
use crate::browser::dom::{self, ElementExt};

const ROW: &str = "[data-roving]";

/// Call before the views, which would take the arrows for turning a lesson's pages.
pub fn listen() {
    dom::listen(&dom::document(), "keydown", move_focus);
}

/// Call after whatever fills such a row.
pub fn mount() {
    app::add_panel(|_, frame| {
        if frame.changed {
            dom::all(ROW).for_each(|row| choose_stop(&row));
        }
    });
}

fn buttons(row: &Element) -> Vec<Element> {
    dom::within(row, "button:enabled").filter(ElementExt::is_drawn).collect()
}

/// The stop is the button that has the focus, or else the chosen one, or else the first.
fn choose_stop(row: &Element) {
    let buttons = buttons(row);
    let matching = |selector| buttons.iter().find(|button| button.matches(selector) == Ok(true));
    let stop = matching(":focus").or_else(|| matching("[aria-pressed=true],[aria-current]"));
    for button in &buttons {
        button.set("tabindex", if Some(button) == stop.or(buttons.first()) { "0" } else { "-1" });
    }
}

fn move_focus(event: Event) {
    // In a talk the arrows are the clicker's, wherever the speaker has left the focus.
    let row =
        dom::closest(&event, ROW).filter(|_| dom::closest(&event, "[data-present]").is_none());
    let (Some(row), Some(press)) = (row, event.dyn_ref::<KeyboardEvent>()) else { return };
    let buttons = buttons(&row);
    let Some(place) = buttons.iter().position(ElementExt::has_focus) else { return };
    let next = match press.key().as_str() {
        _ if press.alt_key() || press.meta_key() => return,
        "ArrowRight" => place + 1,
        "ArrowLeft" => place + buttons.len() - 1,
        "Home" => 0,
        "End" => buttons.len() - 1,
        _ => return,
    };
    event.prevent_default();
    event.stop_immediate_propagation();
    buttons[next % buttons.len()].take_focus();
    choose_stop(&row);
}
