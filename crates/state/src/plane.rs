//! Points and rectangles in the plane.

pub type Point = [f64; 2];

pub fn sum(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

pub fn scaled(point: Point, factor: f64) -> Point {
    point.map(|x| x * factor)
}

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

/// An upright rectangle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Area {
    pub centre: Point,
    /// Half its width and half its height.
    pub half: Point,
}

impl Area {
    pub fn at(corner: Point, size: Point) -> Self {
        let half = size.map(|side| side / 2.0);
        Self { centre: [corner[0] + half[0], corner[1] + half[1]], half }
    }

    pub fn square(centre: Point, half: f64) -> Self {
        Self { centre, half: [half; 2] }
    }

    /// The top left one.
    pub fn corner(self) -> Point {
        self.point([0.0; 2])
    }

    pub fn size(self) -> Point {
        self.half.map(|half| 2.0 * half)
    }

    pub fn grown(self, by: f64) -> Self {
        Self { half: self.half.map(|half| half + by), ..self }
    }

    /// Where a point of the unit square falls, when the square is stretched over this area.
    pub fn point(self, share: Point) -> Point {
        [0, 1].map(|axis| self.centre[axis] + (2.0 * share[axis] - 1.0) * self.half[axis])
    }

    /// The inverse of [`Self::point`].
    pub fn share(self, point: Point) -> Point {
        [0, 1].map(|axis| 0.5 + (point[axis] - self.centre[axis]) / (2.0 * self.half[axis]))
    }

    pub fn meets(self, other: Self) -> bool {
        let gap = |axis: usize| (self.centre[axis] - other.centre[axis]).abs();
        gap(0) < self.half[0] + other.half[0] && gap(1) < self.half[1] + other.half[1]
    }

    pub fn holds(self, other: Self) -> bool {
        distance(other.within(self).centre, other.centre) < 1e-6
            && (0..2).all(|axis| other.half[axis] <= self.half[axis])
    }

    /// Moved as little as brings it inside `bounds`, or centred there if it is too large.
    pub fn within(self, bounds: Self) -> Self {
        let centre = [0, 1].map(|axis| {
            let slack = (bounds.half[axis] - self.half[axis]).max(0.0);
            self.centre[axis].min(bounds.centre[axis] + slack).max(bounds.centre[axis] - slack)
        });
        Self { centre, ..self }
    }

    /// Whether the straight line between two points passes through it.
    pub fn is_crossed(self, from: Point, to: Point) -> bool {
        let half = [0, 1].map(|axis| (to[axis] - from[axis]) / 2.0);
        let line = Self { centre: between(from, to, 0.5), half: half.map(f64::abs) };
        let [x, y] = [0, 1].map(|axis| line.centre[axis] - self.centre[axis]);
        let reach = self.half[0] * line.half[1] + self.half[1] * line.half[0];
        self.meets(line) && (x * half[1] - y * half[0]).abs() <= reach
    }
}
