//! The page's logic, driven as its controls drive it.

mod bad_input;
mod film;
mod insiders;
mod links;
mod mechanisms;
mod narration;
mod opening;
mod presets;
mod privacy;
mod secret;
mod town;
mod undo;
mod verdict;

use twinveil_engine::{Experiment, Overlay};
use twinveil_state::State;
use twinveil_state::outcome::Levels;

fn opened(json: &str) -> State {
    let mut state = State::default();
    assert!(state.restart_with(Experiment::from_json(json).expect("a valid scenario")));
    state
}

/// Plays on for some iterations, or until the run diverges.
fn play(state: &mut State, iterations: u64) {
    while state.run.timeline.catch_up() {}
    (0..iterations).for_each(|_| _ = state.run.timeline.advance());
}

/// A curve's recent mean, in dB.
fn level(state: &State, curve: Overlay) -> f64 {
    let timeline = &state.run.timeline;
    Levels::of(timeline, timeline.track(curve).expect("the curve is drawn")).msd
}
