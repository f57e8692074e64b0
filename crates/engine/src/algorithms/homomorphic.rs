//! Graph-homomorphic noise, after Rizk, Vlaski and Sayed. Node l sends φ_l + n_l and keeps
//! φ_l − n_l (1 − a[l,l]) / a[l,l], so that the noise cancels in the network's mean.

use super::{Nodes, Profile, Stages};
use crate::links::{Combiner, Exchange};
use crate::mask::{Distribution, Generator, MaskBook, MaskSettings};
use crate::math::vector;
use crate::privacy::{Budget, NoBudget, NoEpsilon};
use crate::random::Stream;
use crate::settings::Scenario;

pub const PROFILE: Profile = Profile {
    exchange,
    claim,
    masked: false,
    metropolis: true,
    caveat: Some(
        "After Rizk, Vlaski and Sayed, whose full text we lacked. The noise deviation (0.1 unless \
         changed) is ours, and it decides any comparison.",
    ),
    ..Profile::diffusion(
        "Each node adds Laplace noise to what it sends and offsets it in what it keeps.",
    )
};

fn claim(settings: &Scenario, _: u64) -> Result<Budget, NoEpsilon> {
    Err(NoBudget::NoMask.because(format!(
        "No formal guarantee for the messages: each carries Laplace noise of deviation {}, which cancels in \
         the network's mean, but no clip bounds the estimate under it.",
        settings.algorithm.own_noise_std
    )))
}

fn exchange(stages: &mut Stages<'_>, combiner: Combiner<'_>) {
    stages.encode();

    let Nodes { sent, adapted, estimate, scratch: [noise, kept, ..], .. } = stages.nodes;
    let laplace = MaskSettings {
        std: stages.settings.algorithm.own_noise_std,
        distribution: Distribution::Laplace,
        generator: Generator::ChaCha,
        ..stages.settings.mask
    };
    noise.reshape(stages.graph.nodes(), sent.width());
    MaskBook::new(stages.dice.seed(Stream::OwnNoise)).derive(&laplace, stages.iteration, noise);
    vector::update(sent.flat_mut(), noise.flat(), |phi, noise| phi + noise);
    stages.links.traffic.energy += crate::links::energy(sent, stages.graph);
    kept.copy_from(adapted);
    for (node, row) in kept.rows_mut().enumerate() {
        let own = stages.graph.own_weight(node);
        vector::update(row, noise.row(node), |phi, noise| phi - noise * (1.0 - own) / own);
    }
    stages.links.exchange(stages.graph, Exchange { sent, kept, recover: None, combiner }, estimate);
}
