//! A chart's frame: axes, marks, and the names of its series.

use super::canvas::{Anchor, Canvas, Ink, Stroke, text_width};
use super::scale::Scale;
use super::series::{self, Frame};
use crate::model::{Chart, Level, Series};
use crate::words;

/// Higher levels leave through the top of the frame, so that they do not flatten the rest.
const HIGHEST_DB: f64 = 80.0;
const LEFT: f64 = 54.0;
const BELOW: f64 = 46.0;
const LINE_HEIGHT: f64 = 18.0;
const ROW_ABOVE: f64 = 13.0;
const SAMPLE_WIDTH: f64 = 28.0;
/// From this width on, there is room to name curves at their ends.
const WIDE: f64 = 700.0;

pub fn draw(chart: &Chart, canvas: &mut Canvas, width: f64) -> f64 {
    let is_curves = chart.series.iter().all(|series| series.scenario.is_some());
    let names_at_ends = is_curves && width >= WIDE;
    let (top, right) = if names_at_ends {
        let longest =
            chart.series.iter().map(|series| text_width(&series.name)).fold(0.0, f64::max);
        (0.0, (width - longest - SAMPLE_WIDTH - 8.0).round())
    } else {
        (legend(chart, canvas, width), width - 18.0)
    };
    // Above the frame stand the marks' labels and, in a sweep, a row for each series that left it.
    let range = level_range(chart);
    let leaves = |series: &Series| {
        !is_curves && series.points.iter().any(|point| series::is_above(point, range[1]))
    };
    let x = Scale {
        range: chart.x.range,
        pixels: [LEFT + if is_curves { 0.0 } else { 14.0 }, right],
        logarithmic: chart.x.logarithmic,
    };
    let marks_at = top + 15.0;
    let top =
        marks_at + 9.0 + ROW_ABOVE * chart.series.iter().filter(|each| leaves(each)).count() as f64;
    let bottom = top + (0.45 * width).clamp(220.0, 290.0).round();
    let frame = Frame { x, y: Scale { range, pixels: [bottom, top], logarithmic: false } };

    axes(chart, canvas, &frame);
    // From the right, each label moves left as far as it must to clear the last.
    let (mut marks, mut free) = (Vec::from_iter(&chart.marks), width);
    marks.sort_by(|a, b| b.x.total_cmp(&a.x));
    for mark in marks {
        let (x, half) = (frame.x.place(mark.x), text_width(&mark.label) / 2.0);
        canvas.dotted_rule([x, marks_at + 5.0], [x, bottom]);
        let centre = x.min(free - half);
        // A label that has left its line behind would mislead.
        if centre + half + SAMPLE_WIDTH >= x {
            canvas.text([centre, marks_at], Anchor::Middle, Ink::Soft, &mark.label);
            free = centre - half - 4.0;
        }
    }
    // Where series coincide, the first pen stays in sight.
    let mut layers: Vec<_> = strokes(chart).collect();
    layers.sort_by_key(|(series, _)| std::cmp::Reverse(series.pen as usize));
    let mut row = top + 3.0;
    for one in layers {
        if is_curves {
            series::curve(one, canvas, &frame);
        } else {
            row -= if leaves(one.0) { ROW_ABOVE } else { 0.0 };
            series::sweep(one, canvas, &frame, row);
        }
    }
    if names_at_ends {
        end_names(chart, canvas, &frame);
    }
    bottom + BELOW
}

fn strokes(chart: &Chart) -> impl Iterator<Item = (&Series, Stroke)> {
    let before = |index| chart.series.iter().take(index).map(|series| series.pen);
    let series = chart.series.iter().enumerate();
    series.map(move |(index, series)| (series, Stroke::after(series.pen, before(index))))
}

/// Whole tens or fives of decibels around the data.
fn level_range(chart: &Chart) -> [f64; 2] {
    let points = chart.series.iter().flat_map(|series| &series.points);
    let levels = || points.clone().filter_map(|point| point.level.db());
    let Some((low, high)) = levels().reduce(f64::min).zip(levels().reduce(f64::max)) else {
        return [-30.0, 20.0];
    };
    let (low, high) = (low.min(HIGHEST_DB - 10.0) - 1.0, (high + 1.0).min(HIGHEST_DB));
    let step = if high - low > 60.0 { 10.0 } else { 5.0 };
    [(low / step).floor() * step, (high / step).ceil() * step]
}

fn axes(chart: &Chart, canvas: &mut Canvas, Frame { x, y }: &Frame) {
    let (right, [bottom, top]) = (x.pixels[1], y.pixels);
    for tick in y.ticks(30.0) {
        let place = y.place(tick);
        canvas.rule([LEFT, place], [right, place], Ink::Grid);
        canvas.text([LEFT - 6.0, place + 4.0], Anchor::End, Ink::Soft, &words::short(tick));
    }
    for tick in x.ticks(55.0) {
        let place = x.place(tick);
        canvas.rule([place, bottom], [place, bottom + 4.0], Ink::Soft);
        canvas.text([place, bottom + 18.0], Anchor::Middle, Ink::Soft, &words::short(tick));
    }
    canvas.rule([LEFT, bottom], [right, bottom], Ink::Soft);
    canvas.text([(LEFT + right) / 2.0, bottom + 38.0], Anchor::Middle, Ink::Text, &chart.x.label);
    canvas.upright_text([12.0, (top + bottom) / 2.0], chart.y_label);
}

/// Returns the height taken.
fn legend(chart: &Chart, canvas: &mut Canvas, width: f64) -> f64 {
    let (mut x, mut y) = (0.0, LINE_HEIGHT / 2.0);
    let mut next_place = |name: &str| {
        let needed = SAMPLE_WIDTH + text_width(name);
        if x > 0.0 && x + needed > width {
            (x, y) = (0.0, y + LINE_HEIGHT);
        }
        x += needed + 12.0;
        [x - needed - 12.0, y]
    };
    for one in strokes(chart) {
        name(one, canvas, next_place(&one.0.name));
    }
    let mut points = chart.series.iter().flat_map(|series| &series.points);
    if points.any(|point| point.origin.is_some() && point.level == Level::Diverged) {
        let [x, y] = next_place("diverges");
        canvas.cross([x + 14.0, y], Ink::Soft);
        canvas.text([x + SAMPLE_WIDTH, y + 4.0], Anchor::Start, Ink::Text, "diverges");
    }
    y + LINE_HEIGHT / 2.0
}

fn name((series, stroke): (&Series, Stroke), canvas: &mut Canvas, [x, y]: [f64; 2]) {
    canvas.stroke(&[[x, y], [x + SAMPLE_WIDTH - 5.0, y]], stroke);
    if series.scenario.is_none() && series.points.iter().all(|point| point.origin.is_some()) {
        canvas.marker([x + SAMPLE_WIDTH / 2.0 - 2.5, y], series.pen);
    }
    canvas.text([x + SAMPLE_WIDTH, y + 4.0], Anchor::Start, Ink::Text, &series.name);
}

/// Each name stands level with its curve's end, or as near as its neighbours allow.
fn end_names(chart: &Chart, canvas: &mut Canvas, frame: &Frame) {
    let [bottom, top] = frame.y.pixels;
    let end = |series: &Series| {
        let level = series.points.last()?.level;
        Some(level.db().map_or(top, |db| frame.y.place(db).clamp(top, bottom)))
    };
    let mut ends: Vec<_> = strokes(chart).filter_map(|one| Some((end(one.0)?, one))).collect();
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut free = top;
    for (y, _) in &mut ends {
        *y = y.max(free);
        free = *y + LINE_HEIGHT;
    }
    free = bottom - LINE_HEIGHT / 2.0;
    for (y, series) in ends.into_iter().rev() {
        let y = y.min(free);
        name(series, canvas, [frame.x.pixels[1] + 8.0, y]);
        free = y - LINE_HEIGHT;
    }
}
