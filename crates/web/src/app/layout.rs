//! Which panels and controls are on the stage. Links and lesson steps both choose them.

use twinveil_engine::scenario::{Control, Parameter};

use super::{State, View, add_first_panel, on_action};
use crate::browser::dom::{self, ElementExt};
use crate::controls;

/// Names are those of `data-panel`, `data-detail-panel` and `data-tool` in the markup. A control
/// may also be any parameter's path. `None` shows everything that Explore has.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub panels: Option<Vec<String>>,
    pub controls: Option<Vec<String>>,
    /// The tab chosen among the detail panels. If that one is not shown, the first is.
    pub detail: String,
}

fn lists(names: &Option<Vec<String>>, name: &str) -> bool {
    names.as_ref().is_none_or(|names| names.iter().any(|listed| listed == name))
}

impl Layout {
    pub fn shows_panel(&self, name: &str) -> bool {
        lists(&self.panels, name)
    }

    pub fn shows_control(&self, name: &str) -> bool {
        lists(&self.controls, name)
    }

    fn arrange(&self) {
        for panel in dom::all("[data-panel]") {
            panel.flag("hidden", !self.shows_panel(&panel.attribute("data-panel")));
        }
        let tabs: Vec<_> = dom::all("[data-detail]").collect();
        let names = tabs.iter().map(|tab| tab.attribute("data-detail"));
        let offered: Vec<String> = names.filter(|name| self.shows_panel(name)).collect();
        let chosen = offered.iter().find(|name| **name == self.detail).or(offered.first());
        for tab in tabs {
            let name = tab.attribute("data-detail");
            tab.flag("hidden", !offered.contains(&name));
            tab.set_state("aria-pressed", chosen == Some(&name));
        }
        for panel in dom::all("[data-detail-panel]") {
            panel.flag("hidden", chosen != Some(&panel.attribute("data-detail-panel")));
        }
        dom::find("#details").flag("hidden", chosen.is_none());
    }

    fn offer_controls(&self) {
        let chosen = dom::find("#chosen-tools");
        chosen.set_inner_html("");
        let mut standing = Vec::new();
        for tool in dom::all("[data-tool]") {
            let name = tool.attribute("data-tool");
            tool.flag("hidden", !self.shows_control(&name));
            standing.push(name);
        }
        let others = self.controls.iter().flatten().filter(|name| !standing.contains(name));
        let parameters = others.filter_map(|path| Parameter::find(path).ok());
        let plain = parameters.filter(|known| !matches!(known.control, Control::Structured));
        chosen.set_inner_html(
            &plain.map(|known| controls::tool(known, "chosen")).collect::<String>(),
        );
    }
}

pub(super) fn mount() {
    on_action("detail", |state, tab| state.layout.detail = tab.attribute("data-detail"));
    let mut shown: Option<Layout> = None;
    add_first_panel(move |state, frame| {
        if !frame.changed {
            return;
        }
        show_view(state);
        if shown.as_ref().is_none_or(|shown| shown.controls != state.layout.controls) {
            state.layout.offer_controls();
        }
        if shown.as_ref() != Some(&state.layout) {
            state.layout.arrange();
            shown = Some(state.layout.clone());
        }
    });
}

fn show_view(state: &State) {
    let body = dom::find("body");
    body.set("data-view", state.view.id());
    body.flag("data-embedded", state.options.is_on("embed"));
    for (link, view) in dom::all("[data-view-link]").zip(View::ALL) {
        if view == state.view {
            link.set("aria-current", "page");
        } else {
            link.flag("aria-current", false);
        }
    }
}
