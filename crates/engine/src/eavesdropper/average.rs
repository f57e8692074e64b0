//! The running mean of what she reads. A mask that is added has mean zero, so it fades.

use super::{Intercept, Profile, read};

pub const PROFILE: Profile = Profile {
    listen,
    taps_side_channel: false,
    obstacle: |_| None,
    summary: "She averages everything that she has read, so that added noise cancels out.",
};

fn listen(intercept: Intercept<'_>, mean: &mut [f64]) {
    let share = 1.0 / (intercept.heard + 1) as f64;
    for (entry, mean) in mean.iter_mut().enumerate() {
        *mean += share * (read::decode_entry(&intercept, intercept.key, entry) - *mean);
    }
}
