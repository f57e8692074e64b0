//! Settings that learn, for each kind and size of secret.

use twinveil_engine::signal::picture::PIXELS;
use twinveil_engine::{Experiment, Scenario};

use crate::text;

/// At L = 256 the key multiplies a message by about 40, and the mask must drown that.
const PICTURE_MASK: f64 = 1000.0;
/// Most of a gradient's entries are near zero in a town, which makes the key harder to rebuild.
const TOWN_SIDE_CHANNEL: f64 = 1e-8;
/// The effective step times L. A lone walker is stable below 2.
const TOWN_LOAD: f64 = 1.26;
/// With less, the corners of a fine map are seldom visited.
const FINE_MAP_ROAM: f64 = 0.15;
/// A sharper key spends its gain on the many bumps that a walker is far from, and learning stalls.
const FINE_MAP_SOFTENING: f64 = 5.0;
const FINE_MAP_ITERATIONS: u64 = 3000;

pub(crate) fn has_fine_map(experiment: &Experiment) -> bool {
    side_of(experiment).is_some_and(|side| side > 8)
}

/// `after`, with the length, mask, step, key and side channel that suit it, if its secret is of
/// another kind or size than the one `before`.
pub(crate) fn suited(before: &Experiment, mut after: Experiment) -> Experiment {
    let (usual, length) = (Scenario::default(), length_of(&after));
    if (side_of(before), length_of(before)) == (side_of(&after), length) {
        return after;
    }
    let (was_town, side) = (before.map().is_some(), side_of(&after));
    let is_fine = has_fine_map(&after);
    if let Some(map) = after.map().filter(|_| is_fine) {
        after.set("signal.map.roam", &map.roam().max(FINE_MAP_ROAM).into()).ok();
    }
    let settings = after.scenario_mut();
    (settings.signal.length, settings.signal.nonzero) = (length, None);
    let growth = (length as f64 / PIXELS as f64).min(1.0);
    settings.mask.std =
        text::round_to(PICTURE_MASK * growth * growth.sqrt(), 1).max(usual.mask.std);
    let side_channel = &mut settings.algorithm.side_channel.noise_var;
    match side {
        Some(_) => *side_channel = side_channel.min(TOWN_SIDE_CHANNEL),
        None if was_town => *side_channel = usual.algorithm.side_channel.noise_var,
        None => {}
    }
    let softening = &mut settings.algorithm.gain.softening;
    if is_fine {
        *softening = softening.max(FINE_MAP_SOFTENING);
    } else if has_fine_map(before) {
        *softening = usual.algorithm.gain.softening;
    }
    // A clipped gradient is short at any L, so its step needs no change.
    if settings.records.clip.is_none() {
        let plain = usual.algorithm.step_size * usual.algorithm.gain.flat(length);
        let effective = side.map_or(plain, |_| town_step(settings));
        settings.algorithm.step_size = text::round_to(effective / settings.typical_gain(), 2);
        if was_town || side.is_some() {
            settings.iterations = if is_fine { FINE_MAP_ITERATIONS } else { usual.iterations };
        }
    }
    after
}

/// The default scheme on the visitor's own network, data and town.
pub(crate) fn working(experiment: &Experiment) -> Experiment {
    let Scenario { algorithm, hint_levels, mask, records, link_noise_var, signal: usual, .. } =
        Scenario::default();
    let rest = experiment.scenario().clone();
    let mut working = Scenario { algorithm, hint_levels, mask, records, link_noise_var, ..rest };
    let signal = &mut working.signal;
    (signal.noise_var, signal.regressor_var) = (usual.noise_var, usual.regressor_var);
    signal.impulses = usual.impulses;
    // A lone node is stable up to about 2/L, and recorded data needs less still.
    let recorded = signal.autoregression().ok().flatten();
    let safe = recorded.map_or(1.4 / (signal.length as f64).max(20.0), |fit| fit.suggested_step);
    let step = text::round_to(safe / working.typical_gain(), 2);
    // The default mask and side channel are those for twenty numbers.
    let mut working = suited(&Experiment::default(), experiment.with_scenario(working));
    let step_size = &mut working.scenario_mut().algorithm.step_size;
    *step_size = step_size.min(step);
    working
}

fn town_step(settings: &Scenario) -> f64 {
    TOWN_LOAD / (settings.signal.length as f64 * settings.signal.regressor_var)
}

fn side_of(experiment: &Experiment) -> Option<usize> {
    experiment.map().map(|map| map.side())
}

/// What a map or a picture makes L. Numbers have the usual length.
fn length_of(experiment: &Experiment) -> usize {
    let Scenario { signal, insider, .. } = experiment.scenario();
    match side_of(experiment) {
        Some(side) => side.saturating_mul(side),
        None if signal.picture.is_some() || insider.picture.is_some() => PIXELS,
        None => Scenario::default().signal.length,
    }
}
