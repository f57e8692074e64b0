//! Axes, lines and labels for levels in dB over iterations.

use plotters::coord::CoordTranslate;
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::{Cartesian2d, DrawingBackend, RGBColor};
use plotters::style::Color as _;
use plotters_canvas::CanvasBackend;
use twinveil_state::text;

use super::vectors::round_up;
use crate::browser::canvas::{Canvas, Point};
use crate::browser::palette::{Color, Palette};

/// plotters works in whole numbers, so it is given this many to each unit to keep lines smooth.
const FINENESS: f64 = 16.0;
const LEFT_MARGIN: f64 = 32.0;
const BOTTOM_MARGIN: f64 = 17.0;
const TOP_MARGIN: f64 = 13.0;
const LABEL_HEIGHT: f64 = 14.0;
/// No level outside this is worth the room: divergence is declared at +120 dB.
const LEVELS: [f64; 2] = [-160.0, 130.0];

pub struct Line {
    pub name: String,
    /// Iterations and levels. A level that is NaN breaks the line.
    pub points: Vec<(f64, f64)>,
    pub color: Color,
    pub width: f64,
    pub dash: &'static [f64],
}

pub struct Chart<'a> {
    pub canvas: &'a Canvas,
    palette: &'a Palette,
    coordinates: Cartesian2d<RangedCoordf64, RangedCoordf64>,
    iterations: [f64; 2],
    /// The corners of the plotting area.
    pub top_left: Point,
    pub bottom_right: Point,
}

/// Whole tens of dB around the levels. It is always finite and never empty, as plotters needs.
pub fn level_range(levels: impl Iterator<Item = f64>) -> [f64; 2] {
    let (low, high) = levels.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
    let high = (((high + 1.0) / 10.0).ceil() * 10.0).clamp(LEVELS[0] + 20.0, LEVELS[1]);
    [(((low - 1.0) / 10.0).floor() * 10.0).clamp(LEVELS[0], high - 20.0), high]
}

impl<'a> Chart<'a> {
    /// Draws the grid, leaving `right_margin` for the lines' labels.
    pub fn new(
        canvas: &'a Canvas,
        palette: &'a Palette,
        iterations: [f64; 2],
        levels: [f64; 2],
        right_margin: f64,
    ) -> Self {
        let top_left = [LEFT_MARGIN, TOP_MARGIN];
        let bottom_right = [
            (canvas.width - right_margin).max(LEFT_MARGIN + 1.0),
            (canvas.height - BOTTOM_MARGIN).max(TOP_MARGIN + 1.0),
        ];
        let ([left, top], [right, bottom]) =
            (top_left.map(|x| (x * FINENESS) as i32), bottom_right.map(|x| (x * FINENESS) as i32));
        let (across, up) = (iterations[0]..iterations[1], levels[0]..levels[1]);
        let coordinates = Cartesian2d::new(across, up, (left..right, bottom..top));
        let chart = Self { canvas, palette, coordinates, iterations, top_left, bottom_right };
        chart.draw_grid(levels);
        chart
    }

    pub fn place(&self, iteration: f64, level: f64) -> Point {
        let (x, y) = self.translate((iteration, level));
        [f64::from(x) / FINENESS, f64::from(y) / FINENESS]
    }

    pub fn iteration_at(&self, x: f64) -> f64 {
        let share = (x - self.top_left[0]) / (self.bottom_right[0] - self.top_left[0]);
        self.iterations[0] + share * (self.iterations[1] - self.iterations[0])
    }

    fn translate(&self, (iteration, level): (f64, f64)) -> (i32, i32) {
        self.coordinates.translate(&(iteration, level.clamp(2.0 * LEVELS[0], 2.0 * LEVELS[1])))
    }

    fn draw_grid(&self, levels: [f64; 2]) {
        let (canvas, [left, top], [right, bottom]) =
            (self.canvas, self.top_left, self.bottom_right);
        canvas.set_font(11, false, "right");
        for level in ticks(levels, ((bottom - top) / 22.0).min(9.0)) {
            let y = self.place(self.iterations[0], level)[1];
            canvas.segment([left, y], [right, y]);
            canvas.text(&text::fixed(level, 0), [left - 5.0, y], self.palette.muted);
        }
        canvas.stroke(self.palette.surface.mix(self.palette.line, 0.7), 1.0);
        canvas.set_font(11, false, "center");
        for iteration in ticks(self.iterations, (right - left) / 70.0) {
            let x = self.place(iteration, levels[0])[0];
            canvas.segment([x, bottom], [x, bottom + 3.0]);
            canvas.text(&text::count(iteration as u64), [x, bottom + 11.0], self.palette.muted);
        }
        canvas.segment([left, bottom], [right, bottom]);
        canvas.stroke(self.palette.outline, 1.0);
    }

    /// The first line ends up on top.
    pub fn draw_lines(&self, lines: &[Line]) {
        let (canvas, [left, top], [right, bottom]) =
            (self.canvas, self.top_left, self.bottom_right);
        let Some(mut backend) = CanvasBackend::with_canvas_object(canvas.element.clone()) else {
            return;
        };
        canvas.context.save();
        canvas.rectangle([left, top - 2.0], [right - left, bottom - top + 2.0]);
        canvas.context.clip();
        canvas.context.scale(1.0 / FINENESS, 1.0 / FINENESS).ok();
        for line in lines.iter().rev() {
            let Color([red, green, blue]) = line.color;
            let style = RGBColor(red, green, blue).stroke_width((line.width * FINENESS) as u32);
            canvas.set_dash(line.dash, FINENESS);
            for stretch in line.points.split(|point| point.1.is_nan()) {
                backend.draw_path(stretch.iter().map(|&point| self.translate(point)), &style).ok();
            }
        }
        canvas.context.restore();
        canvas.context.begin_path();
    }

    /// Names each line where it ends, moving the names apart where they would overlap.
    pub fn label_ends(&self, lines: &[Line]) {
        let mut labels: Vec<(Point, usize)> = Vec::new();
        for (index, line) in lines.iter().enumerate().filter(|(_, line)| !line.name.is_empty()) {
            // The mean of the last stretch holds still where a single point would jitter.
            let tail = &line.points[line.points.len().saturating_sub(24)..];
            let Some(&(end, last)) = tail.last().filter(|point| !point.1.is_nan()) else {
                continue;
            };
            let mean = tail.iter().map(|point| point.1).sum::<f64>() / tail.len() as f64;
            let level = if (mean - last).abs() < 4.0 { mean } else { last };
            let [x, y] = self.place(end, level);
            let at = [x + 6.0, y.clamp(self.top_left[1], self.bottom_right[1])];
            // Lines at nearly one level keep their order, so that their names do not swap about.
            let after = labels.iter().filter(|(other, _)| other[1] < at[1] + 6.0).count();
            labels.insert(after, (at, index));
        }
        let mut floor = f64::MIN;
        for ([_, y], _) in &mut labels {
            *y = y.max(floor);
            floor = *y + LABEL_HEIGHT;
        }
        let mut ceiling = self.bottom_right[1] - 4.0;
        for ([x, y], index) in labels.into_iter().rev() {
            ceiling = y.min(ceiling) - LABEL_HEIGHT;
            let line = &lines[index];
            self.canvas.set_font(12, true, "left");
            self.canvas.label(
                &line.name,
                [x, ceiling + LABEL_HEIGHT],
                line.color,
                self.palette.surface,
            );
        }
    }
}

/// Round whole numbers within a range, at most about `most` of them.
fn ticks([low, high]: [f64; 2], most: f64) -> impl Iterator<Item = f64> {
    let step = round_up(((high - low) / most.max(1.0)).max(1.0));
    let first = (low / step).ceil();
    (0..100)
        .map(move |index| (first + f64::from(index)) * step)
        .take_while(move |&tick| tick <= high)
}
