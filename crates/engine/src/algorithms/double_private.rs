//! The paper's scheme (Korki, Hosseiniamin, Zayyani and Bekrani, arXiv:2403.11064).
//!
//! ```text
//! adapt     φ_k = w_k + μ g_k ⊙ p_k                eq. (1)
//! send      s_k = φ_k ⊘ g_k + η_k                  eq. (4)
//! link      r   = s_l + h
//! recover   φ̂_l = ĝ_l ⊙ (r − η_l)                  eq. (5)
//! combine   w_k = a[k,k] φ_k + Σ a[l,k] φ̂_l
//! ```

use super::key::SideChannel;
use super::{KeyRule, Nodes, Profile, Stages};
use crate::kernels::messages::recover;
use crate::kernels::updates::normalise;
use crate::links::{Combiner, Exchange, Inbox};
use crate::privacy::{Budget, NoEpsilon};
use crate::random::Stream;
use crate::settings::Scenario;

pub const PROFILE: Profile = Profile {
    choose_gain: Some(choose_key),
    exchange,
    claim,
    uses_gain: true,
    keyed: true,
    ..Profile::diffusion(
        "The paper's scheme: each message is divided by a key and covered with DP noise. \
         Neighbours subtract the noise and rebuild the key.",
    )
};

/// Dividing by the key magnifies a change in φ by up to one over its least entry.
fn claim(settings: &Scenario, messages: u64) -> Result<Budget, NoEpsilon> {
    let length = settings.signal.length;
    settings.mask.claim(length, settings.algorithm.gain.least(length), messages)
}

/// Under V2 the key comes from the very vector that goes on the side channel.
fn choose_key(stages: &mut Stages<'_>) {
    let algorithm = &stages.settings.algorithm;
    if algorithm.key != KeyRule::V2 {
        return stages.gain_of_gradient();
    }
    let Nodes { side, gradient, gain, .. } = stages.nodes;
    side.copy_from(gradient);
    let levels = stages.settings.quantised_hint();
    match levels {
        Some(levels) => levels.encode(side),
        None if algorithm.side_channel.normalize => normalise(side),
        None => {}
    }
    gain.copy_from(side);
    if let Some(levels) = levels {
        levels.decode(gain.flat_mut());
    }
    stages.gain.apply(gain);
}

fn exchange(stages: &mut Stages<'_>, combiner: Combiner<'_>) {
    stages.send();
    let settings = stages.settings;
    let Nodes { previous, estimate, gradient, gain, adapted, mask, sent, side, scratch, .. } =
        stages.nodes;
    let [keys, sample, ..] = scratch;
    stages.dice.restart(stages.noise, Stream::SideChannel, stages.iteration);
    let mut channel = SideChannel {
        noise: stages.noise,
        noise_std: settings.algorithm.side_channel.noise_var.sqrt(),
        numbers: 0,
    };
    let sharing = settings.shares_data().then_some(stages.graph);
    let (levels, mut misread) = (settings.quantised_hint(), 0);

    let mut receive = |mut inbox: Inbox<'_>| {
        let links = inbox.links;
        match settings.algorithm.key {
            KeyRule::Oracle => crate::links::gather(gain, links, keys),
            KeyRule::V2 => {
                channel.carry_gradients(side, links, keys);
                inbox.probes.note(keys, |probe| &mut probe.side);
                if let Some(levels) = levels {
                    misread += levels.misread(side, links, keys);
                    levels.decode(keys.flat_mut());
                }
                stages.gain.apply(keys);
            }
            rule @ (KeyRule::V1 | KeyRule::V1Local) => {
                keys.reshape(links.len(), sent.width());
                for (row, (guess, link)) in keys.rows_mut().zip(links).enumerate() {
                    let basis = if rule == KeyRule::V1 { link.sender } else { link.receiver };
                    let copies = channel.carry_data(stages.samples, sharing, link, sample);
                    copies.gradient_at(previous.row(basis), guess);
                    if let Some(probe) = inbox.probes.on(row) {
                        copies.senders_regressor().clone_into(&mut probe.side);
                    }
                }
                stages.gain.apply(keys);
            }
        }
        if let Some(audit) = &mut stages.audit {
            audit.observe(links, keys, [gain, adapted, previous, gradient]);
        }
        let shared = settings.is_masked() && settings.mask.shared;
        recover(&mut inbox, shared.then_some(mask), keys);
    };
    let exchange = Exchange { sent, kept: adapted, recover: Some(&mut receive), combiner };
    stages.links.exchange(stages.graph, exchange, estimate);
    stages.links.traffic.side_channel += channel.numbers as f64;
    if let Some(levels) = levels {
        stages.links.traffic.count_symbols(channel.numbers, levels.count());
        stages.links.traffic.misread_symbols += misread as f64;
    }
}
