//! Covering a message with its key and mask, and uncovering it again.

use crate::links::{Inbox, on_each_link};
use crate::math::simd::*;
use crate::math::{Matrix, entrywise};

/// φ ⊘ g
#[inline]
pub fn divide(values: &mut Matrix, keys: &Matrix) {
    entrywise!(values.flat_mut(), (keys.flat()), |phi, g| phi / g);
}

/// x + η
#[inline(never)]
pub fn add(values: &mut Matrix, terms: &Matrix) {
    entrywise!(values.flat_mut(), (terms.flat()), |x, term| x + term);
}

/// ((x + W/2) mod W) − W/2, for each entry.
#[inline(never)]
pub fn wrap_all(values: &mut Matrix, width: f64) {
    entrywise!(values.flat_mut(), (), |x| x - width * (x / width + 0.5).floor());
}

dispatched!(
    /// r − η_l. Receivers would each derive the same η_l from the seed, so they share one copy.
    pub fn subtract_masks<S: Simd>(simd: S, inbox: &mut Inbox, masks: &Matrix) {
        for (place, link) in inbox.links.iter().enumerate() {
            let (message, mask) = (inbox.messages.row_mut(place), masks.row(link.sender));
            entrywise!(simd; message, (mask), |r, mask| r - mask);
        }
    }
);

dispatched!(
    /// φ̂_l = ĝ_l ⊙ (r − η_l), eq. (5), with the keys that the receivers have rebuilt.
    pub fn recover<S: Simd>(simd: S, inbox: &mut Inbox, masks: Option<&Matrix>, keys: &Matrix) {
        let Inbox { links, messages, probes } = inbox;
        if let Some(masks) = masks {
            on_each_link!(simd, *links, messages, (masks, keys.flat()), |r, mask, key| key
                * (r - mask));
        } else {
            entrywise!(simd; messages.flat_mut(), (keys.flat()), |r, key| key * r);
        }
        probes.note(keys, |probe| &mut probe.rebuilt_key);
    }
);
