//! An inset that magnifies the end of learning curves which lie on one another.

use super::canvas::{Anchor, Canvas, Ink, Place};
use super::scale::Scale;
use super::series::{PlotArea, Trace, last_quarter, mean_db};

/// Curves whose final levels are this close look like one.
const CROWDED_PIXELS: f64 = 8.0;
/// The inset averages each curve over this many stretches, or their noise would hide the gaps.
const STRETCHES: usize = 8;
const LEAST_SIZE: Place = [110.0, 70.0];
const HEADING: f64 = 18.0;
const PADDING: f64 = 8.0;

pub struct Lens {
    /// Where it draws the curves.
    area: PlotArea,
    /// The final levels that it is for.
    crowd: [f64; 2],
}

impl Lens {
    /// Nothing if no curves that are shown crowd each other, or the top right corner is not free.
    pub fn over(traces: &[Trace], chart: &PlotArea) -> Option<Self> {
        let shown = traces.iter().filter(|trace| trace.is_shown());
        crowd(shown, chart)?;
        // Curves yet to come keep their room, so that the inset stays as it is when they do.
        let crowd = crowd(traces.iter(), chart)?;
        let inside = traces.iter().filter(|trace| is_within(trace, crowd));
        let levels: Vec<f64> = inside.flat_map(smoothed).collect();
        let [low, high] = [f64::min, f64::max].map(|pick| levels.iter().copied().reduce(pick));

        let ([left, right], [bottom, top]) = (chart.x.pixels, chart.y.pixels);
        let [left, floor] = [right - 0.38 * (right - left), top + 0.5 * (bottom - top)];
        let is_in_the_way = |trace: &Trace| {
            let points = trace.series.points.iter().filter(|point| chart.x.place(point.x) >= left);
            points
                .filter_map(|point| point.level.db())
                .any(|db| chart.y.place(db) < floor + PADDING)
        };
        if right - left < LEAST_SIZE[0]
            || floor - top < LEAST_SIZE[1]
            || traces.iter().any(is_in_the_way)
        {
            return None;
        }
        let scale = |range, pixels| Scale { range, pixels, logarithmic: false };
        let x = scale([0.0, (STRETCHES - 1) as f64], [left + PADDING, right - PADDING]);
        let y = scale([low?, high?], [floor - PADDING, top + HEADING + PADDING]);
        Some(Self { area: PlotArea { x, y }, crowd })
    }

    /// Its frame, and a box around the stretch of the chart that it shows.
    pub fn draw(&self, canvas: &mut Canvas, chart: &PlotArea) {
        let ([left, right], [bottom, top]) = (self.area.x.pixels, self.area.y.pixels);
        let [left, right, bottom, top] =
            [left - PADDING, right + PADDING, bottom + PADDING, top - PADDING - HEADING];
        let start = chart.x.pixels[1] - (chart.x.pixels[1] - chart.x.pixels[0]) / 4.0;
        let roof = chart.y.place(self.crowd[1]) - PADDING;
        canvas.fill(
            &[[left, bottom], [right, bottom], [right, roof], [start, roof]],
            Ink::Grid,
            0.5,
        );
        let frame = [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]];
        canvas.fill(&frame, Ink::Ground, 1.0);
        canvas.outline(&frame, Ink::Soft, 0.7, "none");
        canvas.text([left + PADDING, top + 15.0], Anchor::Start, Ink::Soft, "magnified");
    }

    pub fn draw_curve(&self, trace: &Trace, canvas: &mut Canvas) {
        if !is_within(trace, self.crowd) {
            return;
        }
        let place = |(index, db): (usize, f64)| self.area.place(index as f64, db);
        let line: Vec<Place> = smoothed(trace).enumerate().map(place).collect();
        canvas.stroke(&line, trace.stroke);
        if let Some(&place) = line.get((trace.phase * STRETCHES as f64) as usize) {
            canvas.marker(place, trace.stroke);
        }
    }
}

/// The lowest and highest final level of the longest chain of curves that crowd each other.
fn crowd<'a>(traces: impl Iterator<Item = &'a Trace<'a>>, chart: &PlotArea) -> Option<[f64; 2]> {
    let mut levels: Vec<f64> = traces.filter_map(|trace| trace.final_level().db()).collect();
    levels.sort_by(f64::total_cmp);
    let chains =
        levels.chunk_by(|&low, &high| chart.y.place(low) - chart.y.place(high) < CROWDED_PIXELS);
    let longest = chains.max_by_key(|chain| chain.len()).filter(|chain| chain.len() > 1)?;
    Some([longest[0], longest[longest.len() - 1]])
}

fn is_within(trace: &Trace, [low, high]: [f64; 2]) -> bool {
    trace.final_level().db().is_some_and(|db| (low..=high).contains(&db))
}

fn smoothed<'a>(trace: &'a Trace) -> impl Iterator<Item = f64> + 'a {
    let tail = last_quarter(&trace.series.points);
    tail.chunks(tail.len().div_ceil(STRETCHES).max(1)).map(mean_db)
}
