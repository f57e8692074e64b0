//! The Paper view. The worker writes it; the page only schedules its runs and shows the replies.

mod card;
mod export;
mod slides;

use std::cell::{Cell, RefCell};

use card::Card;
pub use slides::{can_turn, turn};
use twinveil_jobs::paper::Request;
use twinveil_state::View;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;
use web_sys::{IntersectionObserver, IntersectionObserverEntry};

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::browser::workers::{self, CancelToken, Priority};
use crate::widgets::study::{call, inside, size_of};

const LOADING: &str = r#"<p class="paper-message" role="status">Loading the paper…</p>"#;
const FAILED: &str = r#"<div class="paper-message"><p></p><button type="button" class="primary" data-action="paper-load">Try again</button></div>"#;

thread_local! {
    static REQUESTED: Cell<bool> = const { Cell::new(false) };
    /// The section that the address names, until the view has gone there.
    static DESTINATION: RefCell<Option<String>> = const { RefCell::new(None) };
    /// Selects the link by which the visitor left for Explore, so that Back returns to it.
    static DEPARTURE: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub fn mount() {
    app::address::on_open(|state| {
        DESTINATION.set(Some(state.options.get("section").unwrap_or_default().to_owned()));
    });
    app::add_panel(|state, frame| {
        if frame.changed {
            // Studies go on behind the other views.
            workers::spare_a_processor(state.view != View::Paper);
        }
        if frame.changed && state.view == View::Paper {
            if !REQUESTED.replace(true) {
                load();
            }
            go_to_destination();
            Card::all().for_each(Card::fit);
        }
    });
    slides::mount();
    dom::listen(&dom::document(), "click", |event| {
        let Some(link) = dom::closest(&event, "a") else { return };
        let (study, href) = (dom::closest(&event, ".study"), link.attribute("href"));
        DEPARTURE.set(study.map(|study| format!("#{} [href='{href}']", study.id())));
        // A link to the address that is already open fires no other event.
        if Ok(href) == dom::window().location().hash() {
            app::update(app::address::open);
        }
    });
    app::on_action("paper-load", |_, _| load());
    app::on_action("study-control", |_, button| {
        Card::around(button).into_iter().for_each(Card::toggle)
    });
    app::on_action("study-export", |_, button| {
        if let Some(card) = Card::around(button) {
            spawn_local(export::save(card, button.attribute("data-format")));
        }
    });
}

fn load() {
    let view = dom::find("#paper");
    view.set_inner_html(LOADING);
    let request = Request::Article(size_of(&inside(&view, "p"))[0]);
    let reply = call(&request, Priority::Interactive, &CancelToken::default());
    spawn_local(async move {
        match reply.await {
            Ok((markup, _)) => {
                view.set_inner_html(&markup);
                go_to_destination();
                start_when_seen();
                app::refresh();
            }
            Err(error) => {
                view.set_inner_html(FAILED);
                inside(&view, "p").set_problem(&error.to_string());
            }
        }
    });
}

fn start_when_seen() {
    let on_seen = Closure::<dyn Fn(js_sys::Array)>::new(|entries: js_sys::Array| {
        for entry in entries.iter().map(JsCast::unchecked_into::<IntersectionObserverEntry>) {
            if let Some(card) = Card::around(&entry.target()) {
                card.set_in_sight(entry.is_intersecting());
            }
        }
    });
    let observer = IntersectionObserver::new(on_seen.into_js_value().unchecked_ref());
    for element in dom::all(".study") {
        observer.as_ref().inspect(|observer| observer.observe(&element)).ok();
        Card::register(element);
    }
}

fn go_to_destination() {
    if dom::all("#paper section").next().is_none() {
        return;
    }
    let Some(name) = DESTINATION.take() else { return };
    if let Some(link) = DEPARTURE.take().and_then(|selector| dom::all(&selector).next()) {
        return link.take_focus();
    }
    if let Some(section) =
        dom::all("[data-section]").find(|it| it.attribute("data-section") == name)
    {
        section.take_focus();
        section.scroll_into_view();
    }
}
