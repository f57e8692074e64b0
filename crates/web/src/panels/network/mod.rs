//! The network: nodes coloured by their error, messages on the links, and Eve on her tap.

mod draw;
mod geometry;
mod insiders;
mod inspector;
mod listeners;
mod names;
mod pointer;
mod tools;

use twinveil_state::{State, coalition, text};

use super::Panel;
use crate::app;

pub const PANEL: Panel = Panel::standing("network", "Network", mount);

fn mount() {
    tools::mount();
    listeners::mount();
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

fn finding(state: &State) -> String {
    let (graph, simulation) = (&state.run.graph, state.run.timeline.main().simulation());
    let active = (0..graph.nodes()).filter(|&node| graph.is_active(node));
    let worst = active.map(|node| simulation.node_deviation(node)).fold(0.0, f64::max);
    format!(
        "A network of {} nodes and {} links. The node furthest from the secret is at {}.{}",
        graph.active_nodes(),
        graph.links().len() / 2,
        text::db(twinveil_engine::decibels(worst)),
        coalition::sentence(&state.run),
    )
}
