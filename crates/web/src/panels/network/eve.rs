//! Eve beside her taps. Where the nodes show their guesses, she shows hers.

use twinveil_engine::network::Edge;
use twinveil_state::State;
use twinveil_state::plane::{Area, between};
use twinveil_state::town::Look;
use twinveil_state::town::seating::Seating;

use super::{hides_guesses, trace};
use crate::app::Frame;
use crate::browser::canvas::Canvas;
use crate::browser::palette::Palette;
use crate::widgets::town::{Pulse, Tiles, draw_eye};

/// More wires than this would hide the network.
const MOST_TAPS: usize = 64;

#[derive(Default)]
pub(super) struct Eve {
    taps: Vec<Edge>,
    guess: Tiles,
    pulse: Pulse,
}

impl Eve {
    pub fn take_taps(&mut self, state: &State) {
        self.taps = state.settings().taps();
        self.taps.truncate(MOST_TAPS);
    }

    pub fn draw_wires(&self, canvas: &Canvas, palette: &Palette, seating: &Seating) {
        let Some(eve) = seating.eve else { return };
        self.taps.iter().for_each(|&tap| trace(canvas, seating, tap));
        canvas.stroke(palette.eve, 2.5);
        self.taps.iter().for_each(|&tap| canvas.segment(seating.midpoint(tap), eve.centre));
        canvas.stroke_dashed(palette.eve, 1.5, &[3.0, 3.0]);
        self.taps.iter().for_each(|&tap| canvas.circle(seating.midpoint(tap), 4.5));
        canvas.fill(palette.eve);
    }

    /// Her copy of a message leaves the link where she has tapped it.
    pub fn draw_messages(
        &self,
        state: &State,
        canvas: &Canvas,
        palette: &Palette,
        seating: &Seating,
        crossings: f64,
    ) {
        let Some(eve) = seating.eve else { return };
        let progress = 2.0 * crossings.fract();
        for &tap in self.taps.iter().filter(|&&tap| state.run.graph.is_up(tap)) {
            let (sender, middle) = (seating.seats[tap[0]].centre, seating.midpoint(tap));
            let (from, to) = if progress < 1.0 { (sender, middle) } else { (middle, eve.centre) };
            canvas.circle(between(from, to, progress.fract()), 3.5);
        }
        canvas.fill(palette.eve);
    }

    pub fn draw(&mut self, state: &State, frame: &Frame, canvas: &Canvas, seating: &Seating) {
        let (Some(area), palette) = (seating.eve, &frame.palette) else { return };
        let is_badge = Look::of(state) == Look::Numbers;
        let corner = if is_badge { area.half[1] } else { 4.0 };
        canvas.rounded(area.grown(1.5), corner + 1.5);
        canvas.fill(palette.surface);
        canvas.rounded(area, corner);
        canvas.fill(palette.eve);

        let ([x, middle], [_, top]) = (area.centre, area.corner());
        let (y, eye) = if is_badge { (middle, 9.0) } else { (top + 7.5, 5.0) };
        draw_eye(canvas, [x - 13.0, y], eye, palette.surface, palette.eve);
        canvas.set_font(12, true, "left");
        canvas.text("Eve", [x - 11.5 + eye, y + 0.5], palette.surface);
        if is_badge {
            return;
        }
        let face = Area::square([x, middle + area.half[1] - area.half[0]], area.half[0] - 2.0);
        let guess = state.run.timeline.main().simulation().eavesdropper_estimate();
        let Some(guess) = guess.filter(|_| !hides_guesses(state)) else {
            canvas.rounded(face, 2.0);
            canvas.fill(palette.surface);
            canvas.set_font(24, true, "center");
            return canvas.text("?", [x, face.centre[1] + 1.5], palette.eve);
        };
        if self.pulse.is_due(state, frame) || self.guess.is_empty() {
            self.guess.paint(state, palette, &[guess], face.size()[0]);
        }
        self.guess.draw(canvas, 0, face);
    }
}
