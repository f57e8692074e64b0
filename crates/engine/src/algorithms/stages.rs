//! The stages of one iteration, from which each algorithm is put together.

use super::key_audit::KeyAudit;
use crate::gain::Gain;
use crate::kernels::{messages, updates};
use crate::links::{self, Links};
use crate::mask::MaskBook;
use crate::math::{Matrix, vector};
use crate::network::Graph;
use crate::network::sums::{Arrivals, Neighbourhoods, dot_products, weighted_sums};
use crate::random::{Dice, Normal};
use crate::records::Protection;
use crate::settings::Scenario;
use crate::signal::Samples;

/// Every node's vectors, one row each. Only `estimate` outlives an iteration.
#[derive(Default)]
pub(crate) struct Nodes {
    /// w before this iteration
    pub previous: Matrix,
    /// w after it
    pub estimate: Matrix,
    /// p
    pub gradient: Matrix,
    /// g
    pub gain: Matrix,
    /// φ
    pub adapted: Matrix,
    /// η
    pub mask: Matrix,
    /// s
    pub sent: Matrix,
    /// What V2 and the sealed scheme put on the side channel.
    pub side: Matrix,
    /// Working space, so that an iteration allocates nothing.
    pub scratch: [Matrix; 4],
    /// c, where no data is shared.
    alone: Neighbourhoods,
    /// c[l,k] (d_l − u_l·w_k) for each measurement that enters a gradient.
    errors: Matrix,
}

impl Nodes {
    pub fn new(nodes: usize, length: usize) -> Self {
        let zeros = || Matrix::zeros(nodes, length);
        Self {
            previous: zeros(),
            estimate: zeros(),
            gradient: zeros(),
            alone: Neighbourhoods::alone(nodes),
            ..Self::default()
        }
    }
}

/// Everything that one iteration reads and writes.
pub(crate) struct Stages<'a> {
    pub settings: &'a Scenario,
    pub graph: &'a Graph,
    pub samples: &'a Samples,
    pub dice: Dice,
    pub iteration: u64,
    pub nodes: &'a mut Nodes,
    pub links: &'a mut Links,
    pub gain: &'a mut Gain,
    pub masks: &'a mut MaskBook,
    pub protection: &'a mut Protection,
    /// For the algorithm's own stream of noise.
    pub noise: &'a mut Normal,
    pub audit: Option<&'a mut KeyAudit>,
}

impl Stages<'_> {
    /// p_k = Σ_l c[l,k] u_l (d_l − u_l·w_k), with each error held within ±`limit`.
    pub fn gradient(&mut self, limit: f64) {
        let Nodes { previous, gradient, errors, alone, scratch: [.., partials], .. } = self.nodes;
        let (regressors, targets) = (&self.samples.regressors, &self.samples.targets[..]);
        let sharing = if self.settings.shares_data() { self.graph.neighbourhoods() } else { alone };
        dot_products(sharing, previous, regressors, partials, errors);
        updates::weigh_errors(sharing, targets, limit, errors);
        let rows = (regressors, Arrivals::BySender(regressors));
        weighted_sums(sharing, errors.flat(), 0..targets.len(), rows, gradient);
    }

    /// What follows any gradient: counting the data shared for it, and protecting the records in it.
    pub fn finish_gradient(&mut self) {
        if self.settings.shares_data() {
            let numbers = self.graph.links().len() * (self.settings.signal.length + 1);
            self.links.traffic.shared_data += numbers as f64;
        }
        let (records, now) = (&self.settings.records, (self.dice, self.iteration));
        self.protection.apply(records, self.graph, now, &mut self.nodes.gradient);
    }

    /// g_k, the gain of p_k.
    pub fn gain_of_gradient(&mut self) {
        self.nodes.gain.copy_from(&self.nodes.gradient);
        self.gain.apply(&mut self.nodes.gain);
    }

    /// φ_k = w_k + μ g_k ⊙ p_k, eq. (1), or the same with g = 1.
    pub fn adapt(&mut self, with_gain: bool) {
        let Nodes { adapted, previous, gradient, gain, .. } = self.nodes;
        adapted.reshape(self.graph.nodes(), previous.width());
        let (adapted, w, p) = (adapted.flat_mut(), previous.flat(), gradient.flat());
        let step = self.settings.algorithm.step_size;
        if with_gain {
            updates::step_with_gain(adapted, w, step, gain.flat(), p);
        } else {
            updates::step(adapted, w, step, p);
        }
    }

    /// s_k = φ_k, clipped if asked, and divided by g_k if the algorithm is keyed. Gives its energy.
    pub fn encode(&mut self) -> f64 {
        let Nodes { sent, adapted, gain, .. } = self.nodes;
        sent.copy_from(adapted);
        if let Some(bound) = self.settings.mask.clip.filter(|_| self.settings.profile().masked) {
            for row in sent.rows_mut() {
                let shrink = (bound / vector::energy(row).sqrt()).min(1.0);
                vector::scale(row, shrink);
            }
        }
        if self.settings.profile().keyed {
            messages::divide(sent, gain);
        }
        let energy = links::energy(sent, self.graph);
        self.links.traffic.signal_energy += energy;
        energy
    }

    /// s_k = φ_k ⊘ g_k + η_k, eq. (4), without the parts that the algorithm lacks.
    pub fn send(&mut self) {
        let mut energy = self.encode();
        if self.settings.is_masked() {
            let Nodes { sent, mask, .. } = self.nodes;
            mask.reshape(self.graph.nodes(), sent.width());
            self.masks.derive(&self.settings.mask, self.iteration, mask);
            messages::add(sent, mask);
            energy = links::energy(sent, self.graph);
        }
        self.links.traffic.energy += energy;
    }
}
