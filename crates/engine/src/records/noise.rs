//! Clipping the gradients, and adding the two noises.

use super::RecordSettings;
use crate::math::simd::{Simd, dispatched};
use crate::math::{Matrix, entrywise, rows};
use crate::network::{Edge, Graph, Link, ordered};
use crate::random::{Dice, Normal, Stream, derive};

/// Pair noise is drawn for this many directed links at a time, so that it stays in cache.
const BATCH_LINKS: usize = 160;

/// The node that an insider watches.
#[derive(Clone, Debug)]
pub(crate) struct Focus {
    pub target: usize,
    /// For each node, whether it is in her coalition.
    pub members: Vec<bool>,
    pub audited: bool,
}

/// Applies the settings to every node's gradient.
#[derive(Default)]
pub(crate) struct Protection {
    pub focus: Option<Focus>,
    /// In an audit, whether the latest coin made the target's gradient positive.
    pub coin: Option<bool>,
    /// The part of the target's latest pair noise that it shares with members, as it added it.
    pub shared_with_members: Vec<f64>,
    own_noise: Normal,
    pair_noise: Normal,
}

impl Protection {
    pub fn apply(
        &mut self,
        settings: &RecordSettings,
        graph: &Graph,
        (dice, iteration): (Dice, u64),
        gradients: &mut Matrix,
    ) {
        self.coin = None;
        self.shared_with_members.clear();
        let Some(bound) = settings.clip else { return };
        clip(gradients, bound);
        if let Some(focus) = self.focus.as_ref().filter(|focus| focus.audited) {
            let positive = derive(dice.seed(Stream::AuditCoin), iteration) >> 63 == 1;
            let gradient = gradients.row_mut(focus.target);
            gradient.fill(0.0);
            gradient[0] = if positive { bound } else { -bound };
            self.coin = Some(positive);
        }
        dice.restart(&mut self.own_noise, Stream::RecordNoise, iteration);
        self.own_noise.add(gradients.flat_mut(), bound * settings.noise);
        if settings.pair_noise > 0.0 {
            dice.restart(&mut self.pair_noise, Stream::PairNoise, iteration);
            self.shared_with_members.resize(gradients.width(), 0.0);
            for links in graph.links().chunks(BATCH_LINKS) {
                add_pair_noise(self, links, bound * settings.pair_noise, gradients);
            }
        }
    }
}

/// Each edge once, lower end first, in the order in which their noise is drawn.
fn edges(links: &[Link]) -> impl Iterator<Item = Edge> {
    links.iter().map(|link| [link.receiver, link.sender]).filter(|[lower, higher]| lower < higher)
}

dispatched!(
    fn clip<S: Simd>(simd: S, gradients: &mut Matrix, bound: f64) {
        for gradient in gradients.rows_mut() {
            let shrink = bound / rows::dot(simd, gradient, gradient).sqrt();
            if shrink < 1.0 {
                entrywise!(simd; gradient, (), |p| p * shrink);
            }
        }
    }
);

dispatched!(
    fn add_pair_noise<S: Simd>(
        simd: S,
        protection: &mut Protection,
        links: &[Link],
        std: f64,
        gradients: &mut Matrix,
    ) {
        let Protection { focus, shared_with_members, pair_noise, .. } = protection;
        let width = gradients.width();
        let draws = pair_noise.take(edges(links).count() * width);
        for (place, [lower, higher]) in edges(links).enumerate() {
            let draws = &draws[place * width..];
            for end in 0..2 {
                let (node, peer, std) =
                    if end == 0 { (lower, higher, std) } else { (higher, lower, -std) };
                entrywise!(simd; gradients.row_mut(node), (draws), |p, draw| p + std * draw);
                if focus.as_ref().is_some_and(|focus| focus.target == node && focus.members[peer]) {
                    add_scaled(shared_with_members, draws, std);
                }
            }
        }
    }
);

fn add_scaled(values: &mut [f64], draws: &[f32], std: f64) {
    for (value, &draw) in values.iter_mut().zip(draws) {
        *value += std * f64::from(draw);
    }
}

/// B n_k of one iteration, drawn again.
pub(crate) fn own_noise(
    settings: &RecordSettings,
    (dice, iteration): (Dice, u64),
    node: usize,
    length: usize,
) -> Option<Vec<f64>> {
    let std = settings.clip? * settings.noise;
    Some(row_of(dice.normal(Stream::RecordNoise, iteration), node, length, std))
}

/// B m_kl of one iteration, drawn again, as the first node of `edge` added it.
pub(crate) fn pair_noise(
    settings: &RecordSettings,
    (dice, iteration): (Dice, u64),
    (graph, edge): (&Graph, Edge),
    length: usize,
) -> Option<Vec<f64>> {
    let std = settings.clip? * settings.pair_noise;
    let place = edges(graph.links()).position(|live| live == ordered(edge))?;
    let std = if edge == ordered(edge) { std } else { -std };
    Some(row_of(dice.normal(Stream::PairNoise, iteration), place, length, std))
}

fn row_of(mut normal: Normal, index: usize, length: usize, std: f64) -> Vec<f64> {
    for _ in 0..index {
        normal.take(length);
    }
    let mut row = vec![0.0; length];
    add_scaled(&mut row, normal.take(length), std);
    row
}
