//! The network: what each node knows, messages on the links, Eve on her tap, and the town beneath.

mod benefit;
mod draw;
mod eve;
mod insiders;
mod inspector;
mod listeners;
mod names;
mod nodes;
mod pointer;
mod tools;
mod walkers;

use twinveil_engine::network::Edge;
use twinveil_state::town::seating::Seating;
use twinveil_state::town::{self, Look};
use twinveil_state::{Notice, State, Tone, coalition, text};

use super::Panel;
use crate::app;
use crate::browser::canvas::Canvas;
use crate::browser::dom::{self, ElementExt};

pub const PANEL: Panel = Panel::standing("network", "Network", mount);

fn mount() {
    tools::mount();
    listeners::mount();
    let mut canvas = app::canvas("#network");
    pointer::mount(&canvas);
    inspector::mount();
    benefit::mount();
    app::address::on_open(refuse_unknown_option);
    let mut painter = draw::Painter::default();
    app::add_first_panel(move |state, frame| {
        if frame.changed {
            dom::find("#network-panel").set("data-look", Look::of(state).id());
            dom::find("#network-panel").flag("data-hides-guesses", hides_guesses(state));
            dom::find("#network-title").set_text(title(state));
        }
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

/// A lesson's question asks what the listeners get, so its scene must not show that yet.
fn hides_guesses(state: &State) -> bool {
    state.layout.option("network", "guesses") == Some("hidden")
}

fn refuse_unknown_option(state: &mut State) {
    let given = state.layout.option("network", "guesses");
    if let Some(value) = given.filter(|value| !["hidden", "shown"].contains(value)) {
        let value = text::shortened(value, 40);
        let cause = format!("network.guesses must be \"shown\" or \"hidden\", not \"{value}\".");
        state.notice.get_or_insert(Notice::new(Tone::Error, cause));
    }
}

fn title(state: &State) -> &'static str {
    match (Look::of(state), state.settings().profile().cooperates) {
        (Look::Town, true) => "Mapping together",
        (Look::Town, false) => "Mapping alone",
        (Look::Picture, _) => "Sensors learn a picture",
        (Look::Numbers, _) => "Sensors learn a secret",
    }
}

fn finding(state: &State) -> String {
    let (graph, simulation) = (&state.run.graph, state.run.timeline.main().simulation());
    let active = (0..graph.nodes()).filter(|&node| graph.is_active(node));
    let worst = active.map(|node| simulation.node_deviation(node)).fold(0.0, f64::max);
    format!(
        "A network of {} nodes and {} links.{} The node furthest from the secret is at {}.{}",
        graph.active_nodes(),
        graph.links().len() / 2,
        town::description(state),
        text::db(twinveil_engine::decibels(worst)),
        if hides_guesses(state) { String::new() } else { coalition::sentence(&state.run) },
    )
}

/// Adds a link to the path, if both its ends still exist.
fn trace(canvas: &Canvas, seating: &Seating, [a, b]: Edge) {
    if let (Some(from), Some(to)) = (seating.seats.get(a), seating.seats.get(b)) {
        canvas.segment(from.centre, to.centre);
    }
}
