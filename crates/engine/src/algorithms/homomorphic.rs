//! Graph-homomorphic noise, after Rizk, Vlaski and Sayed. Node l sends φ_l + n_l and keeps
//! φ_l − n_l (1 − a[l,l]) / a[l,l], so that the noise cancels in the network's mean.

use super::{Nodes, Profile, Round};
use crate::links::Exchange;
use crate::mask::{Distribution, Generator, MaskBook};
use crate::math::vector;
use crate::random::Stream;
use crate::scenario::MaskSettings;

pub const PROFILE: Profile = Profile {
    masked: false,
    metropolis: true,
    caveat: Some(
        "After Rizk, Vlaski and Sayed, whose full text we lacked. The noise deviation (0.1 unless \
         changed) is ours, and it decides any comparison.",
    ),
    ..Profile::diffusion(
        iterate,
        "Each node adds Laplace noise to what it sends and offsets it in what it keeps.",
    )
};

fn iterate(round: &mut Round<'_>) {
    round.gradient();
    round.adapt();
    round.encode();

    let Nodes { sent, adapted, estimate, scratch: [noise, kept, ..], .. } = round.nodes;
    let laplace = MaskSettings {
        std: round.settings.algorithm.own_noise_std,
        distribution: Distribution::Laplace,
        generator: Generator::ChaCha,
        ..round.settings.mask
    };
    noise.reshape(round.graph.nodes(), sent.width());
    MaskBook::new(round.dice.seed(Stream::OwnNoise)).derive(&laplace, round.iteration, noise);
    vector::update(sent.flat_mut(), noise.flat(), |phi, noise| phi + noise);
    kept.copy_from(adapted);
    for (node, row) in kept.rows_mut().enumerate() {
        let own = round.graph.own_weight(node);
        vector::update(row, noise.row(node), |phi, noise| phi - noise * (1.0 - own) / own);
    }
    round.links.exchange(round.graph, Exchange { sent, kept, recover: None }, estimate);
}
