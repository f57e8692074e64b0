//! What a receiver is told about a sender's key.

use multiversion::multiversion;

use crate::links;
use crate::math::{Matrix, vector};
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
        let (own_weight, neighbours) = match sharing {
            Some(graph) => (graph.own_weight(link.sender), graph.incoming(link.sender)),
            None => (1.0, &[][..]),
        };
        let length = samples.regressors.width();
        copies.reshape(neighbours.len() + 1, length + 2);
        let sources = neighbours.iter().map(|source| (source.sender, source.weight));
        for (copy, (node, weight)) in
            copies.rows_mut().zip(sources.chain([(link.sender, own_weight)]))
        {
            copy[..length].copy_from_slice(samples.regressors.row(node));
            copy[length..].copy_from_slice(&[samples.targets[node], weight]);
            if node != link.receiver {
                self.carry(&mut copy[..=length]);
            }
        }
        DataCopies(copies)
    }

    fn carry(&mut self, values: &mut [f64]) {
        self.noise.add(values, self.noise_std);
        self.numbers += values.len();
    }
}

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

#[multiversion(targets = "simd")]
fn gradient_from_copies(copies: &Matrix, estimate: &[f64], gradient: &mut [f64]) {
    gradient.fill(0.0);
    for copy in copies.rows() {
        let (regressor, target_and_weight) = copy.split_at(estimate.len());
        let scale =
            target_and_weight[1] * (target_and_weight[0] - vector::dot(regressor, estimate));
        vector::update(gradient, regressor, |p, u| p + scale * u);
    }
}
