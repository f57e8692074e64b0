//! Goes between numbers, a picture and a town's map as the secret, on settings that still learn.

use serde_json::Value;
use twinveil_engine::Experiment;
use twinveil_engine::signal::picture::SIDE;

use crate::run::USUAL_SPEED;
use crate::{Notice, State, records, tuning};

pub const MAP_SIDE: &str = "signal.map.side";
pub(crate) const USUAL_SIDE: usize = 4;
/// A finer map takes thousands of iterations.
const FINE_MAP_SPEED: u32 = 240;

/// As [`State::set`], for a control that may also be the one that makes or unmakes a town.
pub fn set_parameter(state: &mut State, path: &str, value: Value) -> bool {
    if path != MAP_SIDE {
        return state.set(path, value);
    }
    let mut wanted = state.experiment().clone();
    match wanted.set(path, &value) {
        Ok(()) if wanted == *state.experiment() => state.report(Ok(())),
        Ok(()) => start(state, wanted),
        refused => state.report(refused),
    }
}

/// Leaves the town, or makes one of the present network.
pub fn switch_town(state: &mut State) {
    let side = if state.settings().signal.picture.is_some() { SIDE } else { USUAL_SIDE };
    let side = state.experiment().map().is_none().then_some(side);
    set_parameter(state, MAP_SIDE, side.into());
}

/// Starts with another kind of secret. If something cannot go with the map, the refusal offers
/// what was asked for, without whichever of the two was there before.
pub(crate) fn start(state: &mut State, wanted: Experiment) -> bool {
    let before = state.experiment().clone();
    let suited = tuning::suited(&before, wanted);
    // A side out of range is no conflict, and has a refusal of its own.
    let is_possible = suited.map().is_some_and(|map| (2..=SIDE).contains(&map.side()));
    let Some(conflict) = suited.map_conflict().filter(|_| is_possible) else {
        return adopt(state, suited);
    };
    state.report(suited.validate());
    let mut other = suited;
    let label = if other.map() == before.map() {
        other.set(MAP_SIDE, &Value::Null).ok();
        "Leave the town"
    } else if conflict.path() == "signal.picture" {
        other.scenario_mut().signal.picture = None;
        "Remove the picture"
    } else {
        while let Some(conflict) = other.map_conflict() {
            conflict.resolve(&mut other);
        }
        conflict.way_out()
    };
    state.offer_way_out(label, tuning::suited(&before, other));
    false
}

/// Starts what the latest refusal offered instead.
pub fn take_way_out(state: &mut State) {
    if state.way_out.take().is_some_and(|experiment| adopt(state, experiment)) {
        state
            .notice
            .get_or_insert(Notice::undoable("The run has started again, with that change."));
    }
}

fn adopt(state: &mut State, experiment: Experiment) -> bool {
    let [was_fine, is_fine] = [state.experiment(), &experiment].map(tuning::has_fine_map);
    if !state.replace(experiment) {
        return false;
    }
    let run = &mut state.run;
    run.playing = true;
    if is_fine {
        run.speed = run.speed.max(FINE_MAP_SPEED);
    } else if was_fine && run.speed == FINE_MAP_SPEED {
        run.speed = USUAL_SPEED;
    }
    records::keep_learning(state);
    true
}
