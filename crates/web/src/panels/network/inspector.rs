//! One node's estimate, error and neighbours.

use twinveil_engine::decibels;
use twinveil_state::State;
use twinveil_state::plane::Area;
use twinveil_state::text::{self, short_name};
use twinveil_state::town::Look;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::widgets::town::Tiles;
use crate::widgets::vectors::Figure;

const NEIGHBOURS_NAMED: usize = 8;

pub(super) fn mount() {
    app::on_action("deselect", |state, _| {
        state.interaction.selected = None;
        dom::find("#network").take_focus();
    });
    let (card, mut canvas) = (dom::find("#inspector"), app::canvas("#inspector-estimate"));
    let mut tile = Tiles::default();
    app::add_panel(move |state, frame| {
        let node = state.interaction.selected.filter(|&node| node < state.run.graph.nodes());
        if frame.changed {
            card.flag("hidden", node.is_none());
        }
        let Some(node) = node else { return };
        if frame.retell {
            card.set(
                "data-side",
                if state.run.positions[node][0] > 0.5 { "left" } else { "right" },
            );
            let title = format!("Node {}", state.settings().network.name(node));
            dom::find("#inspector-title").set_text(&title);
            dom::find("#inspector-facts").set_text(&facts(state, node));
            let settings = state.settings();
            let is_curious = settings.insider.nodes.contains(&node);
            dom::find("#make-curious").set_text(if is_curious {
                "Make honest"
            } else {
                "Make curious"
            });
            let can_watch = settings.insider_target() != Some(node)
                && settings.possible_targets().contains(&node);
            dom::find("#watch").flag("hidden", !can_watch);
        }
        if frame.begin(&mut canvas) {
            let simulation = state.run.timeline.main().simulation();
            let (values, truth) = (simulation.estimates().row(node), Some(simulation.secret()));
            let figure = Figure { values, truth, color: frame.palette.honest };
            // A house shows its map already, so here are the numbers behind it.
            if Look::of(state) == Look::Picture {
                let square = Area::square(canvas.area().centre, canvas.height / 2.0);
                tile.show(state, &frame.palette, values, &canvas, square);
            } else {
                figure.draw_bars(&canvas, &frame.palette);
            }
        }
    });
}

fn facts(state: &State, node: usize) -> String {
    let (graph, network) = (&state.run.graph, &state.settings().network);
    let error = text::db(decibels(state.run.timeline.main().simulation().node_deviation(node)));
    let links = graph.incoming(node);
    let mut names: Vec<_> =
        links.iter().take(NEIGHBOURS_NAMED).map(|link| short_name(network, link.sender)).collect();
    if links.len() > NEIGHBOURS_NAMED {
        names.push(format!("and {} more", links.len() - NEIGHBOURS_NAMED));
    }
    match (graph.is_active(node), names.is_empty()) {
        (false, _) => format!("Error {error}. It has been dropped."),
        (true, true) => format!("Error {error}. It has no neighbours."),
        (true, false) => format!(
            "Error {error}. Neighbours: {}. Weight on itself: {}.",
            names.join(", "),
            text::fixed(graph.own_weight(node), 2),
        ),
    }
}
