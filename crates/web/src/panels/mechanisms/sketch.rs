//! Draws points and arrows of a plane on a canvas, at a scale that fits what must be seen.

use std::f64::consts::TAU;

use js_sys::Math;
use twinveil_state::mechanisms::{Point, scaled, sum};
use twinveil_state::plane::{Area, between, distance};

use crate::browser::canvas::Canvas;
use crate::browser::palette::{Color, Palette};

/// Room for labels around what must be seen, in the canvas's units.
const MARGIN: Point = [70.0, 34.0];
/// Grid lines are at least this far apart.
const GRID_GAP: f64 = 36.0;
const FONT: u32 = 14;

pub struct Sketch<'a> {
    pub canvas: &'a Canvas,
    pub palette: &'a Palette,
    /// The point of the plane at the canvas's centre.
    centre: Point,
    /// The canvas's units for each of the plane's.
    zoom: f64,
    /// Where labels and marks already stand.
    taken: Vec<Area>,
    /// The ends of the arrows that labels keep clear of.
    arrows: Vec<[Point; 2]>,
}

impl<'a> Sketch<'a> {
    pub fn around(canvas: &'a Canvas, palette: &'a Palette, points: &[Point]) -> Self {
        let (mut low, mut high) = ([f64::MAX; 2], [f64::MIN; 2]);
        for point in points {
            low = [low[0].min(point[0]), low[1].min(point[1])];
            high = [high[0].max(point[0]), high[1].max(point[1])];
        }
        let fit = |axis: usize, side: f64| {
            (side - 2.0 * MARGIN[axis]).max(side / 2.0) / (high[axis] - low[axis]).max(1e-9)
        };
        let zoom = fit(0, canvas.width).min(fit(1, canvas.height));
        Self {
            canvas,
            palette,
            centre: between(low, high, 0.5),
            zoom,
            taken: Vec::new(),
            arrows: Vec::new(),
        }
    }

    /// The plane's second axis points up.
    fn place(&self, [x, y]: Point) -> Point {
        let [across, up] = [x - self.centre[0], y - self.centre[1]].map(|x| x * self.zoom);
        [self.canvas.width / 2.0 + across, self.canvas.height / 2.0 - up]
    }

    /// The grid's lines along each axis that are in view, if it is stretched by these factors.
    fn grid_lines(&self, stretch: Point) -> [Vec<f64>; 2] {
        let gap = Math::pow(2.0, Math::log2(GRID_GAP / self.zoom).ceil());
        let size = [self.canvas.width, self.canvas.height];
        [0, 1].map(|axis| {
            // A key can squeeze an axis without limit.
            let gap = gap * stretch[axis].max(0.1);
            let reach = size[axis] / 2.0 / self.zoom;
            let first = ((self.centre[axis] - reach) / gap).ceil();
            (0..=(2.0 * reach / gap) as u32).map(|line| (first + f64::from(line)) * gap).collect()
        })
    }

    pub fn grid_points(&self) -> Vec<Point> {
        let [across, up] = self.grid_lines([1.0; 2]);
        across.iter().flat_map(|&x| up.iter().map(move |&y| [x, y])).collect()
    }

    /// With the axes through the origin drawn darker.
    pub fn grid(&self, stretch: Point) {
        let (canvas, palette) = (self.canvas, self.palette);
        let lines = |across: &[f64], up: &[f64], color: Color| {
            for x in across.iter().map(|&x| self.place([x, 0.0])[0]) {
                canvas.segment([x, 0.0], [x, canvas.height]);
            }
            for y in up.iter().map(|&y| self.place([0.0, y])[1]) {
                canvas.segment([0.0, y], [canvas.width, y]);
            }
            canvas.stroke(color, 1.0);
        };
        let [across, up] = self.grid_lines(stretch);
        lines(&across, &up, palette.line.mix(palette.surface, 0.3));
        lines(&[0.0], &[0.0], palette.outline);
    }

    /// A colour faded towards the ground.
    pub fn faint(&self, color: Color, strength: f64) -> Color {
        self.palette.surface.mix(color, strength)
    }

    pub fn dots(&self, points: &mut dyn Iterator<Item = Point>, radius: f64, color: Color) {
        points.for_each(|point| self.canvas.circle(self.place(point), radius));
        self.canvas.fill(color);
    }

    /// A large dot with a rim, which labels keep clear of.
    pub fn marker(&mut self, point: Point, color: Color) {
        self.taken.push(Area::square(self.place(point), 8.0));
        self.dots(&mut [point].into_iter(), 8.0, self.palette.surface);
        self.dots(&mut [point].into_iter(), 6.0, color);
    }

    pub fn ring(&mut self, point: Point, color: Color) {
        self.taken.push(Area::square(self.place(point), 10.0));
        self.canvas.circle(self.place(point), 9.0);
        self.canvas.stroke(color, 2.5);
    }

    /// `radius` is in the plane's units.
    pub fn circle(&self, centre: Point, radius: f64, color: Color) {
        self.canvas.circle(self.place(centre), radius * self.zoom);
        self.canvas.stroke(color, 2.5);
    }

    pub fn star(&mut self, point: Point) {
        self.taken.push(Area::square(self.place(point), 11.0));
        star(self.canvas, self.place(point), self.palette);
    }

    pub fn path(&self, points: &mut dyn Iterator<Item = Point>, color: Color) {
        points.map(|point| self.place(point)).for_each(|[x, y]| self.canvas.context.line_to(x, y));
        self.canvas.stroke(color, 1.2);
    }

    /// A dashed line right across the canvas.
    pub fn line(&self, through: Point, along: Point, color: Color) {
        let reach = (self.canvas.width + self.canvas.height) / self.zoom;
        let along = scaled(along, reach / distance(along, [0.0; 2]).max(1e-12));
        let ends = [along, scaled(along, -1.0)].map(|end| self.place(sum(through, end)));
        self.canvas.segment(ends[0], ends[1]);
        self.canvas.stroke_dashed(color, 2.0, &[7.0, 6.0]);
    }

    pub fn arrow(&mut self, from: Point, to: Point, color: Color, width: f64) {
        let (canvas, from, to) = (self.canvas, self.place(from), self.place(to));
        let length = distance(from, to);
        if length < 1.0 {
            return;
        }
        // Thin ones are only background.
        self.arrows.extend((width > 2.0).then_some([from, to]));
        let head = (3.6 * width).min(length);
        let neck = between(to, from, head / length);
        let side = scaled([neck[1] - to[1], to[0] - neck[0]], 0.45);
        canvas.segment(from, neck);
        canvas.stroke(color, width);
        for [x, y] in [to, sum(neck, side), sum(neck, scaled(side, -1.0))] {
            canvas.context.line_to(x, y);
        }
        canvas.fill(color);
    }

    /// Stands beside a point, on the first free side. Sides that face away from `avoid` come first.
    pub fn label(&mut self, text: &str, point: Point, avoid: Point, color: Color) {
        let (canvas, at, avoid) = (self.canvas, self.place(point), self.place(avoid));
        canvas.set_font(FONT, true, "center");
        let half = [canvas.text_width(text) / 2.0 + 2.0, 9.0];
        let whole = Area::at([0.0; 2], [canvas.width, canvas.height]);
        let mut best = (f64::MAX, whole);
        for turn in 0..24 {
            let (gap, way) = (f64::from(13 + 14 * (turn / 8)), heading(f64::from(turn + 2) / 8.0));
            let offset = [0, 1].map(|axis| way[axis].round() * half[axis] + way[axis] * gap);
            let area = Area { centre: sum(at, offset), half }.within(whole);
            let clashes = self.taken.iter().filter(|other| other.meets(area)).count();
            let crossings = self.arrows.iter().filter(|[from, to]| area.is_crossed(*from, *to));
            let cost = 2000.0 * clashes as f64 + 1000.0 * crossings.count() as f64 + 20.0 * gap
                - distance(sum(at, way), avoid);
            if cost < best.0 {
                best = (cost, area);
            }
        }
        self.taken.push(best.1);
        canvas.label(text, best.1.centre, color, self.palette.surface);
    }

    /// Names an arrow at its middle, to one side of it.
    pub fn label_arrow(&mut self, text: &str, [from, to]: [Point; 2], color: Color) {
        let middle = between(from, to, 0.5);
        self.label(text, middle, sum(middle, [to[1] - from[1], from[0] - to[0]]), color);
    }
}

/// One unit across the canvas, this many turns clockwise from straight up. The browser's sine costs
/// no download.
pub fn heading(turns: f64) -> Point {
    [Math::sin(TAU * turns), -Math::cos(TAU * turns)]
}

/// The secret's mark, at a place on the canvas.
pub fn star(canvas: &Canvas, at: Point, palette: &Palette) {
    for (size, color) in [(14.0, palette.surface), (11.0, palette.ink)] {
        for corner in 0..10 {
            let radius = if corner % 2 == 0 { size } else { 0.45 * size };
            let [x, y] = sum(at, scaled(heading(f64::from(corner) / 10.0), radius));
            canvas.context.line_to(x, y);
        }
        canvas.fill(color);
    }
}
