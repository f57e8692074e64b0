//! Rebuild the key from V2's side channel, just as a receiver does, then read.

use super::{Intercept, Profile, read};
use crate::algorithms::{Algorithm, KeyRule};
use crate::math::Matrix;
use crate::settings::Scenario;

pub const PROFILE: Profile = Profile {
    listen,
    taps_side_channel: true,
    obstacle,
    summary: "She taps the side channel too, and rebuilds the key just as a neighbour does.",
};

fn obstacle(scenario: &Scenario) -> Option<&'static str> {
    if scenario.algorithm.kind == Algorithm::Sealed {
        Some("The sealed side channel is under a pad, so she can only read the messages.")
    } else if scenario.key_rule() != Some(KeyRule::V2) {
        Some("Only Version 2 sends a gradient to rebuild from, so she can only read the messages.")
    } else {
        None
    }
}

fn listen(intercept: Intercept<'_>, estimate: &mut [f64]) {
    let rebuilt = intercept.gradient.map(|gradient| {
        let mut key = Matrix::from_flat(gradient.len(), gradient.to_vec());
        if let Some(levels) = intercept.public.levels {
            levels.decode(key.flat_mut());
        }
        intercept.public.gain.apply(&mut key);
        key
    });
    read::decode(&intercept, intercept.key.or(rebuilt.as_ref().map(Matrix::flat)), estimate);
}
