//! A line of help on hover, focus and touch, for anything in the markup that has `data-help`.
//!
//! While a control is disabled, `data-why` on it or around it gives the reason, which comes first.

use wasm_bindgen::JsCast;
use web_sys::{Element, Event, KeyboardEvent};

use crate::browser::dom::{self, ElementExt};

const DESCRIBED: &str = "aria-describedby";

pub fn mount() {
    let tip = dom::find("#help");
    // A touch begins with `pointerover` too.
    for name in ["pointerover", "focusin", "focusout", "keydown", "scroll"] {
        let tip = tip.clone();
        dom::listen(&dom::document(), name, move |event| match name {
            "pointerover" | "focusin" => show(&tip, &event),
            "keydown" if event.unchecked_ref::<KeyboardEvent>().key() == "Tab" => {}
            // A touch moves the focus after it has asked for help, and focus may scroll the page.
            "focusout" | "scroll"
                if dom::all(":is([data-help],[data-why]):is(:hover,:focus-within)")
                    .next()
                    .is_some() => {}
            _ => tip.flag("hidden", true),
        });
    }
}

/// Disables a control for a reason, or enables it. The `.tool` around it then takes its focus.
pub fn disable(control: &Element, reason: Option<&str>) {
    control.flag("disabled", reason.is_some());
    let holder = control.closest(".tool").ok().flatten().unwrap_or_else(|| control.clone());
    for (element, name, value) in [
        (control, "aria-description", reason),
        (&holder, "data-why", reason),
        (&holder, "tabindex", reason.map(|_| "0")),
    ] {
        match value {
            Some(value) => element.set(name, value),
            None => element.flag(name, false),
        }
    }
}

fn show(tip: &Element, event: &Event) {
    let nearest = dom::closest(event, "[data-help],[data-why]");
    tip.flag("hidden", nearest.is_none());
    let (Some(subject), Some(target)) = (nearest, dom::closest(event, "*")) else { return };
    let why = dom::closest(event, "[data-why]").map(|holder| holder.attribute("data-why") + "\n");
    tip.set_text(&(why.unwrap_or_default() + &subject.attribute("data-help")));

    dom::all("[aria-describedby=help]").for_each(|before| before.flag(DESCRIBED, false));
    if !target.has_attribute(DESCRIBED) {
        target.set(DESCRIBED, "help");
    }
    // Nothing outside a modal dialog can be drawn over it.
    dom::closest(event, "dialog").unwrap_or_else(|| dom::find("main")).append_child(tip).ok();
    let (around, size) = (subject.get_bounding_client_rect(), tip.get_bounding_client_rect());
    let floor = f64::from(dom::find("html").client_height());
    let below = around.bottom() + size.height() + 12.0 < floor;
    let top = if below { around.bottom() + 6.0 } else { around.top() - size.height() - 6.0 };
    let middle = around.left() + around.width() / 2.0;
    tip.set("style", &format!("top:{top}px;--middle:{middle}px"));
}
