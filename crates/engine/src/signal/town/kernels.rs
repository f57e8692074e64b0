//! The town's inner loops, in explicit vector code.

use std::f64::consts::LOG2_E;

use crate::math::simd::*;
use crate::math::{Matrix, doubles, entrywise, rows};

/// fold(home + roam · z), where fold(x) = 1 − |1 − (x mod 2)|.
pub fn scatter(places: &mut [f64], homes: &[f64], roam: f64, draws: &[f32]) {
    entrywise!(places, (homes, draws), |_, home, z| fold(home + roam * z));
}

#[inline(always)]
fn fold<S: Simd>(x: f64x4<S>) -> f64x4<S> {
    1.0 - (1.0 - (x - 2.0 * (0.5 * x).floor())).abs()
}

dispatched!(
    /// A row of exp(−2 (x · side − j − ½)²) for each coordinate x in [0, 1], not yet scaled.
    pub fn bumps<S: Simd>(simd: S, side: usize, coordinates: &[f64], bumps: &mut Matrix) {
        bumps.reshape(coordinates.len(), side);
        let (padded, centres) = (bumps.padded_mut(), f64x4::load_array(simd, [0.5, 1.5, 2.5, 3.5]));
        // Whole vectors run over the end of a row, where the next row then overwrites them.
        for (row, x) in coordinates.iter().enumerate() {
            for first in (0..side).step_by(4) {
                let gaps = (x * side as f64 - first as f64) - centres;
                padded[row * side + first..][..4].copy_from_slice(&*(-2.0 * LOG2_E * gaps * gaps));
            }
        }
        doubles::powers(bumps.flat_mut());
    }
);

dispatched!(
    /// Each pair of rows of `bumps`, for x and then y, gives one regressor of this norm.
    pub fn regressors<S: Simd>(simd: S, bumps: &Matrix, norm: f64, regressors: &mut [f64]) {
        let side = bumps.width();
        for person in 0..bumps.flat().len() / (2 * side) {
            let (across, down) = (bumps.row(2 * person), bumps.row(2 * person + 1));
            let energy = rows::dot(simd, across, across) * rows::dot(simd, down, down);
            let scale = norm / energy.sqrt();
            for (row, height) in down.iter().enumerate() {
                let (entries, height) =
                    (&mut regressors[(person * side + row) * side..], scale * height);
                entrywise!(simd; &mut entries[..side], (across), |_, b| height * b);
            }
        }
    }
);

dispatched!(
    /// Σ_j weights[j] · row j
    pub fn mix<S: Simd>(simd: S, weights: &[f64], rows: &Matrix, sum: &mut [f64]) {
        sum.fill(0.0);
        for (index, &weight) in weights.iter().enumerate() {
            entrywise!(simd; sum, (rows.row(index)), |sum, x| sum + weight * x);
        }
    }
);
