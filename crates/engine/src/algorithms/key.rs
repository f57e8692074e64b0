//! What a receiver is told about a sender's key.

use crate::links;
use crate::math::simd::{Simd, dispatched};
use crate::math::{Matrix, entrywise, rows};
use crate::network::{Graph, Link};
use crate::random::Normal;
use crate::signal::Samples;

/// The noisy side channel, for one iteration.
pub struct SideChannel<'a> {
    pub noise: &'a mut Normal,
    pub noise_std: f64,
    /// How many numbers it has carried.
    pub numbers: usize,
}

/// A receiver's copy of the data in a sender's neighbourhood: rows of û, d̂ and the public weight c.
pub struct DataCopies<'a>(&'a Matrix);

impl SideChannel<'_> {
    /// V2: each link delivers its sender's gradient, with noise of its own.
    pub fn carry_gradients(&mut self, gradients: &Matrix, links: &[Link], delivered: &mut Matrix) {
        links::carry(gradients, links, (self.noise, self.noise_std), delivered);
        self.numbers += delivered.flat().len();
    }

    /// V1: the link delivers the data behind its sender's gradient. The receiver's own is exact.
    pub fn carry_data<'a>(
        &mut self,
        samples: &Samples,
        sharing: Option<&Graph>,
        link: &Link,
        copies: &'a mut Matrix,
    ) -> DataCopies<'a> {
        copy_data(self, samples, sharing, link, copies);
        DataCopies(copies)
    }
}

dispatched!(
    fn copy_data<S: Simd>(
        simd: S,
        channel: &mut SideChannel,
        samples: &Samples,
        sharing: Option<&Graph>,
        link: &Link,
        copies: &mut Matrix,
    ) {
        let (own_weight, neighbours) = match sharing {
            Some(graph) => (graph.own_weight(link.sender), graph.incoming(link.sender)),
            None => (1.0, &[][..]),
        };
        let (length, std) = (samples.regressors.width(), channel.noise_std);
        copies.reshape(neighbours.len() + 1, length + 2);
        for place in 0..neighbours.len() + 1 {
            let source = neighbours.get(place).map(|source| (source.sender, source.weight));
            let (node, weight) = source.unwrap_or((link.sender, own_weight));
            let (regressor, mut target) = (samples.regressors.row(node), samples.targets[node]);
            let (copy, rest) = copies.row_mut(place).split_at_mut(length);
            let is_carried = node != link.receiver;
            if is_carried && std > 0.0 {
                let draws = channel.noise.take(length + 1);
                entrywise!(simd; copy, (regressor, draws), |_, u, draw| u + std * draw);
                target += std * f64::from(draws[length]);
            } else {
                copy.copy_from_slice(regressor);
            }
            rest.copy_from_slice(&[target, weight]);
            channel.numbers += usize::from(is_carried) * (length + 1);
        }
    }
);

impl DataCopies<'_> {
    /// The sender's own û, which comes last.
    pub fn senders_regressor(&self) -> &[f64] {
        &self.0.row(self.0.rows().len() - 1)[..self.0.width() - 2]
    }

    /// Σ_m c[m,l] û_m (d̂_m − û_m·w)
    pub fn gradient_at(&self, estimate: &[f64], gradient: &mut [f64]) {
        gradient_from_copies(self.0, estimate, gradient);
    }
}

dispatched!(
    fn gradient_from_copies<S: Simd>(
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
