//! The first stops of the Tab key: a button for each panel in view, which goes to its main action.

use web_sys::Element;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::panels;

/// What a panel offers the keyboard, the best first.
const ACTIONS: [&str; 4] = ["[data-main]", ".primary", "button,input,select", "canvas[tabindex]"];

pub(super) fn mount() {
    app::on_action("skip", |_, button| go_to(&dom::find(&button.value())));
    dom::listen(&dom::find("#skip > button"), "focus", |_| list_places());
}

fn list_places() {
    let panels = panels::ALL.iter().filter(|panel| panel.name != "sentence");
    let panels = panels.map(|panel| (panel.selector(), panel.label));
    let others = [("#toolbar", "Controls"), ("#lesson", "Lesson")];
    let places = panels.chain(others.map(|(selector, label)| (selector.to_owned(), label)));
    let button = |(selector, label): (String, &str)| {
        format!(
            r#"<button type="button" data-action="skip" value="{selector}">Skip to {label}</button>"#
        )
    };
    let in_view = places.filter(|(selector, _)| dom::find(selector).is_drawn());
    dom::find("#skip-panels").set_inner_html(&in_view.map(button).collect::<String>());
}

fn go_to(place: &Element) {
    let usable = |control: &Element| control.is_drawn() && !control.has_attribute("disabled");
    let action = ACTIONS.iter().find_map(|selector| dom::within(place, selector).find(usable));
    match action.filter(|_| place.tag_name() != "MAIN") {
        Some(action) => action.take_focus(),
        None => {
            if !place.has_attribute("tabindex") {
                place.set("tabindex", "-1");
            }
            place.take_focus();
        }
    }
}
