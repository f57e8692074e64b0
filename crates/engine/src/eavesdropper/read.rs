//! Undo what she can of the latest message.

use super::{Intercept, Profile};
use crate::algorithms::sealed::wrap;

pub const PROFILE: Profile = Profile {
    listen: |intercept, estimate| decode(&intercept, intercept.key, estimate),
    taps_side_channel: false,
    obstacle: |_| None,
    summary: "She takes the latest message and undoes whatever she has the secrets for.",
};

/// The message, less the mask if she has it, times `key` or else the key's typical size.
pub(super) fn decode(intercept: &Intercept<'_>, key: Option<&[f64]>, estimate: &mut [f64]) {
    for (entry, value) in estimate.iter_mut().enumerate() {
        *value = decode_entry(intercept, key, entry);
    }
}

pub(super) fn decode_entry(intercept: &Intercept<'_>, key: Option<&[f64]>, entry: usize) -> f64 {
    let unmasked = intercept.message[entry] - intercept.mask.map_or(0.0, |mask| mask[entry]);
    let unwrapped = intercept.public.wrap_width.map_or(unmasked, |width| wrap(unmasked, width));
    unwrapped * key.map_or(intercept.public.typical_key, |key| key[entry])
}
