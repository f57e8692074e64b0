//! The walkers, and the insider's pin and belief.

use std::cell::RefCell;
use std::f64::consts::PI;

use twinveil_state::State;
use twinveil_state::plane::Area;
use twinveil_state::town::stroll::Stroll;

use super::glow::Glow;
use crate::app::Frame;
use crate::browser::canvas::{Canvas, Point};
use crate::browser::palette::{Color, Palette};

/// Half swings of the legs in one walk.
const STRIDES: f64 = 4.0;

#[derive(Default)]
pub struct People {
    pub stroll: Stroll,
    /// Of the glimpse that the walkers have left, and of the one that they make for.
    glows: [Glow; 2],
    /// A film has a run and a clock of its own.
    in_film: bool,
}

thread_local! {
    /// Every panel shows the same glimpse.
    static PEOPLE: RefCell<People> = RefCell::default();
}

/// Lends the people as they are in this frame.
pub fn with_people(state: &State, frame: &Frame, draw: &mut dyn FnMut(&People)) {
    PEOPLE.with_borrow_mut(|people| {
        people.follow(state, frame);
        draw(people);
    });
}

impl People {
    fn follow(&mut self, state: &State, frame: &Frame) {
        if std::mem::replace(&mut self.in_film, frame.is_film) != frame.is_film {
            self.stroll = Stroll::default();
        }
        let is_new = self.stroll.follow(state, frame.played, frame.calm);
        if is_new {
            self.glows.swap(0, 1);
        }
        // A change may be one of theme.
        if let Some(guess) = self.stroll.to.guess.as_ref().filter(|_| is_new || frame.changed) {
            self.glows[1].paint(&guess.belief, frame.palette.insider);
        }
    }

    /// Her belief, over a town that lies on `square`.
    pub fn draw_glow(&self, canvas: &Canvas, square: Area) {
        let Stroll { from, to, progress, .. } = &self.stroll;
        for (glow, (glimpse, opacity)) in
            self.glows.iter().zip([(from, 1.0 - progress), (to, *progress)])
        {
            if glimpse.guess.is_some() && opacity > 0.0 {
                canvas.faded(opacity, &|| glow.draw(canvas, square));
            }
        }
    }

    /// Figures of this height, each centred on its point.
    pub fn draw_walkers(
        &self,
        canvas: &Canvas,
        palette: &Palette,
        at: &[Point],
        height: f64,
        color: Color,
    ) {
        let stride = 0.09 + 0.14 * js_sys::Math::sin(PI * STRIDES * self.stroll.progress).abs();
        canvas.context.set_line_cap("round");
        for (color, halo) in [(palette.surface, 1.2 + 0.02 * height), (color, 0.0)] {
            for &[x, y] in at {
                let point = |across: f64, down: f64| [x + across * height, y + down * height];
                canvas.polyline(&[point(-stride, 0.46), point(0.0, 0.1), point(stride, 0.46)]);
                let swing = stride + 0.08;
                canvas.polyline(&[point(-swing, 0.1), point(0.0, -0.15), point(swing, 0.1)]);
                canvas.segment(point(0.0, -0.15), point(0.0, 0.1));
            }
            canvas.stroke(color, 0.13 * height + 2.0 * halo);
            at.iter()
                .for_each(|&[x, y]| canvas.circle([x, y - 0.38 * height], 0.14 * height + halo));
            canvas.fill(color);
        }
        canvas.context.set_line_cap("butt");
    }

    /// A map pin of this height, with its tip on the point.
    pub fn draw_pin(canvas: &Canvas, palette: &Palette, [x, y]: Point, height: f64) {
        let (radius, head) = (0.24 * height, [x, y - 0.76 * height]);
        let trace = || {
            canvas.context.move_to(x, y);
            canvas.context.arc(head[0], head[1], radius, 0.89 * PI, 2.11 * PI).ok();
            canvas.context.close_path();
        };
        trace();
        canvas.stroke(palette.surface, 3.0);
        trace();
        canvas.fill(palette.insider);
        draw_eye(canvas, head, 0.75 * radius, palette.surface, palette.insider);
    }
}

/// The mark of a listener. `reach` is half its width.
pub fn draw_eye(canvas: &Canvas, [x, y]: Point, reach: f64, white: Color, pupil: Color) {
    canvas.context.move_to(x - reach, y);
    canvas.context.quadratic_curve_to(x, y - 1.25 * reach, x + reach, y);
    canvas.context.quadratic_curve_to(x, y + 1.25 * reach, x - reach, y);
    canvas.fill(white);
    canvas.circle([x, y], 0.38 * reach);
    canvas.fill(pupil);
}
