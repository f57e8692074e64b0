//! Ignore the messages and learn from the sender's raw data, by normalised LMS.

use super::{Intercept, Profile};
use crate::math::vector;

const STEP: f64 = 0.2;

pub const PROFILE: Profile = Profile {
    listen,
    taps_side_channel: true,
    obstacle: |scenario| {
        let reason = "No raw data crosses the link, so she has nothing to learn from.";
        (!scenario.sends_raw_data()).then_some(reason)
    },
    summary: "She ignores the messages and learns from the raw measurements that the sender shares.",
};

fn listen(intercept: Intercept<'_>, estimate: &mut [f64]) {
    let Some((regressor, target)) = intercept.data else { return };
    let energy = vector::energy(regressor);
    if energy.is_normal() {
        let scale = STEP * (target - vector::dot(regressor, estimate)) / energy;
        vector::update(estimate, regressor, |w, u| w + scale * u);
    }
}
