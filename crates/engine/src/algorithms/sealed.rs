//! The sealed scheme, which is ours and not the paper's. It closes three leaks:
//!
//! 1. No raw data leaves a node.
//! 2. The key comes from a quantised gradient, sent exactly and under a one-time pad.
//! 3. The mask is uniform and the sum wraps, s = wrap(φ ⊘ g + η), so s is uniform whatever φ is.

use rand::RngCore;

use super::{Algorithm, Nodes, Profile, Stages};
use crate::kernels::messages::{add, recover, subtract_masks, wrap_all};
use crate::links::{Combiner, Exchange, Inbox, gather};
use crate::math::vector;
use crate::privacy::{Budget, NoBudget, NoEpsilon};
use crate::random::Stream;
use crate::settings::Scenario;

/// The wrap is this wide over the least gain, so any |φ_r| below half of it fits.
const HEADROOM: f64 = 16.0;
const LEVELS: f64 = 255.0;

/// The sealed scheme.
pub const PROFILE: Profile = Profile {
    choose_gain: Some(choose_key),
    exchange,
    claim,
    uses_gain: true,
    keyed: true,
    can_share_data: false,
    caveat: Some(
        "Ours, not the paper's. It assumes seeds shared beforehand, an error-free digital side \
         link and honest neighbours.",
    ),
    ..Profile::diffusion(
        "Double-private with its leaks closed: no raw data is shared, the key travels under a \
         pad, and the mask wraps around, so every message is uniform.",
    )
};

impl Scenario {
    /// W, for the sealed scheme.
    pub fn wrap_width(&self) -> Option<f64> {
        let sealed = self.algorithm.kind == Algorithm::Sealed;
        sealed.then(|| width(self))
    }
}

fn width(settings: &Scenario) -> f64 {
    HEADROOM / settings.algorithm.gain.least(settings.signal.length)
}

/// ((x + W/2) mod W) − W/2
#[inline]
pub fn wrap(x: f64, width: f64) -> f64 {
    x - width * (x / width + 0.5).floor()
}

fn claim(settings: &Scenario, _: u64) -> Result<Budget, NoEpsilon> {
    Err(if settings.mask.enabled { NoBudget::Sealed } else { NoBudget::NoMask }.into())
}

fn exchange(stages: &mut Stages<'_>, combiner: Combiner<'_>) {
    let width = width(stages.settings);
    send(stages, width);
    receive_and_combine(stages, width, combiner);
}

fn choose_key(stages: &mut Stages<'_>) {
    let Nodes { gradient, gain, side, scratch: [pads, ..], .. } = stages.nodes;
    side.copy_from(gradient);
    for row in side.rows_mut() {
        let peak = vector::peak(row).max(f64::MIN_POSITIVE);
        vector::map(row, |p| f64::from((p.abs() / peak * LEVELS + 0.5) as u8));
    }
    gain.copy_from(side);
    vector::map(gain.flat_mut(), |level| level / LEVELS);
    stages.gain.apply(gain);

    let mut generator = stages.dice.chacha(Stream::Pad, stages.iteration);
    pads.reshape(stages.graph.nodes(), side.width());
    pads.flat_mut().fill_with(|| f64::from(generator.next_u32() as u8));
    vector::update(side.flat_mut(), pads.flat(), xor);
}

/// The side link carries bytes, held here as whole numbers.
fn xor(byte: f64, pad: f64) -> f64 {
    f64::from(byte as u8 ^ pad as u8)
}

fn send(stages: &mut Stages<'_>, width: f64) {
    stages.encode();
    let Nodes { sent, mask, .. } = stages.nodes;
    let too_large = sent.flat().iter().filter(|x| x.abs() >= width / 2.0).count();
    stages.links.traffic.wrap_arounds += too_large as f64;
    if stages.settings.is_masked() {
        mask.reshape(stages.graph.nodes(), sent.width());
        stages.masks.derive_uniform(width, stages.iteration, mask);
        add(sent, mask);
    }
    wrap_all(sent, width);
    stages.links.traffic.energy += crate::links::energy(sent, stages.graph);
}

fn receive_and_combine(stages: &mut Stages<'_>, width: f64, combiner: Combiner<'_>) {
    let Nodes { estimate, adapted, mask, sent, side, scratch: [pads, keys, rebuilt, _], .. } =
        stages.nodes;
    // The side link makes no errors, so all of a sender's receivers work out the same key.
    rebuilt.copy_from(side);
    vector::update(rebuilt.flat_mut(), pads.flat(), |byte, pad| xor(byte, pad) / LEVELS);
    stages.gain.apply(rebuilt);
    let mut receive = |mut inbox: Inbox<'_>| {
        gather(rebuilt, inbox.links, keys);
        if stages.settings.is_masked() && stages.settings.mask.shared {
            subtract_masks(&mut inbox, mask);
        }
        wrap_all(inbox.messages, width);
        recover(&mut inbox, None, keys);
    };
    let exchange = Exchange { sent, kept: adapted, recover: Some(&mut receive), combiner };
    stages.links.exchange(stages.graph, exchange, estimate);
    let bytes = stages.graph.links().len() * side.width();
    stages.links.traffic.side_channel += bytes as f64;
    stages.links.traffic.count_symbols(bytes, LEVELS + 1.0);
}
