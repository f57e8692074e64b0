//! The letters of the choices, as keys.

use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlElement, KeyboardEvent};

use crate::browser::dom;

pub fn mount() {
    dom::listen(&dom::document(), "keydown", |event| _ = choose(&event));
}

fn choose(event: &Event) -> Option<()> {
    let press = event.dyn_ref::<KeyboardEvent>()?;
    let is_modified = press.ctrl_key() || press.meta_key() || press.alt_key();
    let is_taken = dom::closest(event, "dialog, input[type=text], select, textarea").is_some();
    if is_modified || is_taken || event.default_prevented() {
        return None;
    }
    let &[letter @ b'a'..=b'z'] = press.key().to_ascii_lowercase().as_bytes() else { return None };
    let choice = dom::all("[data-view=lesson] #lesson .choice").nth(usize::from(letter - b'a'))?;
    event.prevent_default();
    choice.unchecked_ref::<HtmlElement>().click();
    Some(())
}
