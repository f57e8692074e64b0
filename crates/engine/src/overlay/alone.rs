//! The step that suits a node that learns by itself.
//!
//! Let s = μ L σu². Along an eigenvector of E[u uᵀ] whose eigenvalue is the share λ of their sum,
//! the mean square error P of LMS follows
//!
//! ```text
//! P ← P − λ s (2 − κ s) (P − floor)         floor = s σv² / (L σu² (2 − κ s))
//! ```
//!
//! For white regressors, λ = 1/L and κ = (L + 2)/L, and this is exact. In a town ‖u‖ is constant,
//! so κ = 1, and this is the usual approximation for normalised LMS.

use crate::math::vector;
use crate::settings::Experiment;
use crate::signal::SignalSettings;

/// Each step that is tried is this share of the one before.
const SHRINK: f64 = 0.95;
const STEPS_TRIED: usize = 400;
/// A larger town is judged by this many homes, taken evenly from its list.
const HOMES: usize = 16;

/// The constant step with the least expected MSD over the last quarter of the iterations.
pub(super) fn best_step(experiment: &Experiment) -> f64 {
    let (signal, iterations) = (&experiment.scenario.signal, experiment.scenario.iterations);
    if let Ok(Some(fit)) = signal.autoregression() {
        return fit.suggested_step;
    }
    let length = signal.length as f64;
    let (modes, kurtosis) = match experiment.town() {
        None => (vec![1.0 / length], (length + 2.0) / length),
        Some(town) => {
            let homes = town.homes().iter().step_by(town.homes().len().div_ceil(HOMES).max(1));
            (homes.flat_map(|&home| town.modes(home)).collect(), 1.0)
        }
    };
    let power = length * signal.regressor_var;
    let noise = signal.noise_var + signal.impulses.probability * signal.impulses.variance;
    let drawn_at = signal.change_at.filter(|&at| at < iterations).unwrap_or(0) as f64;
    // A node that has learned one secret is twice as far from the next as a guess of zero is.
    let start = secret_energy(signal) / length * if drawn_at > 0.0 { 2.0 } else { 1.0 };
    let last_quarter = [0.75, 1.0].map(|share| (share * iterations as f64 - drawn_at).max(0.0));
    let error = |step: f64| {
        let slack = 2.0 - kurtosis * step;
        let floor = step * noise / (power * slack);
        let left: f64 =
            modes.iter().map(|share| unlearned(share * step * slack, last_quarter)).sum();
        floor + (start - floor) * left / modes.len() as f64
    };
    // s = 1/κ learns fastest, and a larger step only raises the floor.
    let mut best = (1.0 / kurtosis, error(1.0 / kurtosis));
    for _ in 0..STEPS_TRIED {
        let smaller = (SHRINK * best.0, error(SHRINK * best.0));
        if smaller.1 >= best.1 {
            break;
        }
        best = smaller;
    }
    (best.0 / power).clamp(1e-9, 1e6)
}

/// The mean of ‖w°‖².
fn secret_energy(signal: &SignalSettings) -> f64 {
    let entries = signal.nonzero.unwrap_or(signal.length) as f64;
    signal.picture.as_ref().map_or(entries, |picture| vector::energy(&picture.values()))
}

/// The mean of (1 − rate)^t over a span of time.
fn unlearned(rate: f64, [from, to]: [f64; 2]) -> f64 {
    let decay = -libm::log(1.0 - rate.min(0.999));
    let within = decay * (to - from);
    if within < 1e-6 {
        return 1.0;
    }
    libm::exp(-decay * from) * (1.0 - libm::exp(-within)) / within
}
