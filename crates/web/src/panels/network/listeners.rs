//! The controls under the network for who is listening.

use twinveil_state::text::{escape, short_name};
use twinveil_state::{State, coalition, records};

use crate::app;
use crate::browser::dom::{self, ElementExt};

pub(super) fn mount() {
    app::on_action("curious", |state, _| coalition::switch(state));
    app::on_action("make-curious", |state, _| on_selected(state, coalition::toggle));
    app::on_action("watch", |state, _| on_selected(state, coalition::watch));
    let menu = dom::find("#target");
    dom::listen(&menu, "change", |_| {
        let node = js_sys::parse_float(&dom::find("#target").value()) as usize;
        app::update(move |state| coalition::watch(state, node));
    });
    let (panel, mut listed) = (dom::find("#network-panel"), String::new());
    app::add_panel(move |state, frame| {
        if !frame.changed {
            return;
        }
        let settings = state.settings();
        dom::find("#curious").set_checked(coalition::exists(state));
        panel.flag("data-insiders", coalition::exists(state));
        panel.flag("data-choosing", coalition::is_being_chosen(state));
        panel.flag("data-epsilon", records::shown(state).is_some());
        let option = |&node: &usize| {
            let name = short_name(&settings.network, node);
            format!("<option value={node}>{}</option>", escape(&name))
        };
        let options: String = settings.possible_targets().iter().map(option).collect();
        if options != listed {
            menu.set_inner_html(&options);
            listed = options;
        }
        menu.set_value(&settings.insider_target().unwrap_or(0).to_string());
    });
}

/// Acts on the node that is being inspected, if the coalition may be changed here.
pub(super) fn on_selected(state: &mut State, action: fn(&mut State, usize)) {
    let node = state.interaction.selected.filter(|&node| node < state.settings().network.nodes);
    if let Some(node) = node.filter(|_| state.layout.shows_control("insiders")) {
        action(state, node);
    }
}
