//! The stages of one iteration, from which each algorithm is put together.

use multiversion::multiversion;

use super::key_audit::KeyAudit;
use crate::gain::Gain;
use crate::links::{self, Inbox, Links};
use crate::mask::MaskBook;
use crate::math::elementary::{at_least, at_most};
use crate::math::{Matrix, for_width, vector};
use crate::network::{Graph, Link};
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
    link_errors: Vec<f64>,
}

impl Nodes {
    pub fn new(nodes: usize, length: usize) -> Self {
        let zeros = || Matrix::zeros(nodes, length);
        Self { previous: zeros(), estimate: zeros(), gradient: zeros(), ..Self::default() }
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
        let sharing = self.settings.shares_data().then_some(self.graph);
        gradients(self.nodes, self.samples, sharing, limit);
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
        adapt(self.nodes, self.settings.algorithm.step_size, with_gain);
    }

    /// s_k = φ_k, clipped if asked, and divided by g_k if the algorithm is keyed.
    pub fn encode(&mut self) {
        let Nodes { sent, adapted, gain, .. } = self.nodes;
        sent.copy_from(adapted);
        if let Some(bound) = self.settings.mask.clip.filter(|_| self.settings.profile().masked) {
            for row in sent.rows_mut() {
                let shrink = (bound / vector::energy(row).sqrt()).min(1.0);
                vector::map(row, |x| x * shrink);
            }
        }
        if self.settings.profile().keyed {
            divide(sent, gain);
        }
        self.links.traffic.signal_energy += links::energy(sent, self.graph);
    }

    /// s_k = φ_k ⊘ g_k + η_k, eq. (4), without the parts that the algorithm lacks.
    pub fn send(&mut self) {
        self.encode();
        if self.settings.is_masked() {
            let Nodes { sent, mask, .. } = self.nodes;
            mask.reshape(self.graph.nodes(), sent.width());
            self.masks.derive(&self.settings.mask, self.iteration, mask);
            add(sent, mask);
        }
    }
}

/// r − η_l. Receivers would each derive the same η_l from the seed, so they share one copy.
#[multiversion(targets = "simd")]
pub(super) fn subtract_masks(inbox: &mut Inbox, masks: &Matrix) {
    links::update_from_senders(inbox.messages.flat_mut(), inbox.links, masks, |r, mask| r - mask);
}

/// Multiplies each message by the key that its receiver has rebuilt.
#[multiversion(targets = "simd")]
pub(super) fn apply_keys(inbox: &mut Inbox, keys: &Matrix) {
    vector::update(inbox.messages.flat_mut(), keys.flat(), |r, key| r * key);
    inbox.probes.note(keys, |probe| &mut probe.rebuilt_key);
}

#[multiversion(targets = "simd")]
pub(super) fn add(values: &mut Matrix, terms: &Matrix) {
    vector::update(values.flat_mut(), terms.flat(), |x, term| x + term);
}

#[multiversion(targets = "simd")]
fn divide(values: &mut Matrix, divisors: &Matrix) {
    vector::update(values.flat_mut(), divisors.flat(), |x, divisor| x / divisor);
}

#[multiversion(targets = "simd")]
fn adapt(nodes: &mut Nodes, step: f64, with_gain: bool) {
    let Nodes { adapted, previous, gradient, gain, .. } = nodes;
    adapted.reshape(previous.rows().len(), previous.width());
    let entries = adapted.flat_mut().iter_mut().zip(previous.flat()).zip(gradient.flat());
    if with_gain {
        entries.zip(gain.flat()).for_each(|(((phi, w), p), g)| *phi = w + step * (g * p));
    } else {
        entries.for_each(|((phi, w), p)| *phi = w + step * p);
    }
}

/// `sharing` is the graph whose weights are c, or `None` where c is the identity.
#[multiversion(targets = "simd")]
fn gradients(nodes: &mut Nodes, samples: &Samples, sharing: Option<&Graph>, limit: f64) {
    let errors = &mut nodes.link_errors;
    errors.resize(samples.targets.len(), 0.0);
    let (errors, targets) = (&mut errors[..], &samples.targets[..]);
    for_width!(samples.regressors, |width| {
        let (regressors, estimates) =
            (samples.regressors.rows_of(width), nodes.previous.rows_of(width));
        for (node, gradient) in nodes.gradient.flat_mut().chunks_exact_mut(width).enumerate() {
            let (own_weight, links) = match sharing {
                Some(graph) => (graph.own_weight(node), graph.incoming(node)),
                None => (1.0, &[][..]),
            };
            let (estimate, own) = (estimates.get(node), regressors.get(node));
            let own_error = own_weight * clipped_error(targets[node], own, estimate, limit);
            for (error, &Link { sender, weight, .. }) in errors.iter_mut().zip(links) {
                *error = weight
                    * clipped_error(targets[sender], regressors.get(sender), estimate, limit);
            }
            let shared =
                errors.iter().zip(links).map(|(&e, link)| (e, regressors.get(link.sender)));
            vector::weighted_sum(gradient, (own_error, own), shared);
        }
    })
}

#[inline(always)]
fn clipped_error(target: f64, regressor: &[f64], estimate: &[f64], limit: f64) -> f64 {
    at_most(at_least(target - vector::dot(estimate, regressor), -limit), limit)
}
