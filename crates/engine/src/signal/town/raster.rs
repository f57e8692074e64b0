//! Drawing a vector as a map.

use super::{basis, cell_centres, kernels};
use crate::math::Matrix;

/// Evaluates maps at the centres of a square grid of cells. Make one, and draw many maps with it.
///
/// ```
/// use twinveil_engine::signal::town::Raster;
///
/// let mut values = Vec::new();
/// Raster::new(2, 8).draw(&[0.0, 1.0, 0.0, 0.0], &mut values);
/// // The second bump stands at the top right.
/// assert!(values[7] > 0.99 && values[56] < 0.01);
/// ```
#[derive(Clone, Debug)]
pub struct Raster {
    /// b_j at each cell's centre: a row for each cell.
    by_cell: Matrix,
    /// The same with a row for each j.
    by_bump: Matrix,
}

impl Raster {
    /// For maps of `side` × `side` bumps, on `cells` × `cells` cells. `side` is held within 1 to
    /// 16, and `cells` is at least 1.
    pub fn new(side: usize, cells: usize) -> Self {
        let (side, cells) = (side.clamp(1, 16), cells.max(1));
        let by_cell = basis(side, &cell_centres(cells));
        let entry = |index: usize| by_cell.row(index % cells)[index / cells];
        Self { by_bump: Matrix::from_flat(cells, (0..side * cells).map(entry).collect()), by_cell }
    }

    /// Bumps along each side of a map.
    pub fn side(&self) -> usize {
        self.by_cell.width()
    }

    /// Cells along each side of the grid.
    pub fn cells(&self) -> usize {
        self.by_bump.width()
    }

    /// b_j at the centre of each cell along one side.
    pub(crate) fn bump(&self, j: usize) -> &[f64] {
        self.by_bump.row(j)
    }

    /// Replaces `values` by the value of `map` in each cell, top row first. Entries that `map`
    /// lacks count as zero.
    pub fn draw(&self, map: &[f64], values: &mut Vec<f64>) {
        let (side, cells) = (self.side(), self.cells());
        // A bump is a product of one along x and one along y, so the two axes can be done in turn.
        let mut strips = Matrix::zeros(side, cells);
        for (strip, heights) in strips.rows_mut().zip(map.chunks(side)) {
            kernels::mix(heights, &self.by_bump, strip);
        }
        values.resize(cells * cells, 0.0);
        for (row, weights) in values.chunks_exact_mut(cells).zip(self.by_cell.rows()) {
            kernels::mix(weights, &strips, row);
        }
    }
}
