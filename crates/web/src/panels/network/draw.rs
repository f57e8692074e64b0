//! Paints the network, from the ground up.

use twinveil_state::plane::between;
use twinveil_state::town::Look;
use twinveil_state::town::seating::Seating;
use twinveil_state::{State, Target, editor};

use super::eve::Eve;
use super::insiders::Marks;
use super::names::{self, Label};
use super::nodes::Nodes;
use super::{hides_guesses, trace, walkers};
use crate::app::Frame;
use crate::browser::canvas::{Canvas, Point};
use crate::browser::palette::Palette;
use crate::widgets::town::{self, Ground, Tiles};

const CROSSING_MS: f64 = 1500.0;
/// More moving messages than this only blur, and cost frames.
const MOST_MESSAGES: usize = 240;
/// Beyond this, links are a haze of which a sample looks the same.
const MOST_LINKS: usize = 6000;

#[derive(Default)]
pub(super) struct Painter {
    /// The town and the links, which change far less often than the frames come.
    backdrop: Option<Canvas>,
    /// The positions and the secret that it shows.
    drawn_from: (Vec<Point>, Vec<f64>),
    ground: Ground,
    seating: Seating,
    labels: Vec<Label>,
    marks: Marks,
    tiles: Tiles,
    eve: Eve,
}

impl Painter {
    pub fn draw(&mut self, state: &State, frame: &Frame, canvas: &Canvas) {
        let (look, palette) = (Look::of(state), &frame.palette);
        let secret = state.run.timeline.main().simulation().secret();
        let (positions, map) = &self.drawn_from;
        if frame.changed || *positions != state.run.positions || map != secret {
            self.drawn_from = (state.run.positions.clone(), secret.to_vec());
            self.arrange(state, frame, canvas);
        }
        let seating = &self.seating;
        self.backdrop.iter().for_each(|backdrop| canvas.copy(backdrop));
        if look == Look::Town && !hides_guesses(state) {
            town::with_people(state, frame, &mut |people| people.draw_glow(canvas, seating.square));
        }
        if let Some(Target::Link(link)) = state.interaction.network.hover {
            trace(canvas, seating, link);
            let editing = editor::tool(state).is_some();
            let color = if editing { palette.ink } else { palette.eve };
            canvas.stroke(color.mix(palette.surface, 0.4), 4.0);
        }
        if state.settings().profile().cooperates && !frame.calm {
            let crossings = frame.played / CROSSING_MS;
            self.draw_messages(state, canvas, palette, crossings);
            self.eve.draw_messages(state, canvas, palette, seating, crossings);
        }
        if look == Look::Town {
            walkers::draw_paths(state, frame, canvas, seating);
        } else {
            self.marks.draw_rings(canvas, palette, seating);
        }
        let nodes = Nodes::new(state, canvas, palette, seating, &self.marks);
        nodes.draw_bodies(&mut self.tiles);
        if look == Look::Town {
            walkers::draw_unwatched(state, frame, canvas, seating);
        }
        nodes.draw_names(&self.labels);
        self.marks.draw_epsilons(canvas, palette, seating);
        self.eve.draw(state, frame, canvas, seating);
        if look == Look::Town {
            walkers::draw_search(state, frame, canvas, seating);
            nodes.repeat_target(&self.labels);
        }
        names::draw_hovered(state, canvas, palette, seating, &self.labels);
    }

    fn arrange(&mut self, state: &State, frame: &Frame, canvas: &Canvas) {
        let palette = &frame.palette;
        self.seating = Seating::new(state, [canvas.width, canvas.height]);
        // The back row reads only the numbers that matter.
        let projected = canvas.element.closest("[data-present] [data-view=lesson]");
        let is_projected = projected.is_ok_and(|stage| stage.is_some());
        self.marks = Marks::of(state, is_projected);
        self.labels = names::arrange(state, canvas, &self.seating, &self.marks, is_projected);
        self.eve.take_taps(state);

        let backdrop = canvas.twin(self.backdrop.take());
        backdrop.clear(palette.surface);
        if Look::of(state) == Look::Town {
            let square = self.seating.square;
            self.ground.draw(state, frame, &backdrop, square, square);
        }
        self.draw_links(state, &backdrop, palette);
        self.marks.draw_links(&backdrop, palette, &self.seating);
        self.eve.draw_wires(&backdrop, palette, &self.seating);
        self.backdrop = Some(backdrop);
    }

    fn draw_links(&self, state: &State, canvas: &Canvas, palette: &Palette) {
        let (links, seating) = (state.run.graph.links(), &self.seating);
        let once = links.iter().filter(|link| link.sender < link.receiver);
        for link in once.step_by(links.len() / (2 * MOST_LINKS) + 1) {
            trace(canvas, seating, [link.sender, link.receiver]);
        }
        let (color, opacity, width) = match Look::of(state) {
            // The more links, the fainter, so that the map shows through.
            Look::Town => (palette.honest, (5.0 / (links.len() as f64).sqrt()).min(0.55), 1.3),
            _ => (
                palette.line.mix(palette.outline, 0.3),
                1.0,
                (seating.radius / 10.0).clamp(0.6, 1.6),
            ),
        };
        // A link that carries nothing is only a trace.
        let in_use = if state.settings().profile().cooperates { 1.0 } else { 0.25 };
        canvas.faded(in_use * opacity, &|| canvas.stroke(color, width));
        state.settings().network.cut.iter().for_each(|&link| trace(canvas, seating, link));
        canvas.stroke_dashed(palette.danger, 1.2, &[2.0, 5.0]);
    }

    fn draw_messages(&self, state: &State, canvas: &Canvas, palette: &Palette, crossings: f64) {
        let (links, seats) = (state.run.graph.links(), &self.seating.seats);
        // In the town, the eye should be on the people.
        let (most, size, pace) = match Look::of(state) {
            Look::Town => (MOST_MESSAGES / 4, 1.7, 0.6),
            _ => (MOST_MESSAGES, (self.seating.radius / 7.0).clamp(1.2, 2.4), 1.0),
        };
        for (index, link) in links.iter().enumerate().step_by(links.len() / most + 1) {
            // The golden ratio spreads the departures evenly.
            let share = (pace * crossings + 0.618 * index as f64).fract();
            canvas.circle(
                between(seats[link.sender].centre, seats[link.receiver].centre, share),
                size,
            );
        }
        canvas.fill(palette.honest.mix(palette.surface, 0.25));
    }
}
