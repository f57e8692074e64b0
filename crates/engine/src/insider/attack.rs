//! What the insider works out. It sees nothing but its arguments.

use crate::math::vector;

/// What her nodes got from the target in one iteration, by the route that she takes.
pub(super) enum Evidence<'a> {
    Nothing,
    /// u, as it arrived.
    Regressor(&'a [f64]),
    /// Version 2's hint, as it arrived.
    Hint(&'a [f64]),
    Message {
        /// φ̂
        recovered: &'a [f64],
        /// ĝ, if the scheme has a key.
        key: Option<&'a [f64]>,
        /// The pair noise that the target shares with members. Empty if there is none.
        pair_noise: &'a [f64],
        /// μ, which is public.
        step: f64,
    },
}

/// Her guess at the direction of u. `standing` is her copy of the target's last estimate.
pub(super) fn guess(evidence: Evidence<'_>, standing: &[f64], guess: &mut [f64]) {
    match evidence {
        Evidence::Nothing => guess.fill(0.0),
        Evidence::Regressor(heard) | Evidence::Hint(heard) => guess.copy_from_slice(heard),
        Evidence::Message { recovered, key, pair_noise, step } => {
            guess.copy_from_slice(recovered);
            vector::update(guess, standing, |phi, w| phi - w);
            vector::update(guess, key.unwrap_or_default(), |x, key| x / key);
            vector::update(guess, pair_noise, |x, noise| x - step * noise);
        }
    }
    vector::map(guess, |x| if x.is_finite() { x } else { 0.0 });
}

/// Repeats the target's combine step, from each public weight and the φ that she has for it.
/// The plain mean of those that she has stands in for those that she lacks.
pub(super) fn follow<'a>(
    neighbourhood: impl Iterator<Item = (f64, Option<&'a [f64]>)> + Clone,
    standing: &mut [f64],
) {
    let (mut known, mut unknown_weight) = (0.0, 0.0);
    for (weight, adapted) in neighbourhood.clone() {
        if adapted.is_some() { known += 1.0 } else { unknown_weight += weight }
    }
    if known == 0.0 {
        return;
    }
    standing.fill(0.0);
    for (weight, adapted) in neighbourhood {
        let weight = weight + unknown_weight / known;
        vector::update(standing, adapted.unwrap_or_default(), |w, phi| w + weight * phi);
    }
}
