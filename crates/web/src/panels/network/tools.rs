//! The editor's buttons, and the keys for Undo and Redo.

use twinveil_state::editor::{is_offered, tool};
use twinveil_state::{Editor, State, Tool};
use wasm_bindgen::JsCast;
use web_sys::KeyboardEvent;

use crate::app;
use crate::browser::dom::{self, ElementExt};

const TOOLS: [(Tool, &str); 4] = [
    (Tool::Node, "Click an empty place to add a node. It joins its nearest."),
    (Tool::Link, "Click one node, then another, to link them."),
    (Tool::Remove, "Click a node or a link to remove it. The run starts again."),
    (Tool::Cut, "Click a link or a node to take it down mid-run, or to bring it back."),
];

pub(super) fn mount() {
    listen_for_undo();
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
    for (name, possible) in [("undo", state.can_undo()), ("redo", state.can_redo())] {
        let button = dom::find(&["#edit-", name].concat());
        button.set_state("aria-disabled", !possible);
        if possible {
            button.flag("data-why", false);
        } else {
            button.set("data-why", &["There is nothing to ", name, "."].concat());
        }
    }
    let report = state.interaction.editor.report.as_deref();
    dom::find("#edit-status").set_text(report.unwrap_or(TOOLS[tool as usize].1));
}

fn listen_for_undo() {
    dom::listen(&dom::document(), "keydown", |event| {
        let Some(event) = event.dyn_ref::<KeyboardEvent>() else { return };
        let redoes = match event.key().as_str() {
            "z" | "Z" => event.shift_key(),
            "y" => true,
            _ => return,
        };
        let is_typing = dom::closest(event, "dialog, input[type=text], textarea").is_some();
        if (event.ctrl_key() || event.meta_key()) && !is_typing {
            event.prevent_default();
            app::update(move |state| match (is_offered(state), redoes) {
                (true, true) => state.redo(),
                (true, false) => state.undo(),
                _ => {}
            });
        }
    });
}
