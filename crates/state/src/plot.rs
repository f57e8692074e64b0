//! The words on the plot, which must agree with the panels beside it.

use twinveil_engine::likeness::Likeness;

use crate::outcome::{LEARNED_DB, Levels};
use crate::{Run, State, opening};

pub fn subject(state: &State) -> &'static str {
    match state.experiment().map() {
        Some(_) if opening::hides_extras(state) => "Why cooperate? The map's error",
        Some(_) => "The map's error",
        None => "Distance from the secret",
    }
}

/// What Eve sees, if her curve alone would say that she has learned nothing.
///
/// MSD counts a wrong size and speckle in full, while the eye looks past both to the shape.
pub fn what_eves_error_hides(run: &Run) -> Option<&'static str> {
    let levels = Levels::of(&run.timeline, run.timeline.main());
    let [msd, similarity] = levels.eavesdropper?;
    let remark = match Likeness::of(similarity) {
        Likeness::Secret => "yet she sees the shape",
        Likeness::Much => "yet she sees much of it",
        _ => return None,
    };
    // While the network knows little itself, her curve is no higher than it should be.
    (msd > levels.baseline - LEARNED_DB && levels.msd < levels.baseline - LEARNED_DB)
        .then_some(remark)
}
