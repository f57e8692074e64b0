//! The editor by keyboard.

use twinveil_engine::network::Edge;

use super::{apply, describe, keep_positions, report};
use crate::{State, Target, Tool};

/// How far from the chosen node the keyboard puts a new one.
const BESIDE: f64 = 0.12;
/// Successive new nodes turn by the golden angle, so that they do not pile up.
const TURN: f64 = 2.4;
/// How far one press moves a node.
const NUDGE: f64 = 0.05;

/// Moves the chosen node in the direction of an arrow key.
pub fn nudge(state: &mut State, key: &str) {
    let chosen = state.interaction.selected.and_then(|node| state.run.positions.get_mut(node));
    let Some(position) = chosen else { return };
    let along = &mut position[usize::from(matches!(key, "ArrowUp" | "ArrowDown"))];
    let step = if matches!(key, "ArrowLeft" | "ArrowUp") { -NUDGE } else { NUDGE };
    *along = (*along + step).clamp(0.0, 1.0);
    keep_positions(state);
}

/// Acts on a key pressed on the canvas while the editor is open.
pub fn press(state: &mut State, key: &str) {
    let Some(node) = state.interaction.selected.filter(|&node| node < state.run.positions.len())
    else {
        return report(state, "First choose a node with", "the up and down arrows");
    };
    let link = match state.interaction.network.hover {
        Some(Target::Link(link)) if link[0] == node => Some(link),
        _ => None,
    };
    if key != "Enter" {
        let link = match key {
            "ArrowRight" | "ArrowLeft" => next_link(state, node, link, key == "ArrowRight"),
            _ => None,
        };
        state.interaction.network.hover = link.map(Target::Link);
        let chosen = describe(state.settings(), link.map_or(Target::Node(node), Target::Link));
        return report(state, "At", &chosen);
    }
    let tool = state.interaction.editor.tool;
    let target = match (tool, link) {
        (Tool::Node, _) => None,
        (Tool::Remove | Tool::Cut, Some(link)) => Some(Target::Link(link)),
        _ => Some(Target::Node(node)),
    };
    let ([x, y], angle) = (state.run.positions[node], TURN * state.run.positions.len() as f64);
    let at = [x + BESIDE * libm::cos(angle), y + BESIDE * libm::sin(angle)];
    apply(state, target, at.map(|x| x.clamp(0.0, 1.0)));
    if tool == Tool::Cut {
        // The same key then brings the link back.
        state.interaction.network.hover = link.map(Target::Link);
    }
}

/// Goes through a node's links, cut ones included, and then back to the node itself.
fn next_link(state: &State, node: usize, now: Option<Edge>, forwards: bool) -> Option<Edge> {
    let edges = state.settings().network.edge_list();
    let ends = edges.iter().filter(|[a, b]| (*a == node) != (*b == node));
    let others = ends.map(|[a, b]| a + b - node);
    let other = if forwards {
        others.filter(|&other| now.is_none_or(|now| other > now[1])).min()
    } else {
        others.filter(|&other| now.is_none_or(|now| other < now[1])).max()
    };
    other.map(|other| [node, other])
}
