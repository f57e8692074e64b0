//! How the run is going, why it failed if it did, and the ways back.

use twinveil_engine::algorithms::KeyRule;
use twinveil_engine::timeline::{Point, Track};
use twinveil_engine::{Scenario, Variant};

use crate::app::{self, Notice, Run, State, Tone, View};
use crate::text;

/// Iterations over which a level is averaged.
const SPAN: u64 = 40;
/// With fewer, the jitter of a large step would often pass for learning.
const SPANS_COMPARED: u64 = 4;
/// A fall of less than this many dB from one span to the next is noise.
const LEARNING_DB: f64 = 1.0;
/// A network this many dB below knowing nothing has 90 % of the secret's energy.
pub const LEARNED_DB: f64 = 10.0;
/// A new secret leaves the network about 3 dB above knowing nothing, and seldom this far.
const BEYOND_A_NEW_SECRET_DB: f64 = 6.0;

/// Means over the latest iterations since the last change. Levels are in dB.
#[derive(Clone, Copy, Debug, Default)]
pub struct Levels {
    pub msd: f64,
    pub baseline: f64,
    /// Her MSD and her similarity.
    pub eavesdropper: Option<[f64; 2]>,
    /// How far the MSD is below the lowest of the spans before, once there has been one.
    pub fall: Option<f64>,
}

impl Levels {
    pub fn of(run: &Run, track: &Track) -> Self {
        let end = run.timeline.cursor().min(track.simulation().iteration());
        let since = (run.last_change() + 1).min(end);
        let mean = |to: u64, value: fn(&Point) -> Option<f64>| {
            let points = track.history().points(to.saturating_sub(SPAN - 1).max(since)..=to);
            let (sum, count) =
                points.filter_map(value).fold((0.0, 0.0), |(s, n), x| (s + x, n + 1.0));
            // Far back in a long run, a span may fall between the points that are kept.
            if count > 0.0 { Some(sum / count) } else { track.history().at(to).and_then(value) }
        };
        let msd = mean(end, |point| Some(point.msd)).unwrap_or_default();
        let spans_back = (1..=SPANS_COMPARED).filter(|back| end >= since + (back + 1) * SPAN);
        let earlier =
            spans_back.filter_map(|back| mean(end - back * SPAN, |point| Some(point.msd)));
        let eve_msd = mean(end, |point| Some(point.eavesdropper?[0]));
        Self {
            msd,
            baseline: mean(end, |point| Some(point.baseline)).unwrap_or_default(),
            eavesdropper: eve_msd
                .zip(mean(end, |point| Some(point.eavesdropper?[1])))
                .map(Into::into),
            fall: earlier.reduce(f64::min).map(|earlier| earlier - msd),
        }
    }

    pub fn is_settled(&self) -> bool {
        self.fall.is_some_and(|fall| fall < LEARNING_DB)
    }

    fn is_worse_than_nothing(&self) -> bool {
        self.msd > self.baseline + LEARNING_DB
    }
}

pub fn reference(run: &Run) -> Option<&Track> {
    run.timeline.tracks().iter().find(|track| track.variant() == Variant::Reference)
}

/// Whether the network is further from the secret than a guess of zero, and not recovering.
pub fn is_lost(run: &Run) -> bool {
    let levels = Levels::of(run, run.timeline.main());
    let since = run.timeline.cursor().saturating_sub(4 * SPAN).max(run.last_change());
    let until = run.timeline.cursor().saturating_sub(SPAN).max(since);
    let mut points = run.timeline.main().history().points(since..=until);
    // A slow learner is above the line after a new secret too, but is then at its lowest.
    // With a long secret, a lost network hardly jitters, so far above the line any dip counts.
    let dip = if levels.msd > levels.baseline + BEYOND_A_NEW_SECRET_DB { 0.0 } else { 0.5 };
    let has_been_lower = points.any(|point| point.msd < levels.msd - dip);
    levels.fall.is_some() && levels.is_worse_than_nothing() && has_been_lower && !recovers(run)
}

/// Whether the error has come well down over a long stretch, however it jitters.
fn recovers(run: &Run) -> bool {
    let (history, end) = (run.timeline.main().history(), run.timeline.cursor());
    let start = end.saturating_sub(8 * SPAN).max(run.last_change() + 1);
    let middle = start.midpoint(end);
    let least = history.points(start..=middle).map(|point| point.msd).fold(f64::MAX, f64::min);
    history.points(middle + SPAN / 2..=end).all(|point| point.msd < least)
}

/// What to tell the visitor if the run has failed.
pub fn failure(state: &State) -> Option<Notice> {
    let (run, main) = (&state.run, state.run.timeline.main());
    let what = if state.view == View::Paper || run.timeline.is_seeking() {
        return None;
    } else if main.diverged() {
        format!("The run diverged at iteration {}.", text::count(main.simulation().iteration()))
    } else if is_lost(run) {
        "The network is doing worse than knowing nothing.".to_owned()
    } else {
        return None;
    };
    let mut notice = Notice::new(Tone::Failure, format!("{what} {}", cause(run)));
    if start_of_last_gesture(run).is_some() {
        notice.offers.push(("take-back", "Undo the last change"));
    }
    if state.view == View::Explore {
        notice.offers.push(("working-settings", "Use working settings"));
    }
    Some(notice)
}

/// The reference sees the same data at the same effective step, so it tells privacy's faults
/// from those of learning.
fn cause(run: &Run) -> String {
    let settings = run.timeline.main().simulation().settings();
    let (algorithm, signal) = (&settings.algorithm, &settings.signal);
    let reference_fails = reference(run).is_some_and(|track| {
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
    } else if reference_fails {
        "Noise on the links or in the measurements outweighs what each step learns.".to_owned()
    } else if rebuilds && load < 5.0 {
        "Neighbours rebuild the key with errors, and each error multiplies a whole estimate. A \
         quieter side channel or a weaker key helps."
            .to_owned()
    } else if settings.profile().has_own_noise() && load < 1.0 {
        "The algorithm's own noise outweighs what each step learns.".to_owned()
    } else {
        too_large()
    }
}

/// Where the latest run of changes to the same settings began, as when a slider is dragged.
fn start_of_last_gesture(run: &Run) -> Option<u64> {
    let changes = run.timeline.scenario().changes.iter().rev();
    let mut made = changes.filter(|change| change.at < run.timeline.cursor()).peekable();
    let last = *made.peek()?;
    made.take_while(|change| change.set.keys().eq(last.set.keys())).last().map(|change| change.at)
}

pub(super) fn mount() {
    app::on_action("take-back", |state, _| {
        if let Some(start) = start_of_last_gesture(&state.run) {
            state.run.timeline.undo_from(start);
            state.run.playing = true;
        }
    });
    app::on_action("working-settings", |state, _| {
        let working = working_settings(state.settings());
        if state.replace(working) {
            state.run.playing = true;
            state.notice = Some(Notice::undoable("The scheme is back on its defaults."));
        }
    });
}

/// The default scheme on the visitor's own network and data.
fn working_settings(settings: &Scenario) -> Scenario {
    let Scenario { algorithm, mask, link_noise_var, signal: usual, .. } = Scenario::default();
    let mut working = Scenario { algorithm, mask, link_noise_var, ..settings.clone() };
    let signal = &mut working.signal;
    (signal.noise_var, signal.regressor_var) = (usual.noise_var, usual.regressor_var);
    signal.impulses = usual.impulses;
    // A lone node is stable up to about 2/L, and recorded data needs less still.
    let recorded = signal.autoregression().ok().flatten();
    let safe = recorded.map_or(1.4 / (signal.length as f64).max(20.0), |fit| fit.suggested_step);
    let step = text::round_to(safe / working.typical_gain(), 2);
    working.algorithm.step_size = step.min(algorithm.step_size);
    working
}
