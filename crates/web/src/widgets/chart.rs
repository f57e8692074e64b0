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
const LEFT_MARGIN: f64 = 36.0;
const BOTTOM_MARGIN: f64 = 18.0;
const TOP_MARGIN: f64 = 13.0;
const LABEL_HEIGHT: f64 = 14.0;
/// The back row of a talk reads few numbers.
const PROJECTED_TICKS: f64 = 4.0;
const TANGLE: f64 = 5.0;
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
        let most = if is_projected(canvas) { PROJECTED_TICKS } else { f64::MAX };
        canvas.set_font(12, false, "right");
        for level in ticks(levels, ((bottom - top) / 22.0).min(9.0).min(most)) {
            let y = self.place(self.iterations[0], level)[1];
            canvas.segment([left, y], [right, y]);
            canvas.text(&text::fixed(level, 0), [left - 5.0, y], self.palette.muted);
        }
        canvas.stroke(self.palette.surface.mix(self.palette.line, 0.7), 1.0);
        canvas.set_font(12, false, "center");
        for iteration in ticks(self.iterations, ((right - left) / 70.0).min(most)) {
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
        // At this width it looks like a round join, which is slower to paint.
        canvas.context.set_line_join("bevel");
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
        let end = |line: &Line| {
            let (at, level) = end_of(&line.points).filter(|_| !line.name.is_empty())?;
            Some(self.place(at, level))
        };
        let named: Vec<_> = lines.iter().filter_map(|line| Some((line, end(line)?))).collect();
        let wanted: Vec<f64> = named.iter().map(|(_, [_, y])| *y).collect();
        let room = [self.top_left[1] - 4.0, self.bottom_right[1] - LABEL_HEIGHT / 2.0 - 2.0];
        let are_tangled = |a: usize, b: usize| have_crossed(&named[a].0.points, &named[b].0.points);
        self.canvas.set_font(12, true, "left");
        for (index, y) in stack(&wanted, room, &are_tangled) {
            let (line, [x, _]) = named[index];
            self.canvas.label(&line.name, [x + 6.0, y], line.color, self.palette.surface);
        }
    }
}

fn is_projected(canvas: &Canvas) -> bool {
    canvas.element.closest("[data-present] [data-view=lesson]").is_ok_and(|slide| slide.is_some())
}

/// Where a line ends. The mean of its last stretch holds still where a single point would jitter,
/// and is kept among the last few points, so that it does not lag behind a slope or a jump.
fn end_of(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    let &(at, last) = points.last().filter(|point| !point.1.is_nan())?;
    let tail = |count| points.iter().rev().take(count).map(|point| point.1).filter(|x| !x.is_nan());
    let mean = tail(24).sum::<f64>() / tail(24).count() as f64;
    Some((at, mean.max(tail(6).fold(last, f64::min)).min(tail(6).fold(last, f64::max))))
}

/// Whether two lines have lately been on both sides of each other.
fn have_crossed(a: &[(f64, f64)], b: &[(f64, f64)]) -> bool {
    let above = || a.iter().rev().zip(b.iter().rev()).take(80).map(|(a, b)| a.1 > b.1);
    above().any(|is_above| is_above) && above().any(|is_above| !is_above)
}

/// Each label's index and height, as near to what it wants as the others and the room allow.
fn stack(
    wanted: &[f64],
    [top, bottom]: [f64; 2],
    are_tangled: &dyn Fn(usize, usize) -> bool,
) -> Vec<(usize, f64)> {
    let mut labels: Vec<(usize, f64)> = Vec::new();
    for (index, &y) in wanted.iter().enumerate() {
        // Close lines that keep crossing have no order, and their names should not swap about.
        let stays_above = |&&(other, height): &&(usize, f64)| {
            height <= y || (height < y + TANGLE && are_tangled(other, index))
        };
        let place = labels.iter().take_while(stays_above).count();
        labels.insert(place, (index, y));
    }
    let gap = LABEL_HEIGHT.min((bottom - top) / (labels.len() as f64 - 1.0));
    let mut free = top;
    for (_, y) in &mut labels {
        *y = y.max(free);
        free = *y + gap;
    }
    free = bottom;
    for (_, y) in labels.iter_mut().rev() {
        *y = y.min(free);
        free = *y - gap;
    }
    labels
}

/// Round whole numbers within a range, at most about `most` of them.
fn ticks([low, high]: [f64; 2], most: f64) -> impl Iterator<Item = f64> {
    let step = round_up(((high - low) / most.max(1.0)).max(1.0));
    let first = (low / step).ceil();
    (0..100)
        .map(move |index| (first + f64::from(index)) * step)
        .take_while(move |&tick| tick <= high)
}

#[cfg(test)]
mod tests {
    use super::{end_of, stack};

    #[test]
    fn labels_keep_the_order_of_lines_that_end_close_together() {
        assert_eq!(stack(&[50.0, 47.0], [0.0, 100.0], &|_, _| false), [(1, 47.0), (0, 61.0)]);
    }

    #[test]
    fn labels_of_tangled_lines_hold_their_places_until_the_lines_part() {
        assert_eq!(stack(&[50.0, 47.0], [0.0, 100.0], &|_, _| true), [(0, 50.0), (1, 64.0)]);
        assert_eq!(stack(&[50.0, 40.0], [0.0, 100.0], &|_, _| true), [(1, 40.0), (0, 54.0)]);
    }

    #[test]
    fn labels_stay_within_their_room() {
        assert_eq!(stack(&[99.0, 120.0], [0.0, 90.0], &|_, _| false), [(0, 76.0), (1, 90.0)]);
        assert_eq!(stack(&[5.0; 3], [0.0, 20.0], &|_, _| false), [(0, 0.0), (1, 10.0), (2, 20.0)]);
    }

    #[test]
    fn a_label_follows_its_line_through_a_jump() {
        let points: Vec<_> = (0..40).map(|i| (f64::from(i), f64::from(i / 33 * 3))).collect();
        assert_eq!(end_of(&points), Some((39.0, 3.0)));
    }
}
