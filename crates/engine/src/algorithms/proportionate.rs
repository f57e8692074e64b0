//! Diffusion LMS with the classic proportionate gain, which gives large entries large steps:
//! γ_r = max(ρ · max(δ, ‖w‖∞), |w_r|) and g = γ / mean γ.

use super::{Profile, Stages};
use crate::math::vector;

/// δ, which lets an estimate of zero start moving.
const LEAST_PEAK: f64 = 0.01;
/// ρ times L.
const FLOOR_ENTRIES: f64 = 5.0;
/// Huber's threshold for 95 % efficiency on unit Gaussian errors.
const ERROR_LIMIT: f64 = 1.345;

pub const PLAIN: Profile = Profile {
    choose_gain: Some(choose_gain),
    caveat: Some(
        "We lacked the cited paper's full text. This is the classic proportionate gain; \
         ρ = 5/L and δ = 0.01 are ours.",
    ),
    ..Profile::diffusion(
        "Diffusion LMS with larger steps for larger entries, which suits a sparse secret.",
    )
};

pub const ROBUST: Profile = Profile {
    error_limit: ERROR_LIMIT,
    choose_gain: Some(choose_gain),
    caveat: Some(
        "We lacked the full text and closed form of the paper's RPRDLMS. This substitute is ours: \
         PR-DLMS (ρ = 5/L, δ = 0.01) with each error clipped to ±1.345.",
    ),
    ..Profile::diffusion(
        "Proportionate diffusion LMS that clips each error, which suits impulsive noise.",
    )
};

fn choose_gain(stages: &mut Stages<'_>) {
    stages.nodes.gain.copy_from(&stages.nodes.previous);
    for row in stages.nodes.gain.rows_mut() {
        let length = row.len() as f64;
        let floor = (FLOOR_ENTRIES / length).min(1.0) * vector::peak(row).max(LEAST_PEAK);
        vector::map(row, |w| w.abs().max(floor));
        let scale = length / vector::sum(row);
        vector::map(row, |gamma| gamma * scale);
    }
}
