//! The controls that turn record noise on. A promise covers a whole run, so each starts it again.
//!
//! All of them go through [`start`], which chooses settings that learn and says what it changed.

use twinveil_engine::algorithms::KeyRule;
use twinveil_engine::analysis::{NoRecordBudget, noise_for_epsilon, pair_noise_share};
use twinveil_engine::network::Weights;
use twinveil_engine::signal::picture::PIXELS;
use twinveil_engine::{Experiment, Scenario};

use super::pace::{Pace, suitable_step};
use super::{guarantee, latest};
use crate::{Notice, SPEEDS, State, editor, text};

const USUAL_EPSILON: f64 = 8.0;
/// In a town, cooperating pays so well that a stronger promise is affordable.
const TOWN_EPSILON: f64 = 4.0;
/// At a picture's size, the usual ε would keep an audience waiting for 30,000 iterations.
const PICTURE_NOISE: f64 = 0.3;
/// Pair noise, when it is turned on, is this many times a node's own.
const PAIR_RATIO: f64 = 5.0;
/// Pair noise that leaves more of the sensitivity than this does more harm than good.
const WORTHWHILE_SHARE: f64 = 0.75;
/// The speed is raised until the network settles within this many seconds.
const PATIENCE_S: u64 = 8;
/// A run is this much longer than it takes to settle, so that the plot shows it level off.
const RUN_LENGTH: f64 = 1.6;
const LONGEST_RUN: f64 = 1e6;

/// Starts a run that has an ε from its first iteration.
pub fn protect(state: &mut State) {
    start(state, protected(state.experiment()), State::replace);
}

/// Whether [`protect`] would keep the present settings.
pub fn is_suited(state: &State) -> bool {
    suited(protected(state.experiment())) == *state.experiment()
}

/// Suits the step to record noise that is already on, after the secret has changed its size or kind.
/// It joins that change's step of Undo.
pub fn keep_learning(state: &mut State) {
    if NoRecordBudget::of(state.settings()).is_none() {
        start(state, state.experiment().clone(), State::restart_with);
    }
}

pub fn switch_noise(state: &mut State) {
    if NoRecordBudget::of(state.settings()).is_some() {
        return protect(state);
    }
    let mut settings = state.settings().clone();
    (settings.records.noise, settings.records.pair_noise) = (0.0, 0.0);
    state.run.playing |= state.replace_settings(settings);
}

pub fn switch_pair_noise(state: &mut State) {
    let mut experiment = protected(state.experiment());
    let records = &mut experiment.scenario_mut().records;
    let ratio = if records.pair_noise > 0.0 { 0.0 } else { PAIR_RATIO };
    records.pair_noise = text::round_to(ratio * records.noise, 5);
    start(state, experiment, State::replace);
}

pub fn switch_audit(state: &mut State) {
    let mut experiment = protected(state.experiment());
    experiment.scenario_mut().insider.audit ^= true;
    start(state, experiment, State::replace);
}

/// Scales both noises, so that [`guarantee`] has this ε.
pub fn choose_epsilon(state: &mut State, epsilon: f64) {
    let mut experiment = protected(state.experiment());
    let settings = experiment.scenario_mut();
    // A network too large to solve here has budgets from the worker. Scaling leaves the share as it
    // is, so ones that are a moment old will do.
    let from_worker = || {
        let present = &latest(state)?.what_if.present;
        Some(guarantee(settings, present).ratio / present.ratio_any_coalition)
    };
    let paired = settings.records.pair_noise > 0.0;
    let share = paired.then(|| pair_noise_share(settings).or_else(from_worker)).flatten();
    scale_noises(settings, epsilon, share.unwrap_or(1.0));
    if std::mem::replace(&mut state.interaction.choosing_epsilon, true) {
        // One drag is one step of Undo, and what it said at first still stands.
        let said = state.notice.take();
        start(state, experiment, State::restart_with);
        state.notice = state.notice.take().or(said);
    } else {
        start(state, experiment, State::replace);
    }
}

/// The experiment without whatever keeps it from having an ε.
fn protected(experiment: &Experiment) -> Experiment {
    let given = experiment.scenario();
    let mut settings = match given.signal.measurements {
        Some(_) => editor::with_simulated_data(given),
        None => given.clone(),
    };
    settings.algorithm.share_data = false;
    if settings.sends_raw_data() {
        settings.algorithm.key = KeyRule::V2;
    }
    settings.records.clip.get_or_insert(1.0);
    if NoRecordBudget::of(&settings).is_none() {
        return experiment.with_scenario(settings);
    }
    settings.records.noise = 1.0;
    if settings.signal.length >= PIXELS {
        settings.records.noise = PICTURE_NOISE;
    } else if experiment.map().is_none() {
        settings.records.noise = rounded_up(noise_for_epsilon(USUAL_EPSILON, settings.mask.delta));
    } else {
        // Pair noise buys the same ε with a far better map, where honest neighbours can share it.
        settings.records.pair_noise = PAIR_RATIO;
        let share = pair_noise_share(&settings).filter(|&share| share < WORTHWHILE_SHARE);
        settings.records.pair_noise = share.map_or(0.0, |_| PAIR_RATIO);
        scale_noises(&mut settings, TOWN_EPSILON, share.unwrap_or(1.0));
    }
    experiment.with_scenario(settings)
}

/// Keeps the ratio of the noises. At that ratio, pair noise leaves this `share` of the sensitivity.
fn scale_noises(settings: &mut Scenario, epsilon: f64, share: f64) {
    let (noise, records) =
        (share * noise_for_epsilon(epsilon, settings.mask.delta), &mut settings.records);
    records.pair_noise = rounded_up(noise * text::round_to(records.pair_noise / records.noise, 4));
    records.noise = rounded_up(noise);
}

/// Short enough for a link, and never less noise than was asked for.
fn rounded_up(noise: f64) -> f64 {
    text::round_to(noise * (1.0 + 5e-5), 5)
}

/// The same promise, with settings under which the network learns.
fn suited(mut experiment: Experiment) -> Experiment {
    let settings = experiment.scenario_mut();
    quieten(settings);
    if settings.records.pair_noise > 0.0 {
        // With other weights it would not cancel.
        settings.network.weights = Weights::Metropolis;
    }
    // The noise grows with the clip, so one that no gradient reaches only does harm.
    let longest = settings.signal.regressor_var * settings.signal.length as f64 / 2.0;
    settings.records.clip = settings.records.clip.map(|clip| clip.min(longest));

    let step = suitable_step(&experiment);
    let before = std::mem::replace(&mut experiment.scenario_mut().algorithm.step_size, step);
    let needed = Pace::of(&experiment).map_or(0.0, |pace| RUN_LENGTH * pace.iterations as f64);
    let needed = text::round_to(needed.min(LONGEST_RUN), 2) as u64;
    let iterations = &mut experiment.scenario_mut().iterations;
    *iterations = if step == before { needed.max(*iterations) } else { needed };
    experiment
}

/// Clipped steps are too short to outrun other noise, so none may be louder than its default.
fn quieten(settings: &mut Scenario) {
    let usual = Scenario::default();
    settings.link_noise_var = settings.link_noise_var.min(usual.link_noise_var);
    settings.mask.shared |= settings.is_masked();
    let profile = settings.profile();
    let rebuilds_from_noise =
        settings.key_rule() == Some(KeyRule::V2) && settings.hint_levels != Some(2);
    let algorithm = &mut settings.algorithm;
    if rebuilds_from_noise {
        let (side, usual) = (&mut algorithm.side_channel, usual.algorithm.side_channel);
        (side.noise_var, side.normalize) = (side.noise_var.min(usual.noise_var), true);
    }
    if profile.uses_gain {
        let (gain, usual) = (&mut algorithm.gain, usual.algorithm.gain);
        gain.strength = gain.strength.min(usual.strength);
        (gain.softening, gain.as_printed) = (gain.softening.max(usual.softening), false);
    }
    if profile.has_own_noise() {
        // Theirs is added like a link's, so it gets the same allowance.
        algorithm.own_noise_std = algorithm.own_noise_std.min(usual.link_noise_var.sqrt());
    }
}

/// Begins the run by `begin`, with settings that learn and a speed that shows it.
fn start(state: &mut State, wanted: Experiment, begin: fn(&mut State, Experiment) -> bool) {
    let before = state.settings().clone();
    if !begin(state, suited(wanted)) {
        return;
    }
    let Some(pace) = Pace::of(state.experiment()) else { return };
    let is_enough = |speed: &u32| pace.iterations <= PATIENCE_S * u64::from(*speed);
    let speed = SPEEDS.into_iter().find(is_enough).unwrap_or(SPEEDS[SPEEDS.len() - 1]);
    let raised = (speed > state.run.speed).then_some(speed);
    (state.run.playing, state.run.speed) = (true, speed.max(state.run.speed));
    let news = news(&before, state.settings(), raised, pace);
    state.notice = (!news.is_empty()).then(|| Notice::undoable(news.trim_start()));
}

/// What was changed besides the noise, and whether to expect a wait.
fn news(before: &Scenario, now: &Scenario, raised: Option<u32>, pace: Pace) -> String {
    let mut quiet = before.clone();
    quieten(&mut quiet);
    let mut changes = Vec::new();
    if before.algorithm.step_size != now.algorithm.step_size {
        changes.push(["set the step size to ", &text::short(now.algorithm.step_size)].concat());
    }
    if quiet != *before {
        changes.push("turned down the noise on the links and in the key".to_owned());
    }
    if let Some(clip) = now.records.clip.filter(|&clip| before.records.clip > Some(clip)) {
        changes.push(["lowered the clip to ", &text::short(clip)].concat());
    }
    changes.extend(raised.map(|speed| match speed {
        ..=1000 => format!("raised the speed to {} iterations a second", text::count(speed.into())),
        _ => "raised the speed as far as it goes".to_owned(),
    }));

    let mut news = String::new();
    if before.sends_raw_data() {
        news += " Raw data is no longer sent.";
    }
    if let Some((last, others)) = changes.split_last() {
        let and = if others.is_empty() { "" } else { " and " };
        news += &format!(" Noise slows learning, so we {}{and}{last}.", others.join(", "));
    }
    if before.weights() != now.weights() {
        news += " New link weights let the noise cancel in pairs.";
    }
    let secret_length = (now.signal.length as f64).sqrt();
    if now.profile().masked && now.mask.clip.is_some_and(|clip| clip < secret_length) {
        news += " Messages are clipped shorter than the secret, so it may never be learned.";
    }
    if pace.is_long() {
        news += &format!(
            " It will take long, about {} iterations: this much noise on {} numbers averages out \
             only over very small steps.",
            text::count(pace.iterations),
            now.signal.length,
        );
    }
    if before.records.noise != PICTURE_NOISE && now.records.noise == PICTURE_NOISE {
        news +=
            " We kept the noise light, so it promises little: more would take far longer to learn.";
    }
    news
}
