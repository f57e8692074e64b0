//! Rebuilt keys against true ones: the error bound of eq. (13), and Assumptions 1 and 2.
//!
//! With V = Ĝ − G, a key error moves receiver k by Δw_k = Σ_l a[l,k] V_l G_l⁻¹ φ_l, and
//! ‖Δw_k‖² ≤ (Σ_l a[l,k] ‖G_l⁻¹‖ ‖V_l‖ ‖φ_l‖)². The paper sets ‖φ‖ = 1; we keep the factor.
//! Δw is the whole difference from the oracle if links are clean, nothing is clipped, and the mask
//! is shared or off.

use serde::{Deserialize, Serialize};

use crate::kernels::key_errors;
use crate::math::{Matrix, vector};
use crate::network::Link;

/// ‖Δw_k‖² and its bound, averaged over the nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct KeyError {
    /// ‖Δw_k‖²
    pub actual: f64,
    /// The right side of eq. (13).
    pub bound: f64,
}

/// Pooled over entries, links and iterations. A correlation is `None` where V never varies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assumptions {
    /// Of V with G⁻¹w.
    pub estimate_correlation: Option<f64>,
    /// Of V with G⁻¹p.
    pub gradient_correlation: Option<f64>,
    /// The mean of V.
    pub mean_key_error: Option<f64>,
}

/// Statistics of the differences between rebuilt keys and true ones.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct KeyAudit {
    /// In the latest iteration.
    pub latest: KeyError,
    /// The largest share of its bound that any node's error has reached.
    pub worst_ratio: f64,
    /// How many times a node's error was compared with its bound.
    pub checks: u64,
    with_estimate: Moments,
    with_gradient: Moments,
    #[serde(skip)]
    node_share: f64,
    #[serde(skip)]
    scratch: [Vec<f64>; 4],
}

impl KeyAudit {
    pub(crate) fn begin_iteration(&mut self, active_nodes: usize) {
        (self.latest, self.node_share) = (KeyError::default(), 1.0 / active_nodes as f64);
    }

    /// Takes all links into some receivers, a rebuilt key for each, and every node's g, φ, w and p.
    pub(crate) fn observe(&mut self, links: &[Link], rebuilt: &Matrix, senders: [&Matrix; 4]) {
        self.scratch.iter_mut().for_each(|row| row.resize(rebuilt.width(), 0.0));
        let mut rebuilt = rebuilt.rows();
        for incoming in links.chunk_by(|a, b| a.receiver == b.receiver) {
            let moments = [&mut self.with_estimate.0, &mut self.with_gradient.0];
            let [actual, bound] = key_errors::at_receiver(
                incoming,
                &mut rebuilt,
                senders,
                moments,
                &mut self.scratch,
            );
            self.latest.actual += self.node_share * actual;
            self.latest.bound += self.node_share * bound;
            self.checks += 1;
            if bound.is_normal() {
                self.worst_ratio = self.worst_ratio.max(actual / bound);
            }
        }
    }

    /// Pools another run's statistics with these.
    pub fn add(&mut self, other: &Self) {
        self.worst_ratio = self.worst_ratio.max(other.worst_ratio);
        self.checks += other.checks;
        self.with_estimate.add(other.with_estimate);
        self.with_gradient.add(other.with_gradient);
    }

    /// The figures behind the paper's Assumptions 1 and 2.
    pub fn assumptions(&self) -> Assumptions {
        let Moments([count, key_error, ..]) = self.with_estimate;
        Assumptions {
            estimate_correlation: self.with_estimate.correlation(),
            gradient_correlation: self.with_gradient.correlation(),
            mean_key_error: Some(key_error / count).filter(|mean| mean.is_finite()),
        }
    }
}

/// The count and the sums of x, y, x², y² and xy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Moments([f64; 6]);

impl Moments {
    fn add(&mut self, other: Self) {
        vector::update(&mut self.0, &other.0, |ours, theirs| ours + theirs);
    }

    fn correlation(self) -> Option<f64> {
        let [n, x, y, xx, yy, xy] = self.0;
        let correlation = (xy - x * y / n) / ((xx - x * x / n).sqrt() * (yy - y * y / n).sqrt());
        correlation.is_finite().then_some(correlation)
    }
}
