//! Why a run failed, if it did, and the ways back.

use twinveil_engine::Scenario;
use twinveil_engine::algorithms::KeyRule;

use crate::outcome::{is_lost, reference};
use crate::{Notice, Run, State, Tone, View, text, tuning};

const WRONG_KEYS: &str = "Neighbours rebuild the key with errors, and each error multiplies a whole \
                          estimate. A quieter side channel or a weaker key helps.";

/// An error comes before a failed run, and that before any news.
pub fn most_urgent(state: &State) -> Option<Notice> {
    let error = state.notice.clone().filter(|notice| notice.tone == Tone::Error);
    error.or_else(|| failure(state)).or_else(|| state.notice.clone())
}

fn failure(state: &State) -> Option<Notice> {
    let (run, main) = (&state.run, state.run.timeline.main());
    let what = if state.view == View::Paper || run.timeline.is_seeking() {
        return None;
    } else if main.diverged() {
        format!("The run diverged at iteration {}.", text::count(main.simulation().iteration()))
    } else if is_lost(&run.timeline) {
        "The network is doing worse than knowing nothing.".to_owned()
    } else {
        return None;
    };
    let cause = cause(run);
    let mut notice = Notice::new(Tone::Failure, format!("{what} {cause}"));
    if start_of_last_gesture(run).is_some() {
        notice.offers.push(("take-back", "Undo the last change"));
    }
    if state.view == View::Explore {
        let settings = state.settings();
        if settings.key_rule() == Some(KeyRule::V2)
            && settings.hint_levels != Some(2)
            && cause == WRONG_KEYS
        {
            notice.offers.push(("one-bit", "Try our one-bit hint"));
        }
        notice.offers.push(("working-settings", "Use the defaults"));
    }
    Some(notice)
}

/// The reference sees the same data at the same effective step, so it tells privacy's faults
/// from those of learning.
fn cause(run: &Run) -> String {
    let settings = run.timeline.main().simulation().settings();
    let (algorithm, signal) = (&settings.algorithm, &settings.signal);
    let reference_fails = reference(&run.timeline).is_some_and(|track| {
        let reading = track.simulation().reading();
        reading.msd > reading.baseline
    });
    let load = settings.effective_step() * signal.regressor_var * signal.length as f64;
    let rebuilds = settings.key_rule().is_some_and(|rule| rule != KeyRule::Oracle);
    let too_large = || {
        let step = text::short(algorithm.step_size);
        format!(
            "A step size of {step} is too large: each update overshoots by more than it corrects."
        )
    };
    if settings.profile().uses_gain && algorithm.gain.as_printed {
        "As printed, the gain does not shrink with the error, so the steps never settle.".to_owned()
    } else if reference_fails && load > 1.0 {
        too_large()
    } else if settings.is_masked() && !settings.mask.shared {
        "Neighbours cannot subtract the DP noise, so it piles up in their estimates.".to_owned()
    } else if record_noise_outweighs(settings) {
        "The record noise outweighs what each step learns. A smaller step or a larger ε helps."
            .to_owned()
    } else if reference_fails {
        "Noise on the links or in the measurements outweighs what each step learns.".to_owned()
    } else if rebuilds && load < 5.0 {
        WRONG_KEYS.to_owned()
    } else if settings.profile().has_own_noise() && load < 1.0 {
        "The algorithm's own noise outweighs what each step learns.".to_owned()
    } else {
        too_large()
    }
}

/// A clipped step moves an estimate by μB at most, and the noise scatters it by μB · noise · √L.
fn record_noise_outweighs(settings: &Scenario) -> bool {
    let (records, length) = (&settings.records, settings.signal.length as f64);
    let scatter = records.noise.max(records.pair_noise);
    records.clip.is_some_and(|clip| {
        settings.effective_step() * clip * scatter * scatter * length.sqrt() > 1.0
    })
}

/// Where the latest run of changes to the same settings began, as when a slider is dragged.
fn start_of_last_gesture(run: &Run) -> Option<u64> {
    let changes = run.timeline.scenario().changes.iter().rev();
    let mut made = changes.filter(|change| change.at < run.timeline.cursor()).peekable();
    let last = *made.peek()?;
    made.take_while(|change| change.set.keys().eq(last.set.keys())).last().map(|change| change.at)
}

/// Goes back to before the latest gesture, and plays on without it.
pub fn take_back(state: &mut State) {
    if let Some(start) = start_of_last_gesture(&state.run) {
        state.run.timeline.undo_from(start);
        state.run.playing = true;
    }
}

pub fn use_one_bit_hint(state: &mut State) {
    let mut settings = state.settings().clone();
    settings.hint_levels = Some(2);
    if state.replace_settings(settings) {
        state.run.playing = true;
        let news = "The hint is now one bit for each entry, so the key is exact unless a bit is \
                    misread. This repair is ours. A key with two values hides little, and the \
                    bits still track the record.";
        state.notice = Some(Notice::undoable(news));
    }
}

pub fn use_working_settings(state: &mut State) {
    if state.replace(tuning::working(state.experiment())) {
        state.run.playing = true;
        state.notice = Some(Notice::undoable("The scheme is back on its defaults."));
    }
}
