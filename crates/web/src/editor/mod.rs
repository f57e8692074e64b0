//! Editing the network on its canvas. Adding and removing restart the run; cutting does not.

mod changes;
pub mod keys;

use twinveil_engine::Scenario;
use twinveil_engine::network::{Edge, Position};

use crate::app::{self, State, View};
use crate::browser::dom::{self, ElementExt};
use crate::explore::network::{Target, short_name};

/// In the order of the buttons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Node,
    Link,
    Remove,
    Cut,
}

const TOOLS: [(Tool, &str); 4] = [
    (Tool::Node, "Click an empty place to add a node. It joins its nearest."),
    (Tool::Link, "Click one node, then another, to link them."),
    (Tool::Remove, "Click a node or a link to remove it. The run starts again."),
    (Tool::Cut, "Click a link or a node to take it down mid-run, or to bring it back."),
];

#[derive(Clone, Debug, Default)]
pub struct Editor {
    open: bool,
    tool: Tool,
    /// The first end of a link being made.
    pub from: Option<usize>,
    /// What the last action did, shown in place of the tool's hint.
    report: Option<String>,
}

/// The tool in hand, while the editor is open.
pub fn tool(state: &State) -> Option<Tool> {
    let editor = &state.interaction.editor;
    (editor.open && is_offered(state)).then_some(editor.tool)
}

/// Only Explore keeps the history that Undo needs.
fn is_offered(state: &State) -> bool {
    state.view == View::Explore && state.layout.shows_control("edit")
}

pub fn mount() {
    keys::mount();
    app::on_action("edit", |state, _| {
        let Editor { open, tool, .. } = state.interaction.editor;
        state.interaction.editor = Editor { open: !open, tool, ..Editor::default() };
        state.interaction.selected = None;
    });
    app::on_action("edit-tool", |state, button| {
        let chosen = button.value().parse().ok().and_then(|index: usize| TOOLS.get(index));
        let tool = chosen.map_or(Tool::Node, |&(tool, _)| tool);
        state.interaction.editor = Editor { open: true, tool, ..Editor::default() };
    });
    app::add_panel(|state, frame| {
        if frame.changed {
            show(state);
        }
    });
}

fn show(state: &State) {
    let tool = tool(state);
    dom::find("#edit-button").set_state("aria-expanded", tool.is_some());
    dom::find("#network-panel").flag("data-editing", tool.is_some());
    let Some(tool) = tool else { return };
    for (button, (shown, _)) in dom::all("[data-action=edit-tool]").zip(TOOLS) {
        button.set_state("aria-pressed", shown == tool);
    }
    // A disabled button would drop the keyboard's focus at the end of the history.
    dom::find("#edit-undo").set_state("aria-disabled", !state.can_undo());
    dom::find("#edit-redo").set_state("aria-disabled", !state.can_redo());
    let report = state.interaction.editor.report.as_deref();
    dom::find("#edit-status").set_text(report.unwrap_or(TOOLS[tool as usize].1));
}

/// Forgets what pointed into a network that has since changed.
pub fn forget(state: &mut State) {
    let interaction = &mut state.interaction;
    (interaction.editor.from, interaction.editor.report) = (None, None);
    interaction.network.hover = None;
}

/// Uses the tool in hand on what was clicked, or on the empty place `at`.
pub fn apply(state: &mut State, target: Option<Target>, at: Position) {
    let (tool, from) = (state.interaction.editor.tool, state.interaction.editor.from);
    let mut settings = state.settings().clone();
    let nodes = settings.network.nodes;
    forget(state);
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
    if state.replace(settings) {
        let last = state.settings().network.nodes - 1;
        state.interaction.selected = state.interaction.selected.map(|node| node.min(last));
        report(state, done, &what);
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
