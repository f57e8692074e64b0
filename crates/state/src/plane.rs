//! Points in the plane.

type Point = [f64; 2];

pub fn between(from: Point, to: Point, share: f64) -> Point {
    [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]
}

pub fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt()
}

/// A place no finer than can be seen, which keeps links short.
pub fn rounded(position: Point) -> Point {
    position.map(|x| (x * 1000.0).round() / 1000.0)
}
