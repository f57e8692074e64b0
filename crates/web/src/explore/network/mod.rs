//! The network: nodes coloured by their error, messages on the links, and Eve on her tap.

mod draw;
mod geometry;
mod inspector;
mod names;
mod pointer;

pub use geometry::{Map, Target, distance, rounded};
pub use pointer::Pointer;
use twinveil_engine::network::Edge;
use twinveil_engine::scenario::NetworkSettings;

use crate::app::{self, State};
use crate::text;

/// Longer names are cut short wherever they must share a line.
const NAME_SHOWN: usize = 14;

pub fn mount() {
    let mut canvas = app::canvas("#network");
    pointer::mount(&canvas);
    inspector::mount();
    let mut painter = draw::Painter::default();
    app::add_first_panel(move |state, frame| {
        // Messages keep moving between the iterations of a slow run.
        let moving = state.run.playing && !frame.calm;
        let frame = app::Frame { redraw: frame.redraw || moving, ..*frame };
        if frame.begin(&mut canvas) {
            painter.draw(state, &frame, &canvas);
            if frame.retell {
                canvas.describe(&finding(state));
            }
        }
    });
}

/// A node's name, without the id in `label (id)` if that makes it too long.
pub fn short_name(network: &NetworkSettings, node: usize) -> String {
    let name = network.name(node);
    let label = name.rfind('(').filter(|&at| at > 1 && name.chars().count() > NAME_SHOWN);
    shortened(name[..label.unwrap_or(name.len())].trim_end(), NAME_SHOWN)
}

fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => [text[..end].trim_end(), "…"].concat(),
        None => text.to_owned(),
    }
}

pub fn link_name(network: &NetworkSettings, [sender, receiver]: Edge) -> String {
    format!("{} → {}", short_name(network, sender), short_name(network, receiver))
}

/// Adds the tap that a control names as `[sender,receiver]`, or removes it if it is there.
pub fn toggle_tap(state: &mut State, link: &str) {
    let ends = link.split(|c: char| !c.is_ascii_digit()).filter_map(|end| end.parse().ok());
    if let Ok(link) = ends.collect::<Vec<usize>>().try_into() {
        pointer::tap(state, link, true);
    }
}

fn finding(state: &State) -> String {
    let (graph, simulation) = (&state.run.graph, state.run.timeline.main().simulation());
    let active = (0..graph.nodes()).filter(|&node| graph.is_active(node));
    let worst = active.map(|node| simulation.node_deviation(node)).fold(0.0, f64::max);
    format!(
        "A network of {} nodes and {} links. The node furthest from the secret is at {}.",
        graph.active_nodes(),
        graph.links().len() / 2,
        text::db(twinveil_engine::decibels(worst)),
    )
}
