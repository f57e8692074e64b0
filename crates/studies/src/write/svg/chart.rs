//! A chart's frame: its axes and marks, and where everything goes.

use super::canvas::{Anchor, Canvas, Ink, Medium, Stroke, text_width};
use super::lens::Lens;
use super::scale::Scale;
use super::series::{self, PlotArea, Trace};
use super::{Brief, names};
use crate::model::Chart;
use crate::words;

/// Higher levels leave through the top of the frame, so that they do not flatten the rest.
const HIGHEST_DB: f64 = 80.0;
const LEFT: f64 = 54.0;
const BELOW: f64 = 46.0;
const ROW_ABOVE: f64 = 13.0;
/// How far a mark's label may stand from its line.
const LABEL_REACH: f64 = 28.0;

/// Hidden series keep their room, so that nothing moves as a slide brings them in.
pub fn draw(chart: &Chart, canvas: &mut Canvas, brief: &Brief) -> f64 {
    let (width, traces) = (brief.width, traces(chart, brief, canvas.medium));
    let is_curves = traces.iter().all(Trace::is_curve);
    let room = names::room_at_ends(&traces, chart.x.range[1], width);
    let room = room.filter(|_| canvas.medium != Medium::Print);
    let (legend, top) =
        if room.is_some() { (Vec::new(), 0.0) } else { names::legend(&traces, width) };
    // Above the frame stand the marks' labels and, in a sweep, a row for each series that left it.
    let range = level_range(chart);
    let leaves = |trace: &Trace| {
        !is_curves && trace.series.points.iter().any(|point| series::is_above(point, range[1]))
    };
    let x = Scale {
        range: chart.x.range,
        pixels: [LEFT + if is_curves { 0.0 } else { 14.0 }, (width - room.unwrap_or(18.0)).round()],
        logarithmic: chart.x.logarithmic,
    };
    let marks_at = top + 15.0;
    let top = marks_at + 9.0 + ROW_ABOVE * traces.iter().filter(|each| leaves(each)).count() as f64;
    let natural = top + (0.45 * width).clamp(220.0, 290.0).round();
    let bottom = brief.height.map_or(natural, |height| (height - BELOW).max(top + 80.0));
    let area = PlotArea { x, y: Scale { range, pixels: [bottom, top], logarithmic: false } };

    axes(chart, canvas, &area);
    marks(chart, canvas, &area, [width, marks_at]);
    let wants_lens = is_curves && canvas.medium != Medium::Print;
    let lens = wants_lens.then(|| Lens::over(&traces, &area)).flatten();
    lens.as_ref().inspect(|lens| lens.draw(canvas, &area));
    let places = if room.is_some() { names::at_ends(&traces, &area) } else { legend };
    if let Some(&Some(place)) = places.get(traces.len()) {
        names::key_to_crosses(canvas, place);
    }
    // Where series coincide, the one that is lit stays in sight, and otherwise the first pen.
    let mut layers: Vec<_> =
        traces.iter().zip(places).filter(|(each, _)| each.is_shown()).collect();
    layers.sort_by_key(|(each, _)| (each.emphasis as u8, std::cmp::Reverse(each.series.pen as u8)));
    let mut row = top + 3.0;
    for (trace, place) in layers {
        row -= if leaves(trace) { ROW_ABOVE } else { 0.0 };
        canvas.group(trace.emphasis, |canvas| {
            if is_curves {
                series::curve(trace, canvas, &area);
                lens.as_ref().inspect(|lens| lens.draw_curve(trace, canvas));
            } else {
                series::sweep(trace, canvas, &area, brief.annex, row);
            }
            let Some(place) = place else { return };
            names::draw(trace, canvas, place);
            if room.is_some() {
                names::draw_end(trace, canvas, &area, place, width);
            }
        });
    }
    bottom + BELOW
}

fn traces<'a>(chart: &'a Chart, brief: &Brief, medium: Medium) -> Vec<Trace<'a>> {
    let trace = |index: usize| {
        let (series, annex) = (&chart.series[index], brief.annex);
        let earlier = chart.series[..index].iter().map(|series| series.pen);
        Trace {
            series,
            name: annex.label(series),
            stroke: Stroke::after(series.pen, earlier),
            emphasis: brief.emphasis(index),
            has_markers: match series.scenario {
                Some(_) => medium != Medium::Print,
                None => series.points.iter().all(|point| annex.origin(series, point).is_some()),
            },
            phase: (index as f64 + 0.5) / chart.series.len() as f64,
        }
    };
    (0..chart.series.len()).map(trace).collect()
}

/// From the right, each label moves left as far as it must to clear the last.
fn marks(chart: &Chart, canvas: &mut Canvas, area: &PlotArea, [mut free, y]: [f64; 2]) {
    let mut marks = Vec::from_iter(&chart.marks);
    marks.sort_by(|a, b| b.x.total_cmp(&a.x));
    for mark in marks {
        let (x, half) = (area.x.place(mark.x), text_width(&mark.label) / 2.0);
        canvas.dotted_rule([x, y + 5.0], [x, area.y.pixels[0]]);
        let centre = x.min(free - half);
        // A label that has left its line behind would mislead.
        if centre + half + LABEL_REACH >= x {
            canvas.text([centre, y], Anchor::Middle, Ink::Soft, &mark.label);
            free = centre - half - 4.0;
        }
    }
}

/// Whole tens or fives of decibels around the data.
fn level_range(chart: &Chart) -> [f64; 2] {
    let points = chart.series.iter().flat_map(|series| &series.points);
    let levels = || points.clone().filter_map(|point| point.level.db());
    let Some((low, high)) = levels().reduce(f64::min).zip(levels().reduce(f64::max)) else {
        return [-30.0, 20.0];
    };
    // What starts from exactly 0, such as an ε, cannot go below it.
    let margin = if low == 0.0 { 0.0 } else { 1.0 };
    let (low, high) = (low.min(HIGHEST_DB - 10.0) - margin, (high + 1.0).min(HIGHEST_DB));
    let step = if high - low > 60.0 { 10.0 } else { 5.0 };
    [(low / step).floor() * step, (high / step).ceil() * step]
}

fn axes(chart: &Chart, canvas: &mut Canvas, PlotArea { x, y }: &PlotArea) {
    // Every number on a slide is one more thing to read.
    let sparseness = if canvas.medium == Medium::Slide { 1.3 } else { 1.0 };
    let (right, [bottom, top]) = (x.pixels[1], y.pixels);
    for tick in y.ticks(30.0 * sparseness) {
        let place = y.place(tick);
        canvas.rule([LEFT, place], [right, place], Ink::Grid);
        canvas.text([LEFT - 6.0, place + 4.0], Anchor::End, Ink::Soft, &words::short(tick));
    }
    for tick in x.ticks(55.0 * sparseness) {
        let place = x.place(tick);
        canvas.rule([place, bottom], [place, bottom + 4.0], Ink::Soft);
        canvas.text([place, bottom + 18.0], Anchor::Middle, Ink::Soft, &words::short(tick));
    }
    canvas.rule([LEFT, bottom], [right, bottom], Ink::Soft);
    canvas.text([(LEFT + right) / 2.0, bottom + 38.0], Anchor::Middle, Ink::Text, &chart.x.label);
    canvas.upright_text([12.0, (top + bottom) / 2.0], chart.y_label);
}
