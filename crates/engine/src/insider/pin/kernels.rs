//! The belief's inner loops, in single precision. No sum depends on the width of a register.

use super::BELIEF_CELLS;
use crate::math::simd::*;
use crate::math::singles::{Exp2, Log2};

/// Bumps along a side of the finest map.
pub const MOST_BUMPS: usize = 16;
/// Vectors in a [`Line`].
const PARTS: usize = BELIEF_CELLS / LANES;

/// A number for each cell along one axis.
pub type Line = [f32; BELIEF_CELLS];
/// A number for each cell, top row first.
pub type Grid = [Line; BELIEF_CELLS];

#[inline(always)]
fn load<S: Simd>(simd: S, line: &Line, part: usize) -> Singles<S> {
    Singles::load_array(simd, line.as_chunks().0[part])
}

#[inline(always)]
fn store<S: Simd>(line: &mut Line, part: usize, values: Singles<S>) {
    line.as_chunks_mut().0[part] = *values;
}

dispatched!(
    /// The product of `direction` with each cell's regressor, one axis at a time.
    pub fn cosines<S: Simd>(simd: S, bumps: &[Line], direction: &[f32], grid: &mut Grid) {
        for (down, heights) in bumps.iter().zip(direction.chunks_exact(bumps.len())) {
            let mut strip = [Singles::splat(simd, 0.0); PARTS];
            for (across, &height) in bumps.iter().zip(heights) {
                for (part, sum) in strip.iter_mut().enumerate() {
                    *sum += load(simd, across, part) * height;
                }
            }
            for (line, &weight) in grid.iter_mut().zip(down) {
                for (part, &strip) in strip.iter().enumerate() {
                    let sum = load(simd, line, part) + strip * weight;
                    store(line, part, sum);
                }
            }
        }
    }
);

dispatched!(
    /// Turns each cosine c into 2^prior · max(1 − c², 1e-9)^−`power`, over the largest of them.
    pub fn believe<S: Simd>(simd: S, prior: &[Line; 2], power: f32, grid: &mut Grid) {
        let (log2, [one, floor, faintest]) = (Log2::new(), hoisted([1.0, 1e-9, -100.0]));
        let mut peaks = Singles::splat(simd, f32::MIN);
        for (line, &down) in grid.iter_mut().zip(&prior[1]) {
            for part in 0..PARTS {
                let c = load(simd, line, part);
                let misfit = log2.of(at_least(one - c * c, floor));
                let logarithm = (load(simd, &prior[0], part) + down) - misfit * power;
                peaks = at_least(logarithm, peaks);
                store(line, part, logarithm);
            }
        }
        let peak = peaks.iter().copied().fold(f32::MIN, crate::math::elementary::at_least);
        let exp2 = Exp2::new();
        for line in grid {
            for part in 0..PARTS {
                let belief = exp2.of(at_least(load(simd, line, part) - peak, faintest));
                store(line, part, belief);
            }
        }
    }
);

dispatched!(
    /// The mean column and row, counted from 0, with the grid as the weights.
    pub fn mean_cell<S: Simd>(simd: S, grid: &Grid) -> [f64; 2] {
        let [mut weights, mut moments] = [[0.0; BELIEF_CELLS]; 2];
        for part in 0..PARTS {
            let [mut weight, mut moment] = [Singles::splat(simd, 0.0); 2];
            for (row, line) in grid.iter().enumerate() {
                weight += load(simd, line, part);
                moment += load(simd, line, part) * row as f32;
            }
            store(&mut weights, part, weight);
            store(&mut moments, part, moment);
        }
        let (mut total, mut x, mut y) = (0.0, 0.0, 0.0);
        for (column, (weight, moment)) in weights.into_iter().zip(moments).enumerate() {
            total += f64::from(weight);
            x += f64::from(weight) * column as f64;
            y += f64::from(moment);
        }
        [x / total, y / total]
    }
);
