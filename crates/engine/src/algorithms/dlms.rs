//! Adapt-then-combine diffusion LMS (Lopes and Sayed): φ_k = w_k + μ p_k, then w_k = Σ a[l,k] φ_l.

use super::{Nodes, Profile, Stages};
use crate::kernels::messages::subtract_masks;
use crate::links::{Combiner, Exchange, Inbox};

pub const PROFILE: Profile = Profile::diffusion(
    "Plain diffusion LMS: each node takes a gradient step, then averages with its neighbours.",
);

/// The exchange of every algorithm without a key: s = φ + η, and φ̂ = r − η.
pub(super) fn exchange(stages: &mut Stages<'_>, combiner: Combiner<'_>) {
    stages.send();
    let Nodes { sent, adapted, estimate, mask, .. } = stages.nodes;
    let mut unmask = |mut inbox: Inbox<'_>| subtract_masks(&mut inbox, mask);
    let shared = stages.settings.is_masked() && stages.settings.mask.shared;
    let recover = if shared { Some(&mut unmask as _) } else { None };
    let exchange = Exchange { sent, kept: adapted, recover, combiner };
    stages.links.exchange(stages.graph, exchange, estimate);
}
