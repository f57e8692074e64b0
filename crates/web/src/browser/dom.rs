//! The few DOM operations that the page needs, without their `Result`s.
//!
//! Those fail only on a malformed selector or attribute name, which no visitor can supply.

use wasm_bindgen::prelude::*;
use web_sys::{Document, Element, Event, EventTarget, HtmlDialogElement, HtmlElement, Window};

pub fn window() -> Window {
    js_sys::global().unchecked_into()
}

pub fn document() -> Document {
    window().document().expect_throw("the page has a document")
}

/// An element that the page's markup is known to hold.
pub fn find(selector: &str) -> Element {
    document().query_selector(selector).ok().flatten().expect_throw(selector)
}

pub fn all(selector: &str) -> impl Iterator<Item = Element> + use<> {
    let list = document().query_selector_all(selector).ok();
    (0..).map_while(move |index| list.as_ref()?.get(index).map(JsCast::unchecked_into))
}

/// The matching elements inside one.
pub fn within(parent: &Element, selector: &str) -> impl Iterator<Item = Element> + use<> {
    let list = parent.query_selector_all(selector).ok();
    (0..).map_while(move |index| list.as_ref()?.get(index).map(JsCast::unchecked_into))
}

pub fn create(tag: &str) -> Element {
    document().create_element(tag).expect_throw(tag)
}

/// Listens for as long as the page lives. For elements that come and go, use `app::on_action`.
pub fn listen(target: &EventTarget, event: &str, handler: impl FnMut(Event) + 'static) {
    fn add(target: &EventTarget, event: &str, handler: Box<dyn FnMut(Event)>) {
        let closure = Closure::wrap(handler).into_js_value();
        target.add_event_listener_with_callback(event, closure.unchecked_ref()).ok();
    }
    add(target, event, Box::new(handler));
}

/// The nearest element around an event's target that matches.
pub fn closest(event: &Event, selector: &str) -> Option<Element> {
    event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()?
}

pub fn after(milliseconds: i32, task: impl FnOnce() + 'static) {
    fn schedule(milliseconds: i32, task: Box<dyn FnOnce()>) {
        let task = Closure::once_into_js(task);
        let task = task.unchecked_ref();
        window().set_timeout_with_callback_and_timeout_and_arguments_0(task, milliseconds).ok();
    }
    schedule(milliseconds, Box::new(task));
}

/// Milliseconds since the page began to load.
pub fn now() -> f64 {
    thread_local! {
        static CLOCK: Option<web_sys::Performance> = window().performance();
    }
    CLOCK.with(|clock| clock.as_ref().map_or(0.0, web_sys::Performance::now))
}

pub fn media_matches(query: &str) -> bool {
    window().match_media(query).ok().flatten().is_some_and(|list| list.matches())
}

/// Setters that leave the element alone if nothing changes, so that they can run every frame.
pub trait ElementExt {
    fn attribute(&self, name: &str) -> String;
    fn set(&self, name: &str, value: &str);
    /// Adds or removes an attribute such as `hidden` or `disabled`.
    fn flag(&self, name: &str, present: bool);
    /// Sets an ARIA state to "true" or "false".
    fn set_state(&self, name: &str, value: bool);
    fn set_text(&self, text: &str);
    /// Shows an error inside a dialog, or clears it if `text` is empty.
    fn set_problem(&self, text: &str);
    /// The value of an input, a select or a text area.
    fn value(&self) -> String;
    fn set_value(&self, value: &str);
    fn is_checked(&self) -> bool;
    fn set_checked(&self, checked: bool);
    /// Whether it takes up room on the page. This forces a layout.
    fn is_drawn(&self) -> bool;
    fn has_focus(&self) -> bool;
    fn take_focus(&self);
    /// Lets the keyboard reach a box whose contents may scroll.
    fn let_scroll(&self, label: &str);
    fn open_dialog(&self);
    fn close_dialog(&self);
}

impl ElementExt for Element {
    fn attribute(&self, name: &str) -> String {
        self.get_attribute(name).unwrap_or_default()
    }

    fn set(&self, name: &str, value: &str) {
        if self.get_attribute(name).as_deref() != Some(value) {
            self.set_attribute(name, value).ok();
        }
    }

    fn flag(&self, name: &str, present: bool) {
        self.toggle_attribute_with_force(name, present).ok();
    }

    fn set_state(&self, name: &str, value: bool) {
        self.set(name, if value { "true" } else { "false" });
    }

    fn set_text(&self, text: &str) {
        if self.text_content().as_deref() != Some(text) {
            self.set_text_content(Some(text));
        }
    }

    fn set_problem(&self, text: &str) {
        self.set_text(text);
        if text.is_empty() { self.flag("role", false) } else { self.set("role", "alert") }
    }

    fn value(&self) -> String {
        self.unchecked_ref::<web_sys::HtmlInputElement>().value()
    }

    fn set_value(&self, value: &str) {
        if self.value() != value {
            self.unchecked_ref::<web_sys::HtmlInputElement>().set_value(value);
        }
    }

    fn is_checked(&self) -> bool {
        self.unchecked_ref::<web_sys::HtmlInputElement>().checked()
    }

    fn set_checked(&self, checked: bool) {
        self.unchecked_ref::<web_sys::HtmlInputElement>().set_checked(checked);
    }

    fn is_drawn(&self) -> bool {
        self.get_bounding_client_rect().width() > 0.0
    }

    fn has_focus(&self) -> bool {
        document().active_element().as_ref() == Some(self)
    }

    fn take_focus(&self) {
        self.unchecked_ref::<HtmlElement>().focus().ok();
    }

    fn let_scroll(&self, label: &str) {
        self.set("role", "group");
        self.set("aria-label", label);
        self.set("tabindex", "0");
    }

    fn open_dialog(&self) {
        self.unchecked_ref::<HtmlDialogElement>().show_modal().ok();
    }

    fn close_dialog(&self) {
        self.unchecked_ref::<HtmlDialogElement>().close();
    }
}
