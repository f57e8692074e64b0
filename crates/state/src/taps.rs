//! Chooses the links that Eve taps.

use twinveil_engine::network::Edge;

use crate::State;

/// Adds the tap that a control names as `[sender,receiver]`, or removes it if it is there.
pub fn toggle_tap(state: &mut State, link: &str) {
    let ends = link.split(|c: char| !c.is_ascii_digit()).filter_map(|end| end.parse().ok());
    if let Ok(link) = ends.collect::<Vec<usize>>().try_into() {
        tap(state, link, true);
    }
}

/// Moves the tap to a link. With `several`, it adds that tap or removes it.
pub fn tap(state: &mut State, link: Edge, several: bool) {
    let mut taps = if several { state.settings().taps() } else { Vec::new() };
    match taps.iter().position(|&tap| tap == link) {
        Some(index) => drop(taps.remove(index)),
        None => taps.push(link),
    }
    state.edit(|settings| settings.eavesdropper.taps = Some(taps));
}

pub fn select_next(state: &mut State, forwards: bool) {
    let nodes = state.settings().network.nodes;
    let step = if forwards { 1 } else { nodes - 1 };
    state.interaction.selected =
        Some(state.interaction.selected.map_or(0, |node| (node + step) % nodes));
}

pub fn tap_next(state: &mut State) {
    let Some(node) = state.interaction.selected.filter(|&node| node < state.run.graph.nodes())
    else {
        return;
    };
    let links: Vec<Edge> =
        state.run.graph.incoming(node).iter().map(|link| [node, link.sender]).collect();
    let taps = state.settings().taps();
    let next = links.iter().position(|link| taps.contains(link)).map_or(0, |index| index + 1);
    if let Some(&link) = links.get(next).or(links.first()) {
        tap(state, link, false);
    }
}
