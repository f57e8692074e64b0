//! Vectors as small square images: pictures, or maps on the one scale of air.

use twinveil_engine::signal::picture::SIDE;
use twinveil_engine::signal::town::Raster;
use twinveil_state::State;
use twinveil_state::plane::Area;
use twinveil_state::town::Look;

use crate::app::Frame;
use crate::browser::canvas::{Bitmap, Canvas};
use crate::browser::palette::{Color, Palette};
use crate::widgets::vectors::greys;

/// The scale of air ends at this value and its opposite. A random secret has deviation 1 at any place.
const AIR_REACH: f64 = 1.8;
const AIR_SHADES: usize = 256;
/// The scale goes up in this many steps, like the contours of a relief map, and each step takes
/// this share of a band. A blur has no shape that the eye could match from one map to another.
const AIR_STEPS: f64 = 10.0;
const STEP_WIDTH: f64 = 0.3;
const MOST_CELLS: usize = 280;
/// A map that is new with each message would flash, so it is redrawn under three times a second.
const PULSE_MS: f64 = 400.0;

/// Any number of images, painted together and drawn one by one.
#[derive(Default)]
pub struct Tiles {
    bitmap: Bitmap,
    /// Pixels across each image.
    cells: usize,
    /// Only for maps.
    raster: Option<Raster>,
}

impl Tiles {
    /// `size` is about how wide they will be drawn.
    pub fn paint(&mut self, state: &State, palette: &Palette, vectors: &[&[f64]], size: f64) {
        let Some(town) = state.run.timeline.main().simulation().town() else {
            (self.cells, self.raster) = (SIDE, None);
            return self.bitmap.paint(SIDE, &mut vectors.iter().flat_map(|values| greys(values)));
        };
        let (side, cells) = (town.side(), (size as usize).clamp(24, MOST_CELLS));
        self.raster.take_if(|raster| (raster.side(), raster.cells()) != (side, cells));
        self.cells = cells;
        let raster = self.raster.get_or_insert_with(|| Raster::new(side, cells));
        let (mut values, mut map) = (Vec::new(), Vec::new());
        for vector in vectors {
            raster.draw(vector, &mut map);
            values.extend_from_slice(&map);
        }
        let (shades, middle) = (air_shades(palette), AIR_SHADES as f64 / 2.0);
        let shade = |value: &f64| (middle + 0.5 + value * (middle / AIR_REACH)) as usize;
        self.bitmap.paint(cells, &mut values.iter().map(|it| shades[shade(it).min(AIR_SHADES)]));
    }

    pub fn is_empty(&self) -> bool {
        self.cells == 0
    }

    pub fn draw(&self, canvas: &Canvas, index: usize, area: Area) {
        let source = [0, index * self.cells, self.cells, self.cells].map(|x| x as f64);
        canvas.stretch(&self.bitmap, source, area, self.raster.is_some());
    }

    /// Paints one vector and draws it.
    pub fn show(
        &mut self,
        state: &State,
        palette: &Palette,
        values: &[f64],
        canvas: &Canvas,
        area: Area,
    ) {
        self.paint(state, palette, &[values], area.size()[0]);
        self.draw(canvas, 0, area);
    }
}

fn air_shades(palette: &Palette) -> Vec<Color> {
    let spans = palette.air.len() - 1;
    let shade = |index: usize| {
        let height = AIR_STEPS * index as f64 / AIR_SHADES as f64;
        let band = height.floor() + (0.5 + (height.fract() - 0.5) / STEP_WIDTH).clamp(0.0, 1.0);
        let along = spans as f64 * band / AIR_STEPS;
        let stop = (along as usize).min(spans - 1);
        palette.air[stop].mix(palette.air[stop + 1], along - stop as f64)
    };
    (0..=AIR_SHADES).map(shade).collect()
}

/// Says when to redraw what a single message gives. In the town, all such drawings keep one time.
#[derive(Default)]
pub struct Pulse(u64);

impl Pulse {
    pub fn is_due(&mut self, state: &State, frame: &Frame) -> bool {
        let beat = (frame.played / PULSE_MS) as u64;
        let is_new = std::mem::replace(&mut self.0, beat) != beat;
        is_new || frame.changed || !state.run.playing || Look::of(state) != Look::Town
    }
}
