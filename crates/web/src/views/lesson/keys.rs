//! The keyboard's short cuts: a letter for each choice, and a jump from the words to the scene.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, HtmlElement, KeyboardEvent};

use crate::app;
use crate::browser::dom::{self, ElementExt};

/// What a visitor is likeliest to have been asked to use, best first.
const SCENE_CONTROLS: [&str; 3] = [
    "#toolbar :is(input, select, #new-secret)",
    "#stage [data-main]",
    "#stage :is(input, canvas[tabindex]), #play",
];

pub fn mount() {
    dom::listen(&dom::document(), "keydown", |event| _ = choose(&event));
    app::on_action("lesson-scene", |_, _| {
        let mut controls = SCENE_CONTROLS.into_iter().flat_map(dom::all);
        let is_drawn = |control: &Element| control.get_bounding_client_rect().width() > 0.0;
        controls.find(is_drawn).inspect(|control| control.take_focus());
    });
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
