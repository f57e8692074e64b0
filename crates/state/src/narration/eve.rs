//! What the eavesdropper is learning.

use twinveil_engine::eavesdropper::Strategy;
use twinveil_engine::likeness::Likeness;
use twinveil_engine::{Experiment, Scenario};

use crate::outcome::{Levels, SPAN};
use crate::text;

/// The end of the sentence about the network, with its comma.
pub(super) fn clause(experiment: &Experiment, levels: &Levels) -> String {
    let (settings, in_town) = (experiment.scenario(), experiment.map().is_some());
    let (msd, similarity) = match levels.eavesdropper {
        None if in_town || !settings.insider.nodes.is_empty() => return String::new(),
        None if !settings.taps().is_empty() => return String::new(),
        None => return ", and nobody is listening".to_owned(),
        Some(_) if in_town && !settings.profile().cooperates => return String::new(),
        Some(_) if !settings.profile().cooperates => {
            return ", and sends nothing for Eve to hear".to_owned();
        }
        Some(eve) => eve.into(),
    };
    let likeness = Likeness::of(similarity);
    let words = match likeness {
        Likeness::Secret if in_town => "the map",
        Likeness::Static | Likeness::Trace if in_town => "a wrong map",
        _ => likeness.words(),
    };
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
    if in_town {
        return format!(", {}", finding.concat());
    }
    format!(", {} (recent mean similarity {})", finding.concat(), text::fixed(similarity, 2))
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
