//! Coordinates: how far apart they are, and where they are drawn.

use super::builder::Links;
use super::model::Join;
use crate::error::{Error, Result};
use crate::titles::Vocabulary;

const EARTH_RADIUS_KM: f64 = 6371.0;

pub const LONGITUDES: Vocabulary = "longitude lon long lng londeg longitudedeg";
pub const LATITUDES: Vocabulary = "latitude lat latdeg latitudedeg";
pub const XS: Vocabulary = "x posx xpos xcoord xm xkm easting";
pub const YS: Vocabulary = "y posy ypos ycoord ym ykm northing";
pub const POINTS: Vocabulary =
    "pos position positions coord coords coordinates xy xyz loc locs location locations layout";

#[derive(Clone, Copy, PartialEq)]
pub enum Space {
    /// x and y, with y up.
    Plane,
    /// Longitude and latitude, in degrees.
    Globe,
}

impl Space {
    pub fn check(self, [x, y]: [f64; 2]) -> Result<[f64; 2]> {
        let cause = match self {
            Self::Globe if y.abs() > 90.0 => format!("The latitude {y:?} is not within ±90°."),
            Self::Globe if x.abs() > 360.0 => format!("The longitude {x:?} is not within ±360°."),
            Self::Plane if x.abs().max(y.abs()) > 1e100 => "A coordinate is over 1e100.".into(),
            _ => return Ok([x, y]),
        };
        Err(Error::new(cause))
    }

    /// The points centred in the unit square, with y down.
    pub fn draw(self, points: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let points = if self == Self::Globe { flattened(points) } else { points.to_vec() };
        let [(left, right), (bottom, top)] =
            [0, 1].map(|axis| range(points.iter().map(|point| point[axis])));
        let size = (right - left).max(top - bottom).max(f64::MIN_POSITIVE);
        let place = |offset: f64| (0.5 + offset / size).clamp(0.0, 1.0);
        let centre = [left.midpoint(right), bottom.midpoint(top)];
        points.iter().map(|[x, y]| [place(x - centre[0]), place(centre[1] - y)]).collect()
    }

    pub fn join(self, points: &[[f64; 2]], rule: Join) -> Result<Links> {
        let points: Vec<_> = points.iter().map(|&point| self.in_space(point)).collect();
        let mut links = Links::default();
        for (node, here) in points.iter().enumerate() {
            let squared = |there: &[f64; 3]| (0..3).map(|n| (here[n] - there[n]).powi(2)).sum();
            let mut others: Vec<(f64, usize)> = points.iter().map(squared).zip(0..).collect();
            others.swap_remove(node);
            match rule {
                Join::Nearest(0) => return Err(Error::new("Join at least 1 nearest neighbour.")),
                Join::Nearest(count) if count < others.len() => {
                    let order = |a: &(f64, usize), b: &(f64, usize)| {
                        a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))
                    };
                    others.select_nth_unstable_by(count, order);
                    others.truncate(count);
                }
                Join::Nearest(_) => {}
                Join::Radius(radius) if radius > 0.0 && radius.is_finite() => {
                    // The margin keeps a grid's neighbours at exactly the radius, despite rounding.
                    let reach = (self.chord(radius) * (1.0 + 1e-9)).powi(2);
                    others.retain(|&(squared, _)| squared <= reach);
                }
                Join::Radius(_) => return Err(Error::new("The radius must be a number above 0.")),
            }
            others.iter().try_for_each(|&(_, other)| links.add(node, other))?;
        }
        Ok(links)
    }

    /// Straight lines through the globe are in the same order as distances over it.
    fn in_space(self, [x, y]: [f64; 2]) -> [f64; 3] {
        if self == Self::Plane {
            return [x, y, 0.0];
        }
        let (sin_lon, cos_lon) = libm::sincos(x.to_radians());
        let (sin_lat, cos_lat) = libm::sincos(y.to_radians());
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat]
    }

    fn chord(self, distance: f64) -> f64 {
        match self {
            Self::Plane => distance,
            Self::Globe => {
                2.0 * libm::sin((distance / EARTH_RADIUS_KM).min(std::f64::consts::PI) / 2.0)
            }
        }
    }
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// A map that is true to scale at the middle latitude, cut where it splits the points least.
fn flattened(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let east_of = |cut: f64| points.iter().map(move |[lon, _]| (lon - cut).rem_euclid(360.0));
    let span = |cut| {
        let (west, east) = range(east_of(cut));
        east - west
    };
    let cut = if span(0.0) + 1.0 < span(180.0) { 0.0 } else { 180.0 };
    let (south, north) = range(points.iter().map(|point| point[1]));
    let shrink = libm::cos(south.midpoint(north).to_radians());
    east_of(cut).zip(points).map(|(lon, [_, lat])| [lon * shrink, *lat]).collect()
}

/// Completes a map, which a fresh layout of all nodes would throw away.
pub fn beside_neighbours(mut known: Vec<Option<[f64; 2]>>, edges: &[[usize; 2]]) -> Vec<[f64; 2]> {
    const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
    let beside = |[x, y]: [f64; 2], node: usize| {
        let (sin, cos) = libm::sincos(node as f64 * GOLDEN_ANGLE);
        let step = |from: f64, by: f64| {
            if (0.0..=1.0).contains(&(from + by)) { from + by } else { from - by }
        };
        [step(x, 0.05 * cos), step(y, 0.05 * sin)]
    };
    let mut neighbours = vec![Vec::new(); known.len()];
    for &[a, b] in edges {
        neighbours[a].push(b);
        neighbours[b].push(a);
    }
    let mut placed: Vec<usize> = (0..known.len()).filter(|&node| known[node].is_some()).collect();
    let mut next = 0;
    while let Some(&from) = placed.get(next) {
        next += 1;
        for &node in &neighbours[from] {
            if known[node].is_none() {
                let around: Vec<_> = neighbours[node].iter().filter_map(|&n| known[n]).collect();
                let mean =
                    |axis: usize| around.iter().map(|p| p[axis]).sum::<f64>() / around.len() as f64;
                known[node] = Some(beside([mean(0), mean(1)], node));
                placed.push(node);
            }
        }
    }
    known
        .iter()
        .zip(0..)
        .map(|(point, node)| point.unwrap_or_else(|| beside([0.5; 2], node)))
        .collect()
}
