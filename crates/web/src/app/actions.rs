//! Clicks and keys. Markup names its action in `data-action`, so it needs no listener of its own.

use std::cell::RefCell;

use twinveil_state::State;
use wasm_bindgen::JsCast;
use web_sys::{Element, KeyboardEvent};

use super::frame::update;
use crate::browser::dom::{self, ElementExt};
use crate::browser::palette::Palette;

type Action = fn(&mut State, &Element);

thread_local! {
    static ACTIONS: RefCell<Vec<(&'static str, Action)>> = RefCell::default();
}

/// Runs `action` on a click within any element with `data-action="name"`.
pub fn on_action(name: &'static str, action: Action) {
    ACTIONS.with_borrow_mut(|actions| actions.push((name, action)));
}

/// Runs `action` when `key` is pressed by itself, unless a dialog or the focused control needs it.
pub fn on_key(key: &'static str, action: fn(&mut State)) {
    dom::listen(&dom::document(), "keydown", move |event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>() else { return };
        let takers = match key {
            " " => {
                "dialog, input:not([type=range]), select, textarea, button, summary, [data-view=paper]"
            }
            "Escape" => "dialog",
            _ => "dialog, input[type=text], select, textarea",
        };
        let alone = !(event.ctrl_key() || event.meta_key() || event.alt_key());
        if event.key() == key && alone && dom::closest(event, takers).is_none() {
            event.prevent_default();
            update(action);
        }
    });
}

pub(super) fn mount() {
    dom::listen(&dom::document(), "click", |event| {
        let Some(element) = dom::closest(&event, "[data-action]") else { return };
        let name = element.attribute("data-action");
        let found =
            ACTIONS.with_borrow(|all| all.iter().find(|(known, _)| *known == name).copied());
        if let Some((_, action)) = found {
            update(move |state| action(state, &element));
        }
    });
    on_action("theme", |state, _| {
        let dark = Palette::read().is_dark();
        state.options.set("theme", Some(if dark { "light" } else { "dark" }));
    });
    on_action("dialog", |_, button| {
        dom::find(&format!("#{}", button.attribute("data-dialog"))).open_dialog();
    });
    on_action("close-dialog", |_, _| dom::all("dialog[open]").for_each(|open| open.close_dialog()));
}
