//! Every parameter that the toolbar and Eve's panel do not already show. Built when first opened.

use serde_json::Value;
use twinveil_engine::network::Edge;
use twinveil_engine::scenario::{Control, Group, Parameter};
use twinveil_engine::{Choice, Scenario};
use twinveil_state::narration::budget_sentence;
use twinveil_state::taps::toggle_tap;
use twinveil_state::text::{escape, link_name};
use twinveil_state::{State, secret};

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::panels::tap::EVE_TOOLS;
use crate::widgets::controls;

const IN_TOOLBAR: [&str; 2] = ["mask.enabled", "algorithm.step_size"];
/// Longer menus are of no use; the canvas reaches every link.
const LINKS_LISTED: usize = 400;

pub fn mount() {
    app::on_action("drawer", |state, _| toggle(state));
    app::on_key("Escape", |state| {
        let interaction = &mut state.interaction;
        if std::mem::take(&mut interaction.comparing) {
            dom::find("#compare-button").take_focus();
        } else if interaction.selected.take().is_none() && interaction.drawer_open {
            toggle(state);
        }
    });
    app::on_action("town", |state, _| secret::switch_town(state));
    app::on_action("untap", |state, button| {
        toggle_tap(state, &button.attribute("data-link"));
        dom::find("#add-tap").take_focus();
    });
    dom::listen(&dom::find("#drawer"), "change", |event| {
        if let Some(menu) = dom::closest(&event, "#add-tap") {
            let link = menu.value();
            app::update(move |state| toggle_tap(state, &link));
        }
    });

    let (mut was_open, mut listed) = (false, String::new());
    app::add_panel(move |state, frame| {
        let open = state.interaction.drawer_open;
        if std::mem::replace(&mut was_open, open) != open {
            show(open);
        }
        if open && frame.changed {
            show_notes(state.settings());
            show_taps(state, &mut listed);
            let is_town = state.experiment().map().is_some();
            dom::find("#town-switch").set_text(if is_town {
                "Leave the town"
            } else {
                "Make this network a town"
            });
        }
        if open && frame.retell {
            dom::find("#finding-mask").set_text(&budget_sentence(&state.run));
        }
    });
}

fn toggle(state: &mut State) {
    state.interaction.drawer_open ^= true;
    if !state.interaction.drawer_open {
        dom::find("#more").take_focus();
    }
}

fn show(open: bool) {
    let groups = dom::find("#drawer-groups");
    if groups.first_element_child().is_none() {
        groups.set_inner_html(
            &Group::ALL.iter().map(|&group| group_markup(group)).collect::<String>(),
        );
    }
    dom::find("#drawer").flag("hidden", !open);
    dom::find("#more").set_state("aria-expanded", open);
    if open {
        dom::find("#drawer summary").take_focus();
    }
}

fn group_markup(group: Group) -> String {
    let belongs = |known: &&Parameter| {
        known.group == group
            && !matches!(known.control, Control::Structured)
            && !IN_TOOLBAR.contains(&known.path)
            && !EVE_TOOLS.contains(&known.path)
    };
    let mut rows: String = Parameter::all().iter().filter(belongs).map(controls::setting).collect();
    if group == Group::Eavesdropper {
        rows += r#"<div class="setting"><label for="add-tap">Taps</label><div class="row" id="taps"></div><select id="add-tap"></select><p class="help">With several taps she takes the mean of their results. Shift-click a link to add it.</p></div>"#;
    }
    if group == Group::Signal {
        rows.insert_str(0, r#"<div class="setting"><button type="button" id="town-switch" data-action="town"></button><p class="help">The step, the mask and the side channel follow, so that the network still learns.</p></div>"#);
    }
    let (id, label) = (group.id(), group.label());
    let open = if group == Group::Algorithm { " open" } else { "" };
    format!(
        r#"<details id="group-{id}"{open}><summary>{label}</summary><p class="finding" id="finding-{id}"></p>{rows}</details>"#
    )
}

fn show_notes(settings: &Scenario) {
    let (profile, strategy) = (settings.profile(), settings.eavesdropper.strategy.profile());
    let note = |group: &str, parts: [Option<&str>; 2]| {
        let text = parts.into_iter().flatten().collect::<Vec<_>>().join(" ");
        dom::find(&format!("#finding-{group}")).set_text(&text);
    };
    note("algorithm", [Some(profile.summary), profile.caveat]);
    note("key", [(!profile.uses_gain).then_some("This algorithm has no key."), None]);
    note("eavesdropper", [Some(strategy.summary), settings.eavesdropper_obstacle()]);
    let recorded = "The reference vector is the pooled least-squares solution of your data.";
    note("signal", [settings.signal.measurements.as_ref().map(|_| recorded), None]);
}

fn show_taps(state: &State, listed: &mut String) {
    let (network, taps) = (&state.settings().network, state.settings().taps());
    let describe =
        |link: Edge| (Value::from(link.to_vec()), escape(&link_name(network, link)).into_owned());
    let chip = |&tap: &Edge| {
        let (value, name) = describe(tap);
        format!(
            r#"<button type="button" data-action="untap" data-link="{value}" aria-label="Remove the tap on {name}">{name} ×</button>"#
        )
    };
    let links = state.run.graph.links().iter().map(|link| [link.receiver, link.sender]);
    let options = links.take(LINKS_LISTED).filter(|link| !taps.contains(link)).map(|link| {
        let (value, name) = describe(link);
        format!(r#"<option value="{value}">{name}</option>"#)
    });
    let chips: String = taps.iter().take(LINKS_LISTED).map(chip).collect();
    let options = format!(r#"<option value="">Add a tap…</option>{}"#, options.collect::<String>());
    if std::mem::replace(listed, format!("{chips}{options}")) != *listed {
        dom::find("#taps").set_inner_html(&chips);
        dom::find("#add-tap").set_inner_html(&options);
    }
}
