//! Holds the run of an embedded page while `www/talk/deck.js` says that nobody can see it.

use std::cell::Cell;

use crate::app;
use crate::browser::dom;

thread_local! {
    static IS_HELD: Cell<bool> = const { Cell::new(false) };
}

fn is_unseen() -> bool {
    dom::find("html").has_attribute("data-unseen")
}

fn hold() {
    app::update(|state| {
        if is_unseen() && std::mem::take(&mut state.run.playing) {
            IS_HELD.set(true);
        }
    });
}

pub fn mount() {
    dom::listen(&dom::window(), "sight", |_| match is_unseen() {
        true => hold(),
        false => app::update(|state| state.run.playing |= IS_HELD.take()),
    });
    // A run can also start out of sight, as when the page has only just loaded.
    app::add_first_panel(|state, frame| {
        if frame.changed && !frame.is_film && state.run.playing && is_unseen() {
            hold();
        }
    });
}
