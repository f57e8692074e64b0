//! The sealed scheme, which is ours and not the paper's. It closes three leaks:
//!
//! 1. No raw data leaves a node.
//! 2. The key comes from a quantised gradient, sent exactly and under a one-time pad.
//! 3. The mask is uniform and the sum wraps, s = wrap(φ ⊘ g + η), so s is uniform whatever φ is.

use rand::RngCore;

use super::round::{add, apply_keys, subtract_masks};
use super::{Algorithm, Nodes, Profile, Round};
use crate::links::{Exchange, Inbox, gather, update_from_senders};
use crate::math::{Matrix, vector};
use crate::random::Stream;
use crate::scenario::Scenario;

/// The wrap is this wide over the least gain, so any |φ_r| below half of it fits.
const HEADROOM: f64 = 16.0;
const LEVELS: f64 = 255.0;

pub const PROFILE: Profile = Profile {
    uses_gain: true,
    keyed: true,
    can_share_data: false,
    caveat: Some(
        "Ours, not the paper's. It assumes seeds shared beforehand, an error-free digital side \
         link and honest neighbours.",
    ),
    ..Profile::diffusion(
        iterate,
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

fn iterate(round: &mut Round<'_>) {
    let width = width(round.settings);
    round.gradient();
    choose_key(round);
    round.adapt_with_gain();
    send(round, width);
    receive_and_combine(round, width);
}

fn choose_key(round: &mut Round<'_>) {
    let Nodes { gradient, gain, side, scratch: [pads, ..], .. } = round.nodes;
    side.copy_from(gradient);
    for row in side.rows_mut() {
        let peak = vector::peak(row).max(f64::MIN_POSITIVE);
        vector::map(row, |p| f64::from((p.abs() / peak * LEVELS + 0.5) as u8));
    }
    gain.copy_from(side);
    vector::map(gain.flat_mut(), |level| level / LEVELS);
    round.gain.apply(gain);

    let mut generator = round.dice.chacha(Stream::Pad, round.iteration);
    pads.reshape(round.graph.nodes(), side.width());
    pads.flat_mut().fill_with(|| f64::from(generator.next_u32() as u8));
    vector::update(side.flat_mut(), pads.flat(), xor);
}

/// The side link carries bytes, held here as whole numbers.
fn xor(byte: f64, pad: f64) -> f64 {
    f64::from(byte as u8 ^ pad as u8)
}

fn send(round: &mut Round<'_>, width: f64) {
    round.encode();
    let Nodes { sent, mask, .. } = round.nodes;
    let too_large = sent.flat().iter().filter(|x| x.abs() >= width / 2.0).count();
    round.links.traffic.wrap_arounds += too_large as f64;
    if round.settings.is_masked() {
        mask.reshape(round.graph.nodes(), sent.width());
        round.masks.derive_uniform(width, round.iteration, mask);
        add(sent, mask);
    }
    wrap_all(sent, width);
}

fn receive_and_combine(round: &mut Round<'_>, width: f64) {
    let Nodes { estimate, adapted, mask, sent, side, scratch: [pads, keys, ..], .. } = round.nodes;
    let mut recover = |mut inbox: Inbox<'_>| {
        gather(side, inbox.links, keys);
        update_from_senders(keys.flat_mut(), inbox.links, pads, |byte, pad| {
            xor(byte, pad) / LEVELS
        });
        round.gain.apply(keys);
        if round.settings.is_masked() && round.settings.mask.shared {
            subtract_masks(&mut inbox, mask);
        }
        wrap_all(inbox.messages, width);
        apply_keys(&mut inbox, keys);
    };
    let exchange = Exchange { sent, kept: adapted, recover: Some(&mut recover) };
    round.links.exchange(round.graph, exchange, estimate);
    round.links.traffic.side_channel += (round.graph.links().len() * side.width()) as f64;
}

#[multiversion::multiversion(targets = "simd")]
fn wrap_all(values: &mut Matrix, width: f64) {
    vector::map(values.flat_mut(), |x| wrap(x, width));
}
