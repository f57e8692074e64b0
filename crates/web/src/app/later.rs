//! Puts off mounting what the first view does not need, so that its code need not be there yet.

use std::cell::RefCell;

use wasm_bindgen::prelude::*;

use super::frame;

#[wasm_bindgen]
extern "C" {
    /// Defined in `www/js/rest.js`. It returns once that code is there.
    #[wasm_bindgen(js_name = twinveilLinkRest)]
    fn link_rest();
}

/// With the number of things that were being drawn when it was put off.
type Waiting = (usize, fn());

thread_local! {
    static WAITING: RefCell<Vec<Waiting>> = RefCell::default();
}

/// Mounts this before any link is opened, and before the visitor's first click or key arrives.
/// It keeps its place in the order of drawing.
pub fn later(mount: fn()) {
    WAITING.with_borrow_mut(|waiting| waiting.push((frame::drawn_count(), mount)));
}

pub fn mount_rest() {
    link_rest();
    let before = frame::drawn_count();
    for (place, mount) in WAITING.take() {
        frame::mount_at(place + frame::drawn_count() - before, mount);
    }
    frame::refresh();
}
