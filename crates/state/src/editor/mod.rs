//! Editing the network on its canvas. Adding and removing restart the run; cutting does not.

mod changes;
pub mod keys;

pub use changes::with_simulated_data;

use twinveil_engine::Scenario;
use twinveil_engine::network::{Edge, Position};

use crate::plane::rounded;
use crate::text::short_name;
use crate::{State, Target, Tool, View};

/// The tool in hand, while the editor is open.
pub fn tool(state: &State) -> Option<Tool> {
    let editor = &state.interaction.editor;
    (editor.open && is_offered(state)).then_some(editor.tool)
}

/// Only Explore keeps the history that Undo needs.
pub fn is_offered(state: &State) -> bool {
    state.view == View::Explore && state.layout.shows_control("edit")
}

/// Uses the tool in hand on what was clicked, or on the empty place `at`.
pub fn apply(state: &mut State, target: Option<Target>, at: Position) {
    let (tool, from) = (state.interaction.editor.tool, state.interaction.editor.from);
    let mut settings = state.settings().clone();
    let nodes = settings.network.nodes;
    state.interaction.forget_network();
    let (done, what) = match (tool, target) {
        // A click can come before the frame that shows the previous edit.
        (_, Some(Target::Node(node))) if node >= nodes => return,
        (Tool::Node, None) => {
            changes::add_node(&mut settings, at);
            ("Added", describe(&settings, Target::Node(nodes)))
        }
        (Tool::Link, Some(Target::Node(node))) => match from.filter(|&from| from < nodes) {
            None => {
                state.interaction.editor.from = Some(node);
                let start = describe(&settings, Target::Node(node));
                return report(state, "Now choose the node to link with", &start);
            }
            Some(from) if from == node => return,
            Some(from) => {
                let link = describe(&settings, Target::Link([from, node]));
                if !changes::add_link(&mut settings, [from, node]) {
                    return report(state, "There is already", &link.replacen("the", "a", 1));
                }
                ("Added", link)
            }
        },
        (Tool::Remove, Some(Target::Node(_))) if nodes == 1 => {
            return report(state, "A network needs", "at least one node");
        }
        (Tool::Remove, Some(target)) => {
            let what = describe(&settings, target);
            match target {
                Target::Node(node) => changes::remove_node(&mut settings, node),
                Target::Link(link) => changes::remove_link(&mut settings, link),
            }
            ("Removed", what)
        }
        (Tool::Cut, Some(target)) => return toggle(state, settings, target),
        _ => return,
    };
    if state.replace_settings(settings) {
        let last = state.settings().network.nodes - 1;
        state.interaction.selected = state.interaction.selected.map(|node| node.min(last));
        report(state, done, &what);
    }
}

/// Makes the places where the nodes are drawn part of the run. In a town, homes move there at once.
pub fn keep_positions(state: &mut State) {
    let mut settings = state.settings().clone();
    settings.network.positions = Some(state.run.positions.iter().copied().map(rounded).collect());
    if !state.adjust_network(settings) {
        state.run.positions = state.settings().network.layout();
    }
}

fn toggle(state: &mut State, mut settings: Scenario, target: Target) {
    let network = &mut settings.network;
    let done = match target {
        Target::Link(link) if changes::toggle_cut(network, link) => "Cut",
        Target::Link(_) => "Restored",
        Target::Node(node) if !changes::toggle_dropped(network, node) => "Revived",
        Target::Node(_) if network.dropped.len() < network.nodes => "Dropped",
        Target::Node(_) => return report(state, "A network needs", "at least one working node"),
    };
    let what = describe(&settings, target);
    if state.adjust_network(settings) {
        report(state, done, &what);
    }
}

fn describe(settings: &Scenario, target: Target) -> String {
    let name = |node| short_name(&settings.network, node);
    let ends = |link: Edge| link.map(name).join(" and ");
    match target {
        Target::Node(node) => ["node ", &name(node)].concat(),
        Target::Link(link) => ["the link between ", &ends(link)].concat(),
    }
}

fn report(state: &mut State, done: &str, what: &str) {
    state.interaction.editor.report = Some([done, " ", what, "."].concat());
}
