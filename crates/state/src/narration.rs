//! Plain sentences, computed from the run, on what is happening now.

use twinveil_engine::analysis::message_claim;
use twinveil_engine::eavesdropper::Strategy;
use twinveil_engine::likeness::Likeness;
use twinveil_engine::timeline::Track;
use twinveil_engine::{Scenario, decibels};

use crate::Run;
use crate::outcome::{self, LEARNED_DB, Levels, SPAN};
use crate::text::{self, db};

/// One run's level wanders by less than this.
const CLEAR_GAP_DB: f64 = 2.0;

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
    let levels = Levels::of(&run.timeline, timeline.main());
    format!("{sentence}{}{}.", network_clause(run, &levels), eavesdropper_clause(settings, &levels))
}

fn network_clause(run: &Run, levels: &Levels) -> String {
    let settings = run.timeline.settings();
    let goal = match (&settings.signal.measurements, &settings.signal.picture) {
        (Some(_), _) => "the pooled least-squares model of your data",
        (None, Some(_)) => "the picture",
        (None, None) => "the secret",
    };
    let is_falling = |by: f64| outcome::slow_fall(&run.timeline).is_none_or(|fall| fall > by);
    let is_slow = settings.signal.measurements.is_some() || settings.records.clip.is_some();
    if levels.baseline - levels.msd < LEARNED_DB {
        let improving = if is_slow {
            is_falling(0.01)
        } else {
            is_falling(0.1) || levels.fall.is_none_or(|x| x > 0.05)
        };
        let state = if improving { "is learning" } else { "has learned little of" };
        return format!("The network {state} {goal}");
    }
    let is_settled = if is_slow { !is_falling(1.0) } else { levels.is_settled() };
    if !is_settled {
        return format!("The network is closing in on {goal}");
    }
    let (level, comparison) = (db(levels.msd), comparison(run, levels).unwrap_or_default());
    format!("The network has learned {goal} (recent mean {level}){comparison}")
}

/// Against the non-private reference. A win never stands without the power that it took.
fn comparison(run: &Run, levels: &Levels) -> Option<String> {
    let (settings, main) = (run.timeline.settings(), run.timeline.main());
    let records = &settings.records;
    // The price of record noise has a panel of its own.
    if records.clip.is_some() && records.noise + records.pair_noise > 0.0 {
        return None;
    }
    let reference = outcome::reference(&run.timeline).filter(|track| !track.diverged())?;
    let gap = levels.msd - Levels::of(&run.timeline, reference).msd;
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

/// The similarity that one run can show though nothing leaks. A running mean changes slowly, so its
/// chance likeness to the secret never averages out.
fn within_chance(settings: &Scenario) -> f64 {
    let draws = if settings.eavesdropper.strategy == Strategy::Average { 1 } else { SPAN };
    (2.5 / (settings.signal.length as f64 * draws as f64).sqrt()).min(0.6)
}

/// Whether Eve reads each message with every secret that its receiver needs, and no noise is left.
fn reads_as_a_neighbour(settings: &Scenario) -> bool {
    let (eve, profile) = (&settings.eavesdropper, settings.profile());
    eve.strategy == Strategy::Read
        && !profile.has_own_noise()
        && (!settings.is_masked() || (settings.mask.shared && eve.knows_mask))
        && (!profile.keyed || eve.knows_key)
}

fn eavesdropper_clause(settings: &Scenario, levels: &Levels) -> String {
    let Some([msd, similarity]) = levels.eavesdropper else {
        return ", and nobody is listening".to_owned();
    };
    if !settings.profile().cooperates {
        return ", and sends nothing for Eve to hear".to_owned();
    }
    let likeness = Likeness::of(similarity);
    let words = likeness.words();
    let finding = match likeness {
        Likeness::Secret if msd > levels.msd + 10.0 => ["but Eve sees ", words, ", less sharply"],
        Likeness::Secret => ["and Eve sees ", words, " just as well"],
        // Her similarity may be low only because the network itself knows little.
        _ if reads_as_a_neighbour(settings) => ["and Eve gets all that the neighbour gets", "", ""],
        Likeness::Static if msd <= levels.baseline + 1.0 => ["while Eve learns nothing", "", ""],
        Likeness::Static => ["while Eve sees ", words, ""],
        _ if similarity < within_chance(settings) => {
            ["while Eve does no better than a guess", "", ""]
        }
        Likeness::Trace => ["while Eve sees ", words, ""],
        _ => ["but Eve sees ", words, ""],
    };
    format!(", {} (recent mean similarity {})", finding.concat(), text::fixed(similarity, 2))
}

/// ε for the present settings, as if they had held for the whole run.
pub fn budget_sentence(run: &Run) -> String {
    let messages = run.timeline.cursor().max(1);
    match message_claim(run.timeline.settings(), messages) {
        Err(reason) => reason.to_string(),
        Ok(budget) => format!(
            "At these settings ε = {} per message and {} over {} messages, with δ = {}. That covers \
             the masked messages only, against someone without the seed.",
            text::short(budget.per_message),
            text::short(budget.over_run),
            text::count(messages),
            text::short(budget.delta),
        ),
    }
}
