//! The insider's belief as a glow.

use twinveil_engine::insider::BELIEF_CELLS;
use twinveil_state::plane::Area;

use crate::browser::canvas::{Bitmap, Canvas};
use crate::browser::palette::Color;

/// Pixels of the glow to a cell of her belief.
const DETAIL: usize = 3;
const SIDE: usize = DETAIL * BELIEF_CELLS;
const PEAK_OPACITY: f64 = 0.75;
const LEAST_OPACITY: f64 = 0.01;

#[derive(Default)]
pub(super) struct Glow {
    bitmap: Bitmap,
    /// The first and the last column and row that show. Blending the rest would only cost frames.
    lit: [[usize; 2]; 2],
}

impl Glow {
    pub fn paint(&mut self, belief: &[f64], color: Color) {
        let mut glow = smoothed(belief);
        let peak = glow.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let [mut first, mut last] = [[SIDE - 1; 2], [0; 2]];
        for (pixel, value) in glow.iter_mut().enumerate() {
            // The power 3/4 brings the faint skirts of her belief into view.
            let share = *value / peak;
            *value = PEAK_OPACITY * (share * share.sqrt()).sqrt();
            if *value > LEAST_OPACITY {
                let at = [pixel % SIDE, pixel / SIDE];
                first = [0, 1].map(|axis| first[axis].min(at[axis]));
                last = [0, 1].map(|axis| last[axis].max(at[axis]));
            }
        }
        self.lit = [first, last];
        self.bitmap.tint(SIDE, color, &mut glow.into_iter());
    }

    /// Over a town that lies on `square`.
    pub fn draw(&self, canvas: &Canvas, square: Area) {
        let [first, last] = self.lit.map(|pixel| pixel.map(|along| along as f64));
        let size = [0, 1].map(|axis| last[axis] + 1.0 - first[axis]);
        let corner = square.point(first.map(|along| along / SIDE as f64));
        let over =
            Area::at(corner, [0, 1].map(|axis| square.size()[axis] * size[axis] / SIDE as f64));
        canvas.stretch(&self.bitmap, [first[0], first[1], size[0], size[1]], over, true);
    }
}

/// Her belief on a finer grid, blurred by about a cell so that a single cell is round.
fn smoothed(belief: &[f64]) -> Vec<f64> {
    // Each pass refines the rows and writes them as columns, so two passes do both axes.
    let refine = |values: &[f64]| {
        let rows = values.len() / BELIEF_CELLS;
        let mut finer = vec![0.0; rows * SIDE];
        for pixel in 0..SIDE {
            let (middle, along) = (pixel / DETAIL, (pixel as f64 + 0.5) / DETAIL as f64);
            for cell in middle.saturating_sub(2)..(middle + 3).min(BELIEF_CELLS) {
                let gap = along - cell as f64 - 0.5;
                let weight = js_sys::Math::exp(-1.4 * gap * gap);
                for row in 0..rows {
                    finer[pixel * rows + row] += weight * values[row * BELIEF_CELLS + cell];
                }
            }
        }
        finer
    };
    refine(&refine(belief))
}
