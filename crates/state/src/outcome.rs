//! How the run is going.

use twinveil_engine::Overlay;
use twinveil_engine::timeline::{Point, Timeline, Track};

/// Iterations over which a level is averaged.
pub(crate) const SPAN: u64 = 40;
/// With fewer, the jitter of a large step would often pass for learning.
const SPANS_COMPARED: u64 = 4;
/// A fall of less than this many dB from one span to the next is noise.
const LEARNING_DB: f64 = 1.0;
/// Even the slowest learning shows as a fall of this many dB.
const LEAST_FALL_DB: f64 = 0.01;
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
    pub fn of(timeline: &Timeline, track: &Track) -> Self {
        let end = timeline.cursor().min(track.simulation().iteration());
        let since = (last_change(timeline) + 1).min(end);
        // Clipped gradients learn over thousands of iterations.
        let settings = timeline.settings();
        let span = settings.records.clip.map_or(SPAN, |_| SPAN.max(settings.iterations / 20));
        let mean = |to: u64, value: fn(&Point) -> Option<f64>| {
            let points = track.history().points(to.saturating_sub(span - 1).max(since)..=to);
            let (sum, count) =
                points.filter_map(value).fold((0.0, 0.0), |(s, n), x| (s + x, n + 1.0));
            // Far back in a long run, a span may fall between the points that are kept.
            if count > 0.0 { Some(sum / count) } else { track.history().at(to).and_then(value) }
        };
        let msd = mean(end, |point| Some(point.msd)).unwrap_or_default();
        let spans_back = (1..=SPANS_COMPARED).filter(|back| end >= since + (back + 1) * span);
        let earlier =
            spans_back.filter_map(|back| mean(end - back * span, |point| Some(point.msd)));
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

/// The MSD over the latest quarter of the time since the last change, and over the quarter before.
struct Quarters {
    fall: f64,
    /// The deviation of the points in the latest quarter.
    scatter: f64,
}

impl Quarters {
    /// None until both can be told. Recorded data is taken in whole passes, as its error rises and
    /// falls within each, and that is no scatter.
    fn of(timeline: &Timeline) -> Option<Self> {
        let fit = timeline.settings().signal.autoregression().ok().flatten();
        let unit = fit.as_ref().map_or(SPAN, |fit| fit.rows as u64);
        let (end, elapsed) = (timeline.cursor(), timeline.cursor() - last_change(timeline));
        let span = (elapsed / 4 / unit).max(1) * unit;
        if elapsed < 2 * span {
            return None;
        }
        let mean = |to: u64, value: &dyn Fn(f64) -> f64| {
            let points = timeline.main().history().points(to + 1 - span..=to);
            let (sum, count) = points.fold((0.0, 0.0), |(s, n), it| (s + value(it.msd), n + 1.0));
            sum / count
        };
        let latest = mean(end, &|msd| msd);
        let variance = mean(end, &|msd| (msd - latest) * (msd - latest));
        let scatter = if fit.is_some() { 0.0 } else { variance.sqrt() };
        Some(Self { fall: mean(end - span, &|msd| msd) - latest, scatter })
    }
}

/// How far the MSD has fallen from one quarter of the time since the last change to the next, once
/// that can be told. It sees learning too slow for [`Levels::fall`].
pub fn slow_fall(timeline: &Timeline) -> Option<f64> {
    Quarters::of(timeline).map(|quarters| quarters.fall)
}

/// Whether the error is lower than at the last change, and still falling by more than it jitters.
/// `None` while it has not fallen and it is too early to say that it will not.
pub fn is_learning(timeline: &Timeline) -> Option<bool> {
    let level = |at| timeline.main().history().at(at).map(|point| point.msd);
    let since = last_change(timeline);
    // A new secret shows only in the iteration after its change.
    let first = level((since + u64::from(since > 0)).min(timeline.cursor()))?;
    let has_fallen = level(timeline.cursor())? < first - LEAST_FALL_DB;
    match Quarters::of(timeline) {
        // A steady fall is 3.5 times the scatter that it causes.
        Some(it) => Some(has_fallen && it.fall > LEAST_FALL_DB.max(2.0 * it.scatter)),
        None => has_fallen.then_some(true),
    }
}

/// The latest iteration, up to the cursor, at which settings or the secret changed.
pub fn last_change(timeline: &Timeline) -> u64 {
    let scenario = timeline.scenario();
    let times = scenario.changes.iter().map(|change| change.at).chain(scenario.signal.change_at);
    times.filter(|&at| at <= timeline.cursor()).max().unwrap_or(0)
}

pub fn reference(timeline: &Timeline) -> Option<&Track> {
    timeline.track(Overlay::REFERENCE)
}

/// Whether the network is further from the secret than a guess of zero, and not recovering.
pub fn is_lost(timeline: &Timeline) -> bool {
    let levels = Levels::of(timeline, timeline.main());
    let since = timeline.cursor().saturating_sub(4 * SPAN).max(last_change(timeline));
    let until = timeline.cursor().saturating_sub(SPAN).max(since);
    let mut points = timeline.main().history().points(since..=until);
    // A slow learner is above the line after a new secret too, but is then at its lowest.
    // With a long secret, a lost network hardly jitters, so far above the line any dip counts.
    let dip = if levels.msd > levels.baseline + BEYOND_A_NEW_SECRET_DB { 0.0 } else { 0.5 };
    let has_been_lower = points.any(|point| point.msd < levels.msd - dip);
    levels.fall.is_some() && levels.is_worse_than_nothing() && has_been_lower && !recovers(timeline)
}

/// Whether the error has come well down over a long stretch, however it jitters.
fn recovers(timeline: &Timeline) -> bool {
    let (history, end) = (timeline.main().history(), timeline.cursor());
    let start = end.saturating_sub(8 * SPAN).max(last_change(timeline) + 1);
    let middle = start.midpoint(end);
    let least = history.points(start..=middle).map(|point| point.msd).fold(f64::MAX, f64::min);
    history.points(middle + SPAN / 2..=end).all(|point| point.msd < least)
}
