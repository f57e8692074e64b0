//! The data inside a chart's frame.

use twinveil_engine::decibels;

use super::canvas::{Anchor, Canvas, Ink, Place, Stroke};
use super::scale::Scale;
use crate::model::{Annex, Level, Point, Series};
use crate::words;
use crate::write::cut::Emphasis;

/// A curve keeps one point in each strip this wide, which leaves its dashes legible.
const STRIP_PIXELS: f64 = 2.0;
/// A strip that spans this height keeps its lowest and highest point instead.
const BURST_PIXELS: f64 = 8.0;
const TARGET: Place = [24.0, 24.0];
/// How far apart a learning curve's markers stand.
const MARKER_SPACING: f64 = 120.0;

/// A series, and how it is drawn.
pub struct Trace<'a> {
    pub series: &'a Series,
    pub name: &'a str,
    pub stroke: Stroke,
    pub emphasis: Emphasis,
    pub has_markers: bool,
    /// From 0 to 1: where its markers start. Curves that coincide take turns, so that all show.
    pub phase: f64,
}

impl Trace<'_> {
    pub fn is_curve(&self) -> bool {
        self.series.scenario.is_some()
    }

    pub fn is_shown(&self) -> bool {
        self.emphasis != Emphasis::Hidden
    }

    /// A sweep's last level, or a learning curve's mean over its last quarter.
    pub fn final_level(&self) -> Level {
        let points = &self.series.points;
        let last = points.last().map_or(Level::Pending, |point| point.level);
        if !self.is_curve() || last.db().is_none() {
            return last;
        }
        Level::Db(mean_db(last_quarter(points)))
    }
}

pub fn last_quarter(points: &[Point]) -> &[Point] {
    &points[points.len() - points.len().div_ceil(4)..]
}

/// Averages the powers, as the final MSD does.
pub fn mean_db(points: &[Point]) -> f64 {
    let powers = points.iter().filter_map(|point| Some(libm::exp10(point.level.db()? / 10.0)));
    decibels(powers.sum::<f64>() / points.len() as f64)
}

pub struct PlotArea {
    pub x: Scale,
    pub y: Scale,
}

impl PlotArea {
    pub fn place(&self, x: f64, db: f64) -> Place {
        [self.x.place(x), self.y.place(db)]
    }

    fn clip(&self, canvas: &mut Canvas, draw: impl FnOnce(&mut Canvas)) {
        let ([left, right], [bottom, top]) = (self.x.pixels, self.y.pixels);
        canvas.clipped([left - 1.0, top], [right - left + 2.0, bottom - top], draw);
    }
}

pub fn curve(trace @ &Trace { series, stroke, .. }: &Trace, canvas: &mut Canvas, area: &PlotArea) {
    let strip = |point: &Point| (area.x.place(point.x) / STRIP_PIXELS).floor();
    let (mut line, mut below, mut above) = (Vec::new(), Vec::new(), Vec::new());
    // Where in the line a stretch without values begins.
    let mut gaps = vec![0];
    for points in series.points.chunk_by(|a, b| strip(a) == strip(b)) {
        let places = points.iter().filter_map(|point| Some(area.place(point.x, point.level.db()?)));
        let by_height = |a: &Place, b: &Place| a[1].total_cmp(&b[1]);
        let extremes = [places.clone().min_by(by_height), places.max_by(by_height)];
        let mut extremes: Vec<Place> = extremes.into_iter().flatten().collect();
        if extremes.is_empty() && points[0].level == Level::Pending {
            gaps.push(line.len());
        }
        extremes.sort_by(|a, b| a[0].total_cmp(&b[0]));
        match extremes[..] {
            [[x0, y0], [x1, y1]] if (y1 - y0).abs() < BURST_PIXELS => {
                line.push([x0.midpoint(x1), y0.midpoint(y1)])
            }
            _ => line.extend(extremes),
        }

        let bands = points.iter().filter_map(|point| point.band);
        if let Some([low, high]) = bands.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]) {
            below.push(area.place(points[0].x, low));
            above.push(area.place(points[0].x, high));
        }
    }
    below.extend(above.into_iter().rev());
    gaps.push(line.len());
    gaps.dedup();
    area.clip(canvas, |canvas| {
        canvas.fill(&below, Ink::Pen(series.pen), 0.16);
        gaps.windows(2).for_each(|ends| canvas.stroke(&line[ends[0]..ends[1]], stroke));
        let mut next = area.x.pixels[0] + trace.phase * MARKER_SPACING;
        for &place in line.iter().filter(|_| trace.has_markers) {
            if place[0] >= next {
                canvas.marker(place, stroke);
                next += MARKER_SPACING;
            }
        }
    });

    let top = area.y.pixels[1];
    let diverges = series.points.last().is_some_and(|point| point.level == Level::Diverged);
    if let Some(&[x, y]) = line.iter().find(|[_, y]| *y < top).or(line.last()).filter(|_| diverges)
    {
        canvas.cross([x, y.max(top)], Ink::Pen(series.pen));
        canvas.text([x + 9.0, y.max(top) + 4.0], Anchor::Start, Ink::Text, "diverges");
    }
}

pub fn is_above(point: &Point, db: f64) -> bool {
    point.level == Level::Diverged || point.level.db().is_some_and(|level| level > db)
}

/// Points that leave the frame stand above it, at the height `row`.
pub fn sweep(trace: &Trace, canvas: &mut Canvas, area: &PlotArea, annex: &Annex, row: f64) {
    let Trace { series, name, stroke, .. } = *trace;
    area.clip(canvas, |canvas| {
        for stretch in series.points.split(|point| point.level.db().is_none()) {
            let place = |point: &Point| Some(area.place(point.x, point.level.db()?));
            canvas.stroke(&stretch.iter().filter_map(place).collect::<Vec<_>>(), stroke);
        }
    });
    for point in series.points.iter().filter(|point| point.level != Level::Pending) {
        let Some((setting, experiment)) = annex.origin(series, point) else { continue };
        let place = match point.level.db().filter(|&db| db <= area.y.range[1]) {
            Some(db) => area.place(point.x, db),
            None => [area.x.place(point.x), row],
        };
        let label = format!("{name}, {setting}: {}", words::level(point.level));
        canvas.link((&label, &experiment), (place, TARGET), |canvas| match point.level {
            Level::Diverged => canvas.cross(place, Ink::Pen(series.pen)),
            _ => canvas.marker(place, stroke),
        });
    }
}
