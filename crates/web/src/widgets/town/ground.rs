//! The true map, with streets over it. They are scenery: the model knows nothing of them.

use js_sys::Math::sin;
use twinveil_state::State;
use twinveil_state::plane::{Area, between, distance};

use super::Tiles;
use crate::app::Frame;
use crate::browser::canvas::{Canvas, Point};
use crate::browser::palette::Palette;

/// Blocks across the town. The grid goes on beyond it, since it is turned and bent.
const BLOCKS: f64 = 10.0;
const GRID: std::ops::Range<i32> = -3..13;
/// Their ends, on the grid.
const AVENUES: [[Point; 2]; 3] =
    [[[-2.0, 3.0], [13.0, 3.0]], [[7.0, -2.0], [7.0, 13.0]], [[3.0, -2.0], [3.0, 13.0]]];

/// A painting of the town that is kept from frame to frame.
#[derive(Default)]
pub struct Ground {
    image: Option<Canvas>,
    /// The map that it shows, and where.
    shows: (Vec<f64>, Area),
}

impl Ground {
    /// Covers the canvas with the town that lies on `square`, as far as that is `in_view`.
    pub fn draw(
        &mut self,
        state: &State,
        frame: &Frame,
        canvas: &Canvas,
        square: Area,
        in_view: Area,
    ) {
        let secret = state.run.timeline.main().simulation().secret();
        if frame.changed || self.shows.0 != secret || self.shows.1 != square {
            let image = canvas.twin(self.image.take());
            image.clear(frame.palette.surface);
            paint(&image, state, &frame.palette, square, in_view);
            *self = Self { image: Some(image), shows: (secret.to_vec(), square) };
        }
        self.image.iter().for_each(|image| canvas.copy(image));
    }
}

/// Beyond the town, the streets go on over blank ground.
fn paint(canvas: &Canvas, state: &State, palette: &Palette, square: Area, in_view: Area) {
    let mut truth = Tiles::default();
    truth.paint(
        state,
        palette,
        &[state.run.timeline.main().simulation().secret()],
        square.size()[0],
    );
    let plan = Plan { canvas, square, block: square.size()[1] / BLOCKS };
    canvas.rounded(in_view, 8.0);
    canvas.clipped(&|| {
        canvas.clear(palette.ignorant.mix(palette.surface, 0.4));
        truth.draw(canvas, 0, square);
        canvas.faded(0.065, &|| {
            plan.trace_buildings();
            canvas.fill(palette.ink);
        });
        canvas.faded(0.5, &|| {
            plan.trace_streets();
            canvas.stroke(palette.surface, 0.05 * plan.block);
        });
        canvas.faded(0.85, &|| {
            plan.trace_river();
            canvas.stroke(palette.surface, 0.42 * plan.block);
        });
        plan.trace_river();
        canvas.stroke(palette.surface.mix(palette.honest, 0.2), 0.3 * plan.block);
        canvas.faded(0.8, &|| {
            AVENUES.iter().for_each(|&[from, to]| plan.trace_road(from, to));
            canvas.stroke(palette.surface, 0.11 * plan.block);
        });
    });
}

struct Plan<'a> {
    canvas: &'a Canvas,
    square: Area,
    /// The side of a block on the canvas.
    block: f64,
}

impl Plan<'_> {
    /// From the grid to the canvas. A town that has grown by itself is never quite square.
    fn point(&self, grid: Point) -> Point {
        let [x, y] = grid.map(|along| along / BLOCKS);
        let across = x + 0.13 * (y - 0.5) + 0.022 * sin(6.5 * y + 1.0) + 0.012 * sin(11.0 * x);
        let down = y - 0.13 * (x - 0.5) + 0.02 * sin(5.5 * x + 2.5) + 0.012 * sin(13.0 * y);
        self.square.point([across, down])
    }

    fn trace_road(&self, from: Point, to: Point) {
        let steps = 3 * distance(from, to).ceil() as u32;
        let along = |step| between(from, to, f64::from(step) / f64::from(steps));
        self.canvas.polyline(&(0..=steps).map(|step| self.point(along(step))).collect::<Vec<_>>());
    }

    /// A few are missing, which joins their blocks.
    fn trace_streets(&self) {
        for [x, y] in blocks() {
            if scatter(x, y) > 0.14 {
                self.trace_road([x, y], [x + 1.0, y]);
            }
            if scatter(y, x + 0.5) > 0.14 {
                self.trace_road([x, y], [x, y + 1.0]);
            }
        }
    }

    /// Four to a block, with some plots left empty, and here and there a park with trees instead.
    fn trace_buildings(&self) {
        for [x, y] in blocks() {
            let is_park = scatter(x + 0.3, y) < 0.1;
            for [right, below] in [[0.3, 0.3], [0.7, 0.3], [0.3, 0.7], [0.7, 0.7]] {
                let (x, y) = (x + right, y + below);
                let [wide, deep] = [scatter(x, y), scatter(y, x)].map(|it| 0.1 + 0.065 * it);
                if is_park {
                    self.canvas.circle(
                        self.point([x + wide - 0.14, y + deep - 0.14]),
                        0.8 * wide * self.block,
                    );
                } else if scatter(x + 0.1, y) > 0.12 {
                    let corners = [[-wide, -deep], [wide, -deep], [wide, deep], [-wide, deep]];
                    self.canvas.polyline(
                        &corners.map(|[across, down]| self.point([x + across, y + down])),
                    );
                }
            }
        }
    }

    fn trace_river(&self) {
        let course = (-20..=80).map(|step| {
            let x = f64::from(step) / 60.0;
            self.square
                .point([x, 0.6 + 0.17 * x + 0.05 * sin(8.0 * x + 2.2) + 0.015 * sin(17.0 * x)])
        });
        self.canvas.polyline(&course.collect::<Vec<_>>());
    }
}

fn blocks() -> impl Iterator<Item = Point> {
    GRID.flat_map(|x| GRID.map(move |y| [f64::from(x), f64::from(y)]))
}

/// From 0 to 1, with no pattern to the eye, and the same on every visit.
fn scatter(x: f64, y: f64) -> f64 {
    (1000.0 * sin(37.1 * x + 91.7 * y + 0.4)).abs().fract()
}
