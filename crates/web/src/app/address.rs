//! Keeps the address bar and the state in step.

use std::cell::{Cell, RefCell};

use twinveil_engine::Experiment;
use twinveil_state::{State, opening};
use wasm_bindgen::JsValue;

use super::frame::{add_panel, refresh, update};
use crate::browser::{crash, dom};

/// Safari refuses more than about three address changes a second.
const WRITE_INTERVAL_MS: f64 = 400.0;

thread_local! {
    /// The fragment of the state as last read from or written to the address bar.
    static IN_ADDRESS: RefCell<String> = RefCell::default();
    static WRITE_SCHEDULED: Cell<bool> = const { Cell::new(false) };
    static ON_OPEN: RefCell<Vec<fn(&mut State)>> = RefCell::default();
}

/// Lets a view act on the options of each link that is opened.
pub fn on_open(hook: fn(&mut State)) {
    ON_OPEN.with_borrow_mut(|hooks| hooks.push(hook));
}

/// Shows what the address bar asks for.
pub fn open(state: &mut State) {
    let fragment = dom::window().location().hash().unwrap_or_default();
    let view = state.view;
    let says_it_all = opening::open_address(state, &fragment);
    if state.view != view {
        dom::window().scroll_to_with_x_and_y(0.0, 0.0);
    }
    ON_OPEN.with_borrow(Vec::clone).iter().for_each(|hook| hook(state));

    // An address that says it all stays as it was typed, even a damaged one, until a change.
    IN_ADDRESS.set(if says_it_all { state.fragment(&state.options).0 } else { String::new() });
}

pub(super) fn mount() {
    dom::listen(&dom::window(), "hashchange", |_| update(open));
    let mut written_at = f64::NEG_INFINITY;
    let mut rescued: Option<Experiment> = None;
    add_panel(move |state, frame| {
        if !frame.changed || frame.is_film {
            return;
        }
        let scenario = state.run.timeline.script();
        if rescued.as_ref() != Some(scenario) {
            crash::keep_for_rescue(scenario, rescued.as_ref());
            rescued = Some(scenario.clone());
        }
        let wait = written_at + WRITE_INTERVAL_MS - frame.now;
        if wait > 0.0 {
            return come_back_after(wait);
        }
        let (fragment, _) = state.fragment(&state.options);
        if IN_ADDRESS.replace(fragment.clone()) != fragment {
            written_at = frame.now;
            let address = format!("#{fragment}");
            // A sandboxed frame may refuse, which costs only the address.
            let history = dom::window().history();
            history.and_then(|h| h.replace_state_with_url(&JsValue::NULL, "", Some(&address))).ok();
        }
    });
}

fn come_back_after(milliseconds: f64) {
    if !WRITE_SCHEDULED.replace(true) {
        dom::after(milliseconds as i32 + 1, || {
            WRITE_SCHEDULED.set(false);
            refresh();
        });
    }
}
