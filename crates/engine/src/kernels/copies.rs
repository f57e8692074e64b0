//! Version 1's noisy copies of raw data, and the gradient that a receiver makes of them.

use crate::math::simd::{Simd, dispatched};
use crate::math::{Matrix, entrywise, rows};
use crate::network::{Graph, Link};
use crate::random::Normal;
use crate::signal::Samples;

dispatched!(
    /// Writes a row of û, d̂ and the weight c for each measurement behind the sender's gradient.
    /// Gives how many numbers crossed the link.
    pub fn copy_data<S: Simd>(
        simd: S,
        noise: (&mut Normal, f64),
        samples: &Samples,
        sharing: Option<&Graph>,
        link: &Link,
        copies: &mut Matrix,
    ) -> usize {
        let (own_weight, neighbours) = match sharing {
            Some(graph) => (graph.own_weight(link.sender), graph.incoming(link.sender)),
            None => (1.0, &[][..]),
        };
        let ((normal, std), length, mut numbers) = (noise, samples.regressors.width(), 0);
        copies.reshape(neighbours.len() + 1, length + 2);
        for place in 0..neighbours.len() + 1 {
            let source = neighbours.get(place).map(|source| (source.sender, source.weight));
            let (node, weight) = source.unwrap_or((link.sender, own_weight));
            let (regressor, mut target) = (samples.regressors.row(node), samples.targets[node]);
            let (copy, rest) = copies.row_mut(place).split_at_mut(length);
            let is_carried = node != link.receiver;
            if is_carried && std > 0.0 {
                let draws = normal.take(length + 1);
                entrywise!(simd; copy, (regressor, draws), |_, u, draw| u + std * draw);
                target += std * f64::from(draws[length]);
            } else {
                copy.copy_from_slice(regressor);
            }
            rest.copy_from_slice(&[target, weight]);
            numbers += usize::from(is_carried) * (length + 1);
        }
        numbers
    }
);

dispatched!(
    /// Σ c û (d̂ − û·w) over the rows that [`copy_data`] wrote.
    pub fn gradient_from_copies<S: Simd>(
        simd: S,
        copies: &Matrix,
        estimate: &[f64],
        gradient: &mut [f64],
    ) {
        gradient.fill(0.0);
        for copy in copies.rows() {
            let (regressor, target_and_weight) = copy.split_at(estimate.len());
            let error = target_and_weight[0] - rows::dot(simd, regressor, estimate);
            let scale = target_and_weight[1] * error;
            entrywise!(simd; gradient, (regressor), |p, u| p + scale * u);
        }
    }
);
