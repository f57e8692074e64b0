//! The belief's inner loops, in single precision. No sum depends on the width of a register.

use super::BELIEF_CELLS;
use crate::math::elementary;
use crate::math::simd::*;

/// Bumps along a side of the finest map.
const MOST_BUMPS: usize = 16;
/// Vectors in a [`Line`].
const PARTS: usize = BELIEF_CELLS / LANES;
/// Smaller factors count as zero. They change nothing, and their products would be slow subnormals.
const NEGLIGIBLE: f64 = 1e-15;

/// A number for each cell along one axis.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Line(pub [f32; BELIEF_CELLS]);

/// A number for each cell, top row first.
pub type Grid = [Line; BELIEF_CELLS];

#[derive(Clone, Default)]
pub struct Workspace {
    pub grid: Grid,
    /// Each row of the guess, as a function of x.
    strips: [Line; MOST_BUMPS],
}

impl Line {
    pub fn new(value: &dyn Fn(usize) -> f64) -> Self {
        Self(std::array::from_fn(|cell| single(value(cell))))
    }

    #[inline(always)]
    fn part<S: Simd>(&self, simd: S, part: usize) -> Singles<S> {
        Singles::load_array(simd, self.0.as_chunks().0[part])
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, part: usize, values: Singles<S>) {
        self.0.as_chunks_mut().0[part] = *values;
    }
}

#[inline(always)]
fn single(x: f64) -> f32 {
    if x.abs() < NEGLIGIBLE { 0.0 } else { x as f32 }
}

dispatched!(
    /// Writes prior root / max(1 − c², 1e-9) for each cell, and gives the largest. c is the product
    /// of the cell's regressor with `direction`: a vector, and the factor that makes its norm 1.
    pub fn roots<S: Simd>(
        simd: S,
        bumps: &[Line],
        prior_roots: &[Line; 2],
        direction: (&[f64], f64),
        workspace: &mut Workspace,
    ) -> f32 {
        let (Workspace { grid, strips }, (guess, scale)) = (workspace, direction);
        let zeros = [Singles::splat(simd, 0.0); PARTS];
        // A bump is a product of one along x and one along y, so the axes can be done in turn.
        for (strip, heights) in strips.iter_mut().zip(guess.chunks_exact(bumps.len())) {
            let mut sums = zeros;
            for (across, height) in bumps.iter().zip(heights) {
                for (part, sum) in sums.iter_mut().enumerate() {
                    *sum += across.part(simd, part) * single(height * scale);
                }
            }
            for (part, sum) in sums.into_iter().enumerate() {
                strip.set(part, sum);
            }
        }
        let ([one, floor], mut peaks) = (hoisted([1.0, 1e-9]), zeros);
        for (row, line) in grid.iter_mut().enumerate() {
            let mut cosines = zeros;
            for (strip, down) in strips.iter().zip(bumps) {
                for (part, cosine) in cosines.iter_mut().enumerate() {
                    *cosine += strip.part(simd, part) * down.0[row];
                }
            }
            for (part, c) in cosines.into_iter().enumerate() {
                let prior = prior_roots[0].part(simd, part) * prior_roots[1].0[row];
                let root = prior / at_least(one - c * c, floor);
                peaks[part] = at_least(root, peaks[part]);
                line.set(part, root);
            }
        }
        peaks.iter().flat_map(|peaks| **peaks).fold(0.0, elementary::at_least)
    }
);

dispatched!(
    /// Turns each x into max(`scale` · x, `floor`)^(`halves` / 2), for `halves` of 2 or more.
    pub fn raise<S: Simd>(simd: S, grid: &mut Grid, scale: f32, floor: f32, halves: u32) {
        let whole = halves / 2;
        // Two lines at a time give the processor products that do not wait for each other.
        for lines in grid.as_chunks_mut::<2>().0 {
            let mut bases = [Singles::splat(simd, 0.0); 2 * PARTS];
            for (index, base) in bases.iter_mut().enumerate() {
                *base = at_least(lines[index / PARTS].part(simd, index % PARTS) * scale, floor);
            }
            let mut powers = bases;
            for bit in (0..whole.ilog2()).rev() {
                for (power, &base) in powers.iter_mut().zip(&bases) {
                    *power *= if whole >> bit & 1 == 1 { *power * base } else { *power };
                }
            }
            for (index, (power, base)) in powers.into_iter().zip(bases).enumerate() {
                let power = if halves % 2 == 1 { power * base.sqrt() } else { power };
                lines[index / PARTS].set(index % PARTS, power);
            }
        }
    }
);

dispatched!(
    /// The mean column and row, counted from 0, with the grid as the weights.
    pub fn mean_cell<S: Simd>(simd: S, grid: &Grid) -> [f64; 2] {
        let [mut weights, mut moments] = [Line::default(); 2];
        let [mut so_far, mut moment] = [[Singles::splat(simd, 0.0); PARTS]; 2];
        // Going upwards, each row enters `moment` once for every row above it.
        for line in grid.iter().rev() {
            for part in 0..PARTS {
                moment[part] += so_far[part];
                so_far[part] += line.part(simd, part);
            }
        }
        for part in 0..PARTS {
            weights.set(part, so_far[part]);
            moments.set(part, moment[part]);
        }
        let [mut total, mut x, mut y] = [f64x4::splat(simd, 0.0); 3];
        let mut columns = f64x4::load_array(simd, [0.0, 1.0, 2.0, 3.0]);
        for (weights, moments) in weights.0.as_chunks().0.iter().zip(moments.0.as_chunks().0) {
            let weights = widen(f32x4::load_array_ref(simd, weights));
            total += weights;
            x += weights * columns;
            y += widen(f32x4::load_array_ref(simd, moments));
            columns += 4.0;
        }
        let sums = crate::math::rows::totals([x, y, total, total]);
        [sums[0] / sums[2], sums[1] / sums[2]]
    }
);
