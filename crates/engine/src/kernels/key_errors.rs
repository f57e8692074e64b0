//! What the errors V = Ĝ − G of rebuilt keys do to one receiver.

use std::slice::ChunksExact;

use crate::math::simd::{Simd, dispatched};
use crate::math::{Matrix, entrywise, rows, vector};
use crate::network::Link;

dispatched!(
    /// Gives ‖Σ_l a V G⁻¹ φ‖² and its bound (Σ_l a ‖G⁻¹‖ ‖V‖ ‖φ‖)², over the `incoming` links.
    ///
    /// It takes a row of `rebuilt` for each link. `senders` holds every node's g, φ, w and p.
    /// `moments` gather V with G⁻¹w, and V with G⁻¹p.
    pub fn at_receiver<S: Simd>(
        simd: S,
        incoming: &[Link],
        rebuilt: &mut ChunksExact<'_, f64>,
        senders: [&Matrix; 4],
        moments: [&mut [f64; 6]; 2],
        scratch: &mut [Vec<f64>; 4],
    ) -> [f64; 2] {
        let ([shift, error, inverse, scaled], [with_estimate, with_gradient]) = (scratch, moments);
        let mut reach = 0.0;
        shift.fill(0.0);
        for (link, rebuilt) in incoming.iter().zip(rebuilt) {
            let [key, adapted, estimate, gradient] = senders.map(|rows| rows.row(link.sender));
            entrywise!(simd; error, (rebuilt, key), |_, rebuilt, key| rebuilt - key);
            entrywise!(simd; inverse, (key), |_, key| 1.0 / key);
            for (sums, values) in [(&mut *with_estimate, estimate), (&mut *with_gradient, gradient)]
            {
                entrywise!(simd; scaled, (values, inverse), |_, x, inverse| x * inverse);
                vector::update(sums, &moments_of(error, scaled), |sum, term| sum + term);
            }
            let norms =
                vector::peak(inverse) * vector::peak(error) * vector::energy(adapted).sqrt();
            reach += link.weight * norms;
            entrywise!(simd; shift, (error, inverse, adapted), |shift, error, inverse, phi| {
                shift + link.weight * error * inverse * phi
            });
        }
        [vector::energy(shift), reach * reach]
    }
);

dispatched!(
    /// The count and the sums of x, y, x², y² and xy.
    fn moments_of<S: Simd>(simd: S, x: &[f64], y: &[f64]) -> [f64; 6] {
        use rows::{dot, sum};
        let squares = [dot(simd, x, x), dot(simd, y, y), dot(simd, x, y)];
        [x.len() as f64, sum(simd, x), sum(simd, y), squares[0], squares[1], squares[2]]
    }
);
