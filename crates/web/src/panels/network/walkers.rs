//! The people of the town, each near home, and the insider's pin on one of them.

use twinveil_state::town::seating::Seating;
use twinveil_state::{State, Target};

use crate::app::Frame;
use crate::browser::canvas::{Canvas, Point};
use crate::widgets::town::{People, with_people};

/// The way home from where each stands.
pub(super) fn draw_paths(state: &State, frame: &Frame, canvas: &Canvas, seating: &Seating) {
    with_people(state, frame, &mut |people| {
        for (node, place) in out_walking(state, seating, people) {
            canvas.segment(seating.seats[node].centre, place);
        }
        canvas.faded(0.6, &|| canvas.stroke_dashed(frame.palette.ink, 1.2, &[1.5, 2.5]));
    });
}

pub(super) fn draw(state: &State, frame: &Frame, canvas: &Canvas, seating: &Seating) {
    let palette = &frame.palette;
    let height = (seating.square.size()[1] / 27.0).clamp(12.0, 20.0);
    with_people(state, frame, &mut |people| {
        let target = people.stroll.to.guess.as_ref().map(|guess| guess.target);
        let (watched, others): (Vec<_>, _) = out_walking(state, seating, people)
            .into_iter()
            .partition(|(node, _)| Some(*node) == target);
        let places = |walkers: Vec<(usize, Point)>| -> Vec<Point> {
            walkers.into_iter().map(|(_, place)| place).collect()
        };
        let color = if target.is_some() { palette.muted } else { palette.ink };
        people.draw_walkers(canvas, palette, &places(others), height, color);
        if let Some(pin) = people.stroll.pin() {
            People::draw_pin(canvas, palette, seating.square.point(pin), 2.0 * height);
        }
        people.draw_walkers(canvas, palette, &places(watched), 1.35 * height, palette.ink);
    });
}

/// Those whose homes are drawn as houses or numbered. One whose house is being dragged is indoors.
fn out_walking(state: &State, seating: &Seating, people: &People) -> Vec<(usize, Point)> {
    let pointer = &state.interaction.network;
    let carried = pointer.press.and_then(|(pressed, _)| pressed).filter(|_| pointer.dragging);
    let is_out = |&node: &usize| {
        (seating.seats[node].is_tile || seating.named.contains(&node))
            && state.run.graph.is_active(node)
            && carried != Some(Target::Node(node))
    };
    let at = |node| Some((node, seating.square.point(people.stroll.place(node)?)));
    (0..seating.seats.len()).filter(is_out).filter_map(at).collect()
}
