//! Shows the view, and the panels and controls that the state's layout lists.

use twinveil_engine::scenario::{Control, Parameter};
use twinveil_state::{Layout, Notice, State, Tone, View, opening, text};

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::panels::{self, Panel};
use crate::widgets::controls;

pub(super) fn mount() {
    app::address::on_open(refuse_unknown_panels);
    let mut offered = None;
    app::add_first_panel(move |state, frame| {
        if !frame.changed {
            return;
        }
        show_view(state);
        if offered.as_ref() != Some(&state.layout.controls) {
            offer_controls(&state.layout);
            offered = Some(state.layout.controls.clone());
        }
        arrange(state);
    });
}

/// The others are still shown, or all of them if the link named no other.
fn refuse_unknown_panels(state: &mut State) {
    let (known, listed) = (panels::names(), &mut state.layout.panels);
    let Some(unknown) = listed.iter().flatten().find(|name| !known.contains(&name.as_str())) else {
        return;
    };
    let cause = format!(
        "This link asks for a panel \"{}\", which does not exist. The panels are {}.",
        text::shortened(unknown, 40),
        known.join(", ")
    );
    listed.take_if(|names| !names.iter().any(|name| known.contains(&name.as_str())));
    state.notice.get_or_insert(Notice::new(Tone::Error, cause));
}

/// The simple stage has a tab for each listener there is, and any other only once it is chosen.
fn is_spare(panel: &Panel, state: &State) -> bool {
    let is_needed = match panel.name {
        "tap" => !state.settings().taps().is_empty(),
        name => name == "insider" || name == state.layout.detail,
    };
    panel.tab.is_some() && opening::hides_extras(state) && !is_needed
}

fn arrange(state: &State) {
    let layout = &state.layout;
    let is_shown = |panel: &Panel| match layout.panels {
        Some(_) => layout.shows_panel(panel.name),
        None => (panel.applies)(state) && !is_spare(panel, state),
    };
    let tabs = || panels::ALL.iter().filter(|panel| panel.tab.is_some() && is_shown(panel));
    let chosen = tabs().find(|panel| panel.name == layout.detail).or_else(|| tabs().next());
    for panel in panels::ALL {
        let body = dom::find(&panel.selector());
        if panel.tab.is_none() {
            body.flag("hidden", !is_shown(panel));
            continue;
        }
        let is_chosen = chosen.is_some_and(|chosen| chosen.name == panel.name);
        let tab = dom::find(&format!("[data-detail={}]", panel.name));
        tab.flag("hidden", !is_shown(panel));
        tab.set_state("aria-pressed", is_chosen);
        body.flag("hidden", !is_chosen);
    }
    dom::find("#stage").flag("data-named", layout.panels.is_some());
    dom::find("#details").flag("hidden", chosen.is_none());
}

fn offer_controls(layout: &Layout) {
    let chosen = dom::find("#chosen-tools");
    chosen.set_inner_html("");
    let mut standing = Vec::new();
    for tool in dom::all("[data-tool]") {
        let name = tool.attribute("data-tool");
        tool.flag("hidden", !layout.shows_control(&name));
        standing.push(name);
    }
    let others = layout.controls.iter().flatten().filter(|name| !standing.contains(name));
    let parameters = others.filter_map(|path| Parameter::find(path).ok());
    let plain = parameters.filter(|known| !matches!(known.control, Control::Structured));
    chosen.set_inner_html(&plain.map(|known| controls::tool(known, "chosen")).collect::<String>());
}

fn show_view(state: &State) {
    let body = dom::find("body");
    body.set("data-view", state.view.id());
    body.flag("data-embedded", state.options.is_on("embed"));
    body.flag("data-story", opening::is_simple(state));
    body.flag("data-simple", opening::hides_extras(state));
    for (link, view) in dom::all("[data-view-link]").zip(View::ALL) {
        if view == state.view {
            link.set("aria-current", "page");
        } else {
            link.flag("aria-current", false);
        }
    }
}
