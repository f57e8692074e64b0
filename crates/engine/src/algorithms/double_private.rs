//! The paper's scheme (Korki, Hosseiniamin, Zayyani and Bekrani, arXiv:2403.11064).
//!
//! ```text
//! adapt     φ_k = w_k + μ g_k ⊙ p_k                eq. (1)
//! send      s_k = φ_k ⊘ g_k + η_k                  eq. (4)
//! link      r   = s_l + h
//! recover   φ̂_l = ĝ_l ⊙ (r − η_l)                  eq. (5)
//! combine   w_k = a[k,k] φ_k + Σ a[l,k] φ̂_l
//! ```

use multiversion::multiversion;

use super::key::{KeyRule, SideChannel};
use super::round::{apply_keys, subtract_masks};
use super::{Nodes, Profile, Round};
use crate::links::{Exchange, Inbox};
use crate::math::{Matrix, for_width, vector};
use crate::random::Stream;

pub const PROFILE: Profile = Profile {
    uses_gain: true,
    keyed: true,
    ..Profile::diffusion(
        iterate,
        "The paper's scheme: each message is divided by a key and covered with DP noise. \
         Neighbours subtract the noise and rebuild the key.",
    )
};

fn iterate(round: &mut Round<'_>) {
    round.gradient();
    choose_key(round);
    round.adapt_with_gain();
    round.send();
    receive_and_combine(round);
}

/// Under V2 the key comes from the very vector that goes on the side channel.
fn choose_key(round: &mut Round<'_>) {
    let algorithm = &round.settings.algorithm;
    if algorithm.key != KeyRule::V2 {
        return round.gain_of_gradient();
    }
    let Nodes { side, gradient, gain, .. } = round.nodes;
    side.copy_from(gradient);
    if algorithm.side_channel.normalize {
        normalise(side);
    }
    gain.copy_from(side);
    round.gain.apply(gain);
}

#[multiversion(targets = "simd")]
fn normalise(gradients: &mut Matrix) {
    for_width!(gradients, |width| {
        for row in gradients.flat_mut().chunks_exact_mut(width) {
            let scale = 1.0 / vector::rms(row);
            if scale.is_finite() {
                vector::map(row, |p| p * scale);
            }
        }
    })
}

fn receive_and_combine(round: &mut Round<'_>) {
    let settings = round.settings;
    let Nodes { previous, estimate, gradient, gain, adapted, mask, sent, side, scratch, .. } =
        round.nodes;
    let [keys, sample, ..] = scratch;
    round.dice.restart(round.noise, Stream::SideChannel, round.iteration);
    let mut channel = SideChannel {
        noise: round.noise,
        noise_std: settings.algorithm.side_channel.noise_var.sqrt(),
        numbers: 0,
    };
    let sharing = settings.shares_data().then_some(round.graph);

    let mut recover = |mut inbox: Inbox<'_>| {
        let links = inbox.links;
        match settings.algorithm.key {
            KeyRule::Oracle => crate::links::gather(gain, links, keys),
            KeyRule::V2 => {
                channel.carry_gradients(side, links, keys);
                round.gain.apply(keys);
            }
            rule @ (KeyRule::V1 | KeyRule::V1Local) => {
                keys.reshape(links.len(), sent.width());
                for (guess, link) in keys.rows_mut().zip(links) {
                    let basis = if rule == KeyRule::V1 { link.sender } else { link.receiver };
                    let copies = channel.carry_data(round.samples, sharing, link, sample);
                    copies.gradient_at(previous.row(basis), guess);
                }
                round.gain.apply(keys);
            }
        }
        if let Some(audit) = &mut round.audit {
            audit.observe(links, keys, [gain, adapted, previous, gradient]);
        }
        if settings.is_masked() && settings.mask.shared {
            subtract_masks(&mut inbox, mask);
        }
        apply_keys(&mut inbox, keys);
    };
    let exchange = Exchange { sent, kept: adapted, recover: Some(&mut recover) };
    round.links.exchange(round.graph, exchange, estimate);
    round.links.traffic.side_channel += channel.numbers as f64;
}
