//! What cooperation buys: one node's map had it gone alone, beside the one that it has.

use twinveil_engine::Overlay;
use twinveil_engine::math::vector;
use twinveil_state::text::{self, short_name};
use twinveil_state::town::Look;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::widgets::town::Tiles;

pub(super) fn mount() {
    let (pair, mut tile) = (dom::find("#benefit"), Tiles::default());
    let mut canvases = ["#benefit-alone", "#benefit-together"].map(app::canvas);
    app::add_panel(move |state, frame| {
        let (settings, timeline) = (state.settings(), &state.run.timeline);
        let applies = Look::of(state) == Look::Town && settings.profile().cooperates;
        let alone = timeline.track(Overlay::ALONE).filter(|_| applies);
        if frame.changed {
            pair.flag("hidden", alone.is_none());
        }
        let Some(alone) = alone.filter(|_| frame.redraw) else { return };
        let selected = state.interaction.selected.filter(|&node| node < settings.network.nodes);
        let node = selected.or_else(|| settings.insider_target()).unwrap_or(0);
        let name = short_name(&settings.network, node);
        let tracks = [(alone, "alone"), (timeline.main(), "with the others")];
        for (canvas, (track, how)) in canvases.iter_mut().zip(tracks) {
            let (map, truth) =
                (track.simulation().estimates().row(node), track.simulation().secret());
            if frame.begin(canvas) {
                tile.show(state, &frame.palette, map, canvas, canvas.area());
            }
            if frame.retell {
                let similarity = text::fixed(vector::cosine(map, truth), 2);
                canvas.describe(&format!(
                    "The map that person {name} makes {how} has a similarity of {similarity} to the true one."
                ));
            }
        }
    });
}
