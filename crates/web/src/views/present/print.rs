//! The link option `print`. `www/talk/print.js` lays the pages out, from screens that this stages.

use std::cell::{Cell, RefCell};

use js_sys::Array;
use twinveil_state::lesson::{Destination, Screen};
use twinveil_state::{Options, State, View};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use crate::app;
use crate::browser::dom;
use crate::views::lesson::{self, tools};
use crate::widgets::on_demand::{self, Missing};
use crate::widgets::script;

pub const OPTION: &str = "print";
const FILES: &[&str] = &["talk/print.css", "talk/print.html", "export/studio.js", "talk/print.js"];
/// Pages are printed as the projector shows them, and on white, unless the link says otherwise.
const IMPLIED: [(&str, &str); 2] = [(super::OPTION, "1"), ("theme", "light")];

thread_local! {
    /// How many links have been opened, so that a late download serves only the latest.
    static OPENED: Cell<u32> = const { Cell::new(0) };
    /// The options that were implied, which must not outlast the print layout.
    static LENT: RefCell<Vec<&'static str>> = RefCell::default();
}

/// Runs for each link, before the lesson reads it.
pub fn open(state: &mut State) {
    OPENED.set(OPENED.get() + 1);
    let named = Options::parse(&dom::window().location().hash().unwrap_or_default());
    for key in LENT.take() {
        state.options.set(key, named.get(key));
    }
    let has_course = state.view == View::Lesson
        || (state.view == View::Explore && Destination::names_a_talk(&state.options));
    if !has_course || !state.options.is_on(OPTION) {
        return;
    }
    for (key, value) in IMPLIED {
        if state.options.get(key).is_none() {
            state.options.set(key, Some(value));
            LENT.with_borrow_mut(|lent| lent.push(key));
        }
    }
    spawn_local(lay_out(state.options.get(OPTION).unwrap_or_default().to_owned(), OPENED.get()));
}

async fn lay_out(layout: String, opened: u32) {
    while OPENED.get() == opened {
        match (tools::install().and_then(|()| script::install(FILES)), lesson::screens()) {
            (Ok(()), Some(screens)) => return hand_over(&layout, screens).await,
            (Err(late @ Missing::Late(_)), _) => {
                app::update(|state| state.notice = Some(tools::excuse(late)));
            }
            _ => {}
        }
        on_demand::next_news().await;
    }
}

async fn hand_over(layout: &str, screens: Vec<Screen>) {
    let count = screens.len();
    let stage = move |index: usize| {
        let film = app::film::projector_after(&|state| {
            state.notice = None;
            lesson::show_at_rest(state, screens[index]);
        });
        film.map_err(|error| JsValue::from(error.to_string()))
    };
    let stage = Closure::<dyn FnMut(usize) -> Result<JsValue, JsValue>>::new(stage);
    let arguments = Array::of3(&layout.into(), &count.into(), stage.as_ref());
    // The script reports its own failures on the page.
    script::call(FILES, "printTalk", arguments).await.ok();
}
