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
    /// Zeros fill each row up to whole vectors.
    pub fn bumps<S: Simd>(simd: S, side: usize, coordinates: &[f64], bumps: &mut Matrix) {
        let vectors = side.div_ceil(4);
        bumps.reshape(coordinates.len(), 4 * vectors);
        let bumps = bumps.flat_mut().as_chunks_mut::<4>().0;
        for part in 0..vectors {
            let centres = f64x4::load_array(simd, [0.5, 1.5, 2.5, 3.5]) + 4.0 * part as f64;
            let exists = centres.simd_lt(f64x4::splat(simd, side as f64));
            for (row, x) in coordinates.iter().enumerate() {
                let gaps = x * side as f64 - centres;
                let heights = doubles::exp2(-2.0 * LOG2_E * gaps * gaps);
                bumps[row * vectors + part] = *exists.select(heights, f64x4::splat(simd, 0.0));
            }
        }
    }
);

dispatched!(
    /// Each pair of rows of `bumps`, for x and then y, gives one regressor of this norm.
    pub fn regressors<S: Simd>(
        simd: S,
        side: usize,
        bumps: &Matrix,
        norm: f64,
        regressors: &mut Matrix,
    ) {
        let (width, entries) = (bumps.width(), regressors.padded_mut());
        for (person, pair) in bumps.flat().chunks_exact(2 * width).enumerate() {
            let (across, down) = pair.split_at(width);
            let (across, heights) = (across.as_chunks::<4>().0, &down[..side]);
            let [mut along_x, mut along_y] = [f64x4::splat(simd, 0.0); 2];
            for (x, y) in across.iter().zip(down.as_chunks::<4>().0) {
                let (x, y) = (f64x4::load_array(simd, *x), f64x4::load_array(simd, *y));
                (along_x, along_y) = (along_x + x * x, along_y + y * y);
            }
            let energies = rows::totals([along_x, along_y, along_x, along_y]);
            let scale = norm / (energies[0] * energies[1]).sqrt();
            // A row's last vector may run on into the next row, so it is written first.
            for (part, columns) in across.iter().enumerate().rev() {
                let columns = f64x4::load_array(simd, *columns) * scale;
                let mut start = person * side * side + 4 * part;
                for &height in heights {
                    entries[start..start + 4].copy_from_slice(&*(columns * height));
                    start += side;
                }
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
