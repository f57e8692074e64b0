//! The privacy budget ε of the masked messages.
//!
//! It holds against someone who lacks the mask's seed, and says nothing about the side channel or
//! shared data.

use super::normal::{density, mills_ratio, upper_tail};
use crate::Scenario;
use crate::algorithms::Algorithm;
use crate::mask::Distribution;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Budget {
    /// The most that one node's data can move a message, in L2 norm.
    pub sensitivity: f64,
    pub per_message: f64,
    /// For all the messages asked about.
    pub over_run: f64,
    /// 0 for the Laplace mask.
    pub delta: f64,
}

/// Why a scenario has no ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoBudget {
    #[error("No formal guarantee: the messages carry no mask.")]
    NoMask,
    #[error("No formal guarantee: without clipping, nothing bounds what a message can reveal.")]
    NoClip,
    #[error("No ε is worked out for the offset-symmetric mask.")]
    NoFormula,
    #[error("No ε is needed: to anyone without the seed, a sealed message is uniform.")]
    Sealed,
}

/// The budget that one node spends on `messages` iterations.
pub fn budget(scenario: &Scenario, messages: u64) -> Result<Budget, NoBudget> {
    let (mask, length) = (&scenario.mask, scenario.signal.length);
    if scenario.is_masked() && scenario.algorithm.kind == Algorithm::Sealed {
        return Err(NoBudget::Sealed);
    }
    if !scenario.is_masked() || mask.std < 1e-30 {
        return Err(NoBudget::NoMask);
    }
    let least_gain =
        if scenario.profile().keyed { scenario.algorithm.gain.least(length) } else { 1.0 };
    let sensitivity = 2.0 * mask.clip.ok_or(NoBudget::NoClip)? / least_gain;
    let (ratio, messages) = (sensitivity / mask.std, messages as f64);
    match mask.distribution {
        Distribution::Gaussian => Ok(Budget {
            sensitivity,
            per_message: gaussian_epsilon(ratio, mask.delta),
            over_run: gaussian_epsilon(ratio * messages.sqrt(), mask.delta),
            delta: mask.delta,
        }),
        Distribution::Laplace => {
            let per_message = (2.0 * length as f64).sqrt() * ratio;
            Ok(Budget { sensitivity, per_message, over_run: per_message * messages, delta: 0.0 })
        }
        Distribution::Osgt => Err(NoBudget::NoFormula),
    }
}

/// The least ε of the Gaussian mechanism whose sensitivity is `ratio` deviations (Balle and Wang).
///
/// With a = ratio/2 − ε/ratio, their δ = Φ(a) − e^ε Φ(a − ratio) equals
/// Φ(a) − density(a) · mills_ratio(ratio − a), in which nothing overflows however large ε is.
pub fn gaussian_epsilon(ratio: f64, delta: f64) -> f64 {
    let delta_at = |a: f64| upper_tail(-a) - density(a) * mills_ratio(ratio - a);
    let (mut safe, mut unsafe_from) = (-40.0, (ratio / 2.0).min(40.0));
    if delta_at(unsafe_from) <= delta {
        return 0.0;
    }
    for _ in 0..60 {
        let middle = (safe + unsafe_from) / 2.0;
        *(if delta_at(middle) <= delta { &mut safe } else { &mut unsafe_from }) = middle;
    }
    ratio * (ratio / 2.0 - safe)
}
