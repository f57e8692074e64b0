//! From measurements to the adapted estimate φ.

use crate::math::simd::*;
use crate::math::{Matrix, entrywise, rows, vector};
use crate::network::sums::Neighbourhoods;

dispatched!(
    /// Turns each u_l·w_k into c[l,k] (d_l − u_l·w_k), with the error held within ±`limit`.
    pub fn weigh_errors<S: Simd>(
        simd: S,
        sharing: &Neighbourhoods,
        targets: &[f64],
        limit: f64,
        errors: &mut Matrix,
    ) {
        let (sources, weights) = (&sharing.members[..], &sharing.weights[..]);
        let (errors, whole) = (&mut errors.flat_mut()[..sources.len()], sources.len() / 4);
        for index in 0..whole {
            let [a, b, c, d] = sources.as_chunks().0[index];
            let d = [
                targets[a as usize],
                targets[b as usize],
                targets[c as usize],
                targets[d as usize],
            ];
            let four = &mut errors.as_chunks_mut().0[index];
            let error = f64x4::load_array(simd, d) - f64x4::load_array(simd, *four);
            let c = f64x4::load_array(simd, weights[..sources.len()].as_chunks().0[index]);
            *four = *(c * at_most(at_least(error, -limit), limit));
        }
        for place in 4 * whole..sources.len() {
            let error = f64x2::splat(simd, targets[sources[place] as usize] - errors[place]);
            errors[place] = weights[place] * at_most(at_least(error, -limit), limit)[0];
        }
    }
);

dispatched!(
    /// Divides each row by its root mean square, unless that is zero.
    pub fn normalise<S: Simd>(simd: S, gradients: &mut Matrix) {
        for row in gradients.rows_mut() {
            let scale = 1.0 / vector::rms_with_energy(row, rows::dot(simd, row, row));
            if scale.is_finite() {
                entrywise!(simd; row, (), |p| p * scale);
            }
        }
    }
);

/// φ = w + μ p
#[inline]
pub fn step(adapted: &mut [f64], estimate: &[f64], size: f64, gradient: &[f64]) {
    entrywise!(adapted, (estimate, gradient), |_, w, p| w + size * p);
}

/// φ = w + μ g ⊙ p
#[inline]
pub fn step_with_gain(
    adapted: &mut [f64],
    estimate: &[f64],
    size: f64,
    gain: &[f64],
    gradient: &[f64],
) {
    entrywise!(adapted, (estimate, gradient, gain), |_, w, p, g| w + size * (g * p));
}
