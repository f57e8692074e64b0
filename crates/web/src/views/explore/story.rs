//! What the simple stage adds: a line of stakes, the choice of listener, and the ways to the rest.

use twinveil_state::State;
use twinveil_state::opening::{self, Listener};

use crate::app;
use crate::browser::dom::{self, ElementExt};

pub(super) fn mount() {
    app::on_action("listener", |state, radio| {
        let is_outsider = radio.value() == Listener::Outsider.id();
        opening::choose(state, if is_outsider { Listener::Outsider } else { Listener::Neighbour });
    });
    app::on_action("numbers", |state, _| {
        opening::use_numbers(state);
        // This button gives way to the one that leads back.
        show_secret_buttons(state);
        dom::find("#picture-button").take_focus();
    });
    app::on_action("every-control", |state, switch| state.simple = !switch.is_checked());
    app::add_first_panel(|state, frame| {
        if !frame.changed {
            return;
        }
        dom::find("#every-control input").set_checked(!state.simple);
        let listener = Listener::of(state).id();
        dom::find("#story").set("data-listener", listener);
        dom::all("#listener input").for_each(|radio| radio.set_checked(radio.value() == listener));
        let (setting, question) = opening::stakes(state);
        dom::find("#stakes-setting").set_text(&setting);
        dom::find("#stakes-question").set_text(question);
        show_secret_buttons(state);
    });
}

/// The simple stage offers whichever secret it is not showing, unless it is about a neighbour.
fn show_secret_buttons(state: &State) {
    let is_outsider = Listener::of(state) == Listener::Outsider;
    let is_picture = state.settings().signal.picture.is_some();
    for (button, offered) in [("#numbers-button", is_picture), ("#picture-button", !is_picture)] {
        dom::find(button).class_list().toggle_with_force("extra", !(is_outsider && offered)).ok();
    }
}
