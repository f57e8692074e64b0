//! One plain sentence, computed from the run, on what is happening now.

use twinveil_engine::Scenario;

use super::outcome::{self, Levels};
use crate::app::{self, Run};
use crate::browser::dom::{self, ElementExt};
use crate::text::{self, db};

/// A sentence needs longer on the screen than a number.
const INTERVAL_MS: f64 = 1500.0;
/// A network this many dB below knowing nothing has 90 % of the secret's energy.
const LEARNED_DB: f64 = 10.0;

pub fn mount() {
    let (element, mut written_at) = (dom::find("#sentence"), 0.0);
    app::add_panel(move |state, frame| {
        let due = frame.changed || !state.run.playing || frame.now - written_at >= INTERVAL_MS;
        if frame.retell && due {
            written_at = frame.now;
            element.set_text(&sentence(&state.run));
        }
    });
}

fn sentence(run: &Run) -> String {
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
    let levels = Levels::of(run, timeline.main());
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
        let slow = levels.fall.is_none_or(|fall| fall > 0.05);
        let state = if slow { "is learning" } else { "has learned little of" };
        return format!("The network {state} {goal} ({level})");
    }
    if !levels.is_settled() {
        return format!("The network is close to {goal} ({level})");
    }
    let reference = outcome::reference(run).filter(|track| !track.diverged());
    let comparison = match reference.map(|track| levels.msd - Levels::of(run, track).msd) {
        Some(gap) if gap > 1.5 => {
            format!(", {} dB worse than without privacy", text::fixed(gap, 0))
        }
        Some(gap) if gap < -1.5 && settings.profile().keyed => {
            ", better than plain DLMS because it transmits with more power".to_owned()
        }
        Some(gap) if gap < -1.5 => ", better than plain DLMS".to_owned(),
        Some(_) if settings.is_masked() || settings.profile().keyed => {
            ", as well as without privacy".to_owned()
        }
        _ => String::new(),
    };
    format!("The network has learned {goal} ({level}){comparison}")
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
    } else if similarity < 0.9 {
        "but Eve makes out part of it"
    } else if msd > levels.msd + 10.0 {
        "but Eve sees its shape"
    } else {
        "and Eve knows it just as well"
    };
    format!(", {finding} (similarity {})", text::fixed(similarity, 2))
}
