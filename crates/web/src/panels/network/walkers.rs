//! The people of the town, each near home, and the insider's pin on one of them.

use twinveil_state::town::seating::Seating;
use twinveil_state::{State, Target};

use super::hides_guesses;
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

/// Everyone but her target.
pub(super) fn draw_unwatched(state: &State, frame: &Frame, canvas: &Canvas, seating: &Seating) {
    with_people(state, frame, &mut |people| {
        let (target, palette) = (people.stroll.to.target(), &frame.palette);
        let walkers = out_walking(state, seating, people).into_iter();
        let places: Vec<_> = walkers.filter(|it| Some(it.0) != target).map(|it| it.1).collect();
        let color = if target.is_some() { palette.muted } else { palette.ink };
        people.draw_walkers(canvas, palette, &places, height(seating), color);
    });
}

/// Her pin, and her target.
pub(super) fn draw_search(state: &State, frame: &Frame, canvas: &Canvas, seating: &Seating) {
    with_people(state, frame, &mut |people| {
        let (Some(target), Some(pin)) = (people.stroll.to.target(), people.stroll.pin()) else {
            return;
        };
        let (palette, height) = (&frame.palette, 1.35 * height(seating));
        if !hides_guesses(state) {
            People::draw_pin(canvas, palette, seating.square.point(pin), 1.7 * height);
        }
        for (_, place) in
            out_walking(state, seating, people).into_iter().filter(|it| it.0 == target)
        {
            people.draw_walkers(canvas, palette, &[place], height, palette.ink);
        }
    });
}

fn height(seating: &Seating) -> f64 {
    (seating.square.size()[1] / 26.0).clamp(12.0, 20.0)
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
