//! Plain sentences, computed from the run, on what is happening now.

mod eve;
mod mask;
mod town;

pub use mask::budget_sentence;
use twinveil_engine::decibels;
use twinveil_engine::timeline::{Timeline, Track};

use crate::Run;
use crate::outcome::{self, LEARNED_DB, Levels};
use crate::records::Pace;
use crate::text::{self, db};

/// One run's level wanders by less than this.
const CLEAR_GAP_DB: f64 = 2.0;

/// How far the network has got.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Headway {
    /// It is too early to tell.
    Starting,
    /// Record noise outweighs what its steps learn.
    Drowned,
    Stalled,
    Learning,
    /// It has most of the secret, and is still improving or has only just been disturbed.
    Closing,
    Learned,
}

impl Headway {
    fn of(timeline: &Timeline, levels: &Levels) -> Self {
        let settings = timeline.settings();
        if levels.baseline - levels.msd < LEARNED_DB {
            let is_hopeless = Pace::of(timeline.experiment()).is_some_and(|pace| pace.is_hopeless);
            return match outcome::is_learning(timeline) {
                _ if is_hopeless => Self::Drowned,
                Some(true) => Self::Learning,
                Some(false) => Self::Stalled,
                None => Self::Starting,
            };
        }
        let is_slow = settings.signal.measurements.is_some() || settings.records.clip.is_some();
        let has_stopped = || outcome::slow_fall(timeline).is_some_and(|fall| fall <= 1.0);
        let is_settled = if is_slow { has_stopped() } else { levels.is_settled() };
        if is_settled { Self::Learned } else { Self::Closing }
    }
}

pub fn sentence(run: &Run) -> String {
    let (timeline, settings) = (&run.timeline, run.timeline.settings());
    if timeline.is_seeking() {
        let [done, target] = [timeline.main().simulation().iteration(), timeline.cursor()];
        return format!("Replaying: iteration {} of {}…", text::count(done), text::count(target));
    }
    let mut sentence = match run.graph.parts() {
        1 => String::new(),
        parts => format!("The network is disconnected: its {parts} parts learn separately. "),
    };
    if settings.stop_at == Some(timeline.cursor()) {
        sentence += "Stopped as asked. ";
    }
    let levels = Levels::of(timeline, timeline.main());
    let headway = Headway::of(timeline, &levels);
    sentence += &match timeline.experiment().map() {
        Some(_) => town::clause(timeline, headway),
        None => network_clause(timeline, &levels, headway),
    };
    [sentence, delay(timeline, headway), eve::clause(timeline.experiment(), &levels)].concat() + "."
}

fn network_clause(timeline: &Timeline, levels: &Levels, headway: Headway) -> String {
    let signal = &timeline.settings().signal;
    let goal = match (&signal.measurements, &signal.picture) {
        (Some(_), _) => "the pooled least-squares model of your data",
        (None, Some(_)) => "the picture",
        (None, None) => "the secret",
    };
    let verb = match headway {
        Headway::Starting => "has yet to learn",
        Headway::Drowned | Headway::Stalled => "has learned little of",
        Headway::Learning => "is learning",
        Headway::Closing if outcome::is_learning(timeline) == Some(true) => "is closing in on",
        Headway::Closing => "is close to",
        Headway::Learned => {
            let comparison = comparison(timeline, levels).unwrap_or_default();
            let level = db(levels.msd);
            return format!("The network has learned {goal} (recent mean {level}){comparison}");
        }
    };
    format!("The network {verb} {goal}")
}

/// Why a run under a record clip has not got further.
fn delay(timeline: &Timeline, headway: Headway) -> String {
    let is_early = |pace: &Pace| pace.is_long() && timeline.cursor() < pace.iterations;
    match (headway, Pace::of(timeline.experiment()).filter(is_early)) {
        (Headway::Drowned, _) => ", as the record noise outweighs steps this large".to_owned(),
        (Headway::Starting | Headway::Stalled | Headway::Learning, Some(pace)) => {
            let iterations = text::count(pace.iterations);
            format!(" (clipped steps this small need about {iterations} iterations)")
        }
        _ => String::new(),
    }
}

/// Against the non-private reference. A win never stands without the power that it took.
fn comparison(timeline: &Timeline, levels: &Levels) -> Option<String> {
    let (settings, main) = (timeline.settings(), timeline.main());
    // The price of private records has a panel of its own.
    if settings.records.clip.is_some() {
        return None;
    }
    let reference = outcome::reference(timeline).filter(|track| !track.diverged())?;
    let gap = levels.msd - Levels::of(timeline, reference).msd;
    let power = |track: &Track| decibels(track.simulation().traffic().rates().signal_power);
    if gap > CLEAR_GAP_DB {
        Some(format!(", {} dB worse than plain DLMS", text::fixed(gap, 0)))
    } else if gap > -CLEAR_GAP_DB {
        let private = settings.is_masked() || settings.profile().keyed;
        private.then(|| ", as well as without privacy".to_owned())
    } else if settings.profile().keyed {
        let extra = text::fixed(power(main) - power(reference), 0);
        Some(format!(", better than plain DLMS but with {extra} dB more signal power"))
    } else {
        Some(", better than plain DLMS".to_owned())
    }
}
