//! The names of a chart's series: in a legend, or beside the ends of their lines.

use super::canvas::{Anchor, Canvas, Ink, Place, text_width};
use super::series::{PlotArea, Trace};
use crate::model::Level;
use crate::words;

const LINE_HEIGHT: f64 = 18.0;
const SAMPLE_WIDTH: f64 = 28.0;
/// Between a line's end and its name, where a leader joins the two.
const LEADER: f64 = 16.0;
/// Names that would leave less than this to the chart go into a legend.
const LEAST_CHART: f64 = 420.0;

/// A place for each trace's name and one for the key to the crosses, and the height taken.
pub fn legend(traces: &[Trace], width: f64) -> (Vec<Option<Place>>, f64) {
    let (mut x, mut y) = (0.0, LINE_HEIGHT / 2.0);
    let mut next_place = |name: &str| {
        let needed = SAMPLE_WIDTH + text_width(name);
        if x > 0.0 && x + needed > width {
            (x, y) = (0.0, y + LINE_HEIGHT);
        }
        x += needed + 12.0;
        [x - needed - 12.0, y]
    };
    let mut places: Vec<_> = traces.iter().map(|trace| Some(next_place(trace.name))).collect();
    let has_crosses = traces.iter().any(|trace| trace.is_shown() && has_crosses(trace));
    places.push(has_crosses.then(|| next_place("diverges")));
    (places, y + LINE_HEIGHT / 2.0)
}

fn has_crosses(trace: &Trace) -> bool {
    !trace.is_curve() && trace.series.points.iter().any(|point| point.level == Level::Diverged)
}

pub fn key_to_crosses(canvas: &mut Canvas, [x, y]: Place) {
    canvas.cross([x + 14.0, y], Ink::Soft);
    canvas.text([x + SAMPLE_WIDTH, y + 4.0], Anchor::Start, Ink::Text, "diverges");
}

/// The width that names beside the ends take, if every line ends on the right and they fit.
pub fn room_at_ends(traces: &[Trace], right_end: f64, width: f64) -> Option<f64> {
    let ends_right = |trace: &Trace| {
        let last = trace.series.points.last();
        trace.is_curve() || (last.is_some_and(|last| last.x == right_end) && !has_crosses(trace))
    };
    let needed = |trace: &Trace| {
        text_width(trace.name) + if trace.is_curve() { text_width(" −00.0") } else { 0.0 }
    };
    let room = LEADER + SAMPLE_WIDTH + traces.iter().map(needed).fold(0.0, f64::max);
    (traces.iter().all(ends_right) && width - room >= LEAST_CHART).then_some(room)
}

/// Each name stands level with its line's end, or as near as its neighbours allow.
pub fn at_ends(traces: &[Trace], area: &PlotArea) -> Vec<Option<Place>> {
    let [bottom, top] = area.y.pixels;
    let shown = traces.iter().enumerate().filter(|(_, trace)| trace.is_shown());
    let mut ends: Vec<_> =
        shown.filter_map(|(index, trace)| Some((end_height(trace, area)?, index))).collect();
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut free = top;
    for (y, _) in &mut ends {
        *y = y.max(free);
        free = *y + LINE_HEIGHT;
    }
    let mut places = vec![None; traces.len()];
    free = bottom;
    for (y, index) in ends.into_iter().rev() {
        places[index] = Some([area.x.pixels[1] + LEADER, y.min(free)]);
        free = y.min(free) - LINE_HEIGHT;
    }
    places
}

fn end_height(trace: &Trace, area: &PlotArea) -> Option<f64> {
    let [bottom, top] = area.y.pixels;
    match trace.final_level() {
        Level::Pending => None,
        Level::Diverged => Some(top),
        Level::Db(db) => Some(area.y.place(db).clamp(top, bottom)),
    }
}

pub fn draw(trace: &Trace, canvas: &mut Canvas, [x, y]: Place) {
    canvas.stroke(&[[x, y], [x + SAMPLE_WIDTH - 5.0, y]], trace.stroke);
    if trace.has_markers {
        canvas.marker([x + SAMPLE_WIDTH / 2.0 - 2.5, y], trace.stroke);
    }
    canvas.text([x + SAMPLE_WIDTH, y + 4.0], Anchor::Start, Ink::Text, trace.name);
}

/// Ties a name to its line's end. Curves that lie on one another differ in their final MSD, so
/// that is written too, against the picture's right edge.
pub fn draw_end(trace: &Trace, canvas: &mut Canvas, area: &PlotArea, [x, y]: Place, edge: f64) {
    let (Some(end), Some(db)) = (end_height(trace, area), trace.final_level().db()) else { return };
    canvas.rule([area.x.pixels[1] + 3.0, end], [x - 2.0, y], Ink::Pen(trace.series.pen));
    if trace.is_curve() {
        canvas.text([edge, y + 4.0], Anchor::End, Ink::Soft, &words::fixed(db, 1));
    }
}
