//! Plain sentences, computed from the run, on what is happening now.

use twinveil_engine::analysis::budget;
use twinveil_engine::eavesdropper::Strategy;
use twinveil_engine::timeline::Track;
use twinveil_engine::{Scenario, decibels};

use crate::Run;
use crate::outcome::{self, LEARNED_DB, Levels};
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
    let (level, gained) = (db(levels.msd), levels.baseline - levels.msd);
    if gained < LEARNED_DB {
        let improving = levels.fall.is_none_or(|fall| fall > 0.05);
        let state = if improving { "is learning" } else { "has learned little of" };
        return format!("The network {state} {goal}");
    }
    if !levels.is_settled() {
        return format!("The network is closing in on {goal}");
    }
    format!(
        "The network has learned {goal} ({level}){}",
        comparison(run, levels).unwrap_or_default()
    )
}

/// Against the non-private reference. A win never stands without the power that it took.
fn comparison(run: &Run, levels: &Levels) -> Option<String> {
    let (settings, main) = (run.timeline.settings(), run.timeline.main());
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

/// A running mean changes slowly, so its chance likeness to the secret never averages out.
fn within_chance(settings: &Scenario) -> f64 {
    let averages = settings.eavesdropper.strategy == Strategy::Average;
    if averages { (2.5 / (settings.signal.length as f64).sqrt()).min(0.6) } else { 0.0 }
}

fn eavesdropper_clause(settings: &Scenario, levels: &Levels) -> String {
    let Some([msd, similarity]) = levels.eavesdropper else {
        return ", and nobody is listening".to_owned();
    };
    let finding = if !settings.profile().cooperates {
        return ", and sends nothing for Eve to hear".to_owned();
    } else if similarity < 0.35 {
        if msd > levels.baseline + 1.0 {
            "while Eve sees static"
        } else {
            "while Eve learns nothing"
        }
    } else if similarity < within_chance(settings) {
        "while Eve does no better than a guess"
    } else if similarity < 0.9 {
        "but Eve makes out part of it"
    } else if msd > levels.msd + 10.0 {
        "but Eve sees its shape"
    } else {
        "and Eve knows it just as well"
    };
    format!(", {finding} (similarity {})", text::fixed(similarity, 2))
}

/// ε for the present settings, as if they had held for the whole run.
pub fn budget_sentence(run: &Run) -> String {
    let messages = run.timeline.cursor().max(1);
    match budget(run.timeline.settings(), messages) {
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
