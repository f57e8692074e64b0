//! The promise that record noise makes, and the controls that set it.
//!
//! A promise covers a whole run, so each control here starts the run again.

use twinveil_engine::algorithms::KeyRule;
use twinveil_engine::analysis::{
    NoRecordBudget, RecordBudget, RecordGuarantee, any_coalition_guarantee, noise_for_epsilon,
};
use twinveil_engine::{Experiment, Scenario};

use crate::outcome::{self, Levels};
use crate::{Budgets, State, editor, text};

const USUAL_EPSILON: f64 = 8.0;
/// At a picture's size, the usual ε would keep an audience waiting for 50,000 iterations.
const PICTURE_NOISE: f64 = 0.3;
/// Pair noise, when it is turned on, is this many times a node's own.
const PAIR_RATIO: f64 = 5.0;

pub enum Promise<'a> {
    /// The present settings give none.
    Missing(NoRecordBudget),
    /// They would, but an earlier part of the run did not.
    Spoiled(NoRecordBudget),
    /// A worker must work it out for this scenario.
    Wanted(Box<Experiment>),
    Known(&'a Budgets),
}

/// For the run up to the cursor.
pub fn promise(state: &State) -> Promise<'_> {
    if let Some(reason) = NoRecordBudget::of(state.settings()) {
        return Promise::Missing(reason);
    }
    let mut so_far = state.run.timeline.script().clone();
    so_far.scenario_mut().changes.retain(|change| change.at <= state.run.timeline.cursor());
    match (any_coalition_guarantee(so_far.scenario(), u64::MAX), latest(state)) {
        (Err(reason), _) => Promise::Spoiled(reason),
        (_, Some(budgets)) if budgets.experiment == so_far => Promise::Known(budgets),
        _ => Promise::Wanted(so_far.into()),
    }
}

/// The budgets to draw. While new ones are worked out the last stand in, so that nothing flickers.
pub fn shown(state: &State) -> Option<&Budgets> {
    let fits = |last: &&Budgets| last.run.epsilon_by_node.len() == state.settings().network.nodes;
    match promise(state) {
        Promise::Missing(_) | Promise::Spoiled(_) => None,
        _ => latest(state).filter(fits),
    }
}

fn latest(state: &State) -> Option<&Budgets> {
    state.budgets.as_ref()?.as_ref().ok()
}

/// The promise for the target, or for the most exposed node if nobody is watched. A node that was
/// once curious has only the one that holds against any coalition.
pub fn guarantee(settings: &Scenario, budget: &RecordBudget) -> RecordGuarantee {
    match settings.insider_target() {
        Some(target) => budget.of_node(target).unwrap_or(budget.any_coalition()),
        None => budget.worst(),
    }
}

/// The network's recent error and that of the run without privacy, in dB, and whether both have settled.
pub fn price(state: &State) -> Option<([f64; 2], bool)> {
    let timeline = &state.run.timeline;
    let reference = outcome::reference(timeline).filter(|track| !track.diverged())?;
    let levels = [timeline.main(), reference].map(|track| Levels::of(timeline, track));
    let is_steady = |it: &Levels| it.is_settled() && it.msd < it.baseline - 3.0;
    Some((levels.map(|level| level.msd), levels.iter().all(is_steady)))
}

/// The settings without whatever keeps them from having an ε.
fn protected(settings: &Scenario) -> Scenario {
    let mut settings = match settings.signal.measurements {
        Some(_) => editor::with_simulated_data(settings),
        None => settings.clone(),
    };
    settings.algorithm.share_data = false;
    if settings.sends_raw_data() {
        settings.algorithm.key = KeyRule::V2;
    }
    settings.records.clip.get_or_insert(1.0);
    if NoRecordBudget::of(&settings).is_some() {
        settings.records.noise =
            match settings.signal.picture.as_ref().or(settings.insider.picture.as_ref()) {
                Some(_) => PICTURE_NOISE,
                None => rounded_up(noise_for_epsilon(USUAL_EPSILON, settings.mask.delta)),
            };
    }
    settings
}

/// Short enough for a link, and never less noise than was asked for.
fn rounded_up(noise: f64) -> f64 {
    text::round_to(noise * (1.0 + 5e-5), 5)
}

fn start(state: &mut State, settings: Scenario) {
    state.run.playing |= state.replace_settings(settings);
}

/// Starts a run that has an ε from its first iteration.
pub fn protect(state: &mut State) {
    start(state, protected(state.settings()));
}

pub fn switch_noise(state: &mut State) {
    let mut settings = state.settings().clone();
    if NoRecordBudget::of(&settings).is_some() {
        return protect(state);
    }
    (settings.records.noise, settings.records.pair_noise) = (0.0, 0.0);
    start(state, settings);
}

pub fn switch_pair_noise(state: &mut State) {
    let mut settings = protected(state.settings());
    let records = &mut settings.records;
    let ratio = if records.pair_noise > 0.0 { 0.0 } else { PAIR_RATIO };
    records.pair_noise = text::round_to(ratio * records.noise, 5);
    if ratio > 0.0 {
        // With other weights it would not cancel.
        settings.network.weights = twinveil_engine::network::Weights::Metropolis;
    }
    start(state, settings);
}

pub fn switch_audit(state: &mut State) {
    let mut settings = protected(state.settings());
    settings.insider.audit ^= true;
    start(state, settings);
}

/// Scales both noises, so that [`guarantee`] has this ε.
pub fn choose_epsilon(state: &mut State, epsilon: f64) {
    let mut settings = protected(state.settings());
    // Scaling leaves this share as it is, so budgets that are a moment old will do.
    let share = latest(state).filter(|_| settings.records.pair_noise > 0.0).map_or(1.0, |last| {
        guarantee(&settings, &last.present).ratio / last.present.ratio_any_coalition
    });
    let (noise, records) =
        (share * noise_for_epsilon(epsilon, settings.mask.delta), &mut settings.records);
    records.pair_noise = rounded_up(noise * text::round_to(records.pair_noise / records.noise, 4));
    records.noise = rounded_up(noise);
    if std::mem::replace(&mut state.interaction.choosing_epsilon, true) {
        state.restart_with(state.experiment().with_scenario(settings));
    } else {
        start(state, settings);
    }
}
