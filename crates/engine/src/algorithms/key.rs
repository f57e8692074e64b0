//! What a receiver is told about a sender's key.

use crate::kernels::copies::{copy_data, gradient_from_copies};
use crate::links;
use crate::math::Matrix;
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
        self.numbers += copy_data((self.noise, self.noise_std), samples, sharing, link, copies);
        DataCopies(copies)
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
