//! Private records: each node clips its gradient and adds noise that nobody can take off again.
//!
//! ```text
//! p_k ← p_k · min(1, B / ‖p_k‖) + B n_k + B Σ_l ± m_kl
//! ```
//!
//! n_k is the node's own, as in DP-SGD. m_kl is shared with neighbour l, as in Decor (Allouah et
//! al.): the lower-numbered end adds it, and the other subtracts it. None of this is in the paper.

mod inverse;
mod noise;

pub(crate) use inverse::Band;
pub(crate) use noise::{Focus, Protection, own_noise, pair_noise};

use crate::network::Edge;

/// The protection of each node's own data. Both noises are deviations, in units of the clip.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RecordSettings {
    /// B, the longest gradient allowed. With `None`, the protection is off.
    pub clip: Option<f64>,
    /// The noise that each node adds alone.
    pub noise: f64,
    /// The noise that one end of each edge adds and the other subtracts.
    pub pair_noise: f64,
}

impl RecordSettings {
    /// The sensitivity of one record in deviations, if all of its node's neighbours are insiders.
    pub(crate) fn ratio_alone(&self) -> f64 {
        2.0 / self.noise
    }

    /// The same for each node, given the live edges between honest nodes, which must fit `band`:
    /// r_k = 2 √([(noise² I + pair_noise² Λ)⁻¹]_kk), where Λ is their Laplacian.
    pub(crate) fn ratios(&self, band: &Band, honest_edges: &[Edge]) -> Vec<f64> {
        let share = self.pair_noise / self.noise;
        let diagonal = band.inverse_diagonal(honest_edges, share * share);
        diagonal.into_iter().map(|entry| self.ratio_alone() * entry.min(1.0).sqrt()).collect()
    }
}
