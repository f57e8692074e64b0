use serde_json::Value;
use twinveil_engine::{Experiment, Overlay};
use twinveil_state::opening::{self, Listener};
use twinveil_state::outcome::Levels;
use twinveil_state::verdict::most_urgent;
use twinveil_state::{State, plot};

use crate::{level, opened, play};

fn at(address: &str) -> State {
    let mut state = State::default();
    opening::open_address(&mut state, address);
    state
}

fn eve(state: &State) -> [f64; 2] {
    Levels::of(&state.run.timeline, state.run.timeline.main()).eavesdropper.expect("Eve listens")
}

/// One of the two stories, once it has settled, and then after one change.
fn after(listener: Listener, path: &str, value: Value) -> State {
    let mut state = at("");
    opening::choose(&mut state, listener);
    play(&mut state, 500);
    assert!(state.set(path, value));
    play(&mut state, 400);
    assert_eq!(most_urgent(&state), None, "{listener:?}, {path}");
    state
}

#[test]
fn a_bare_address_shows_a_picture_within_two_seconds_while_eve_sees_static() {
    let mut state = at("");
    assert!(opening::is_simple(&state) && !state.can_undo() && state.notice.is_none());
    assert!(state.settings().signal.picture.is_some() && state.settings().profile().keyed);
    let iterations = 2 * u64::from(state.run.speed);
    play(&mut state, iterations);
    let reading = state.run.timeline.main().simulation().reading();
    assert!(reading.msd < reading.baseline / 10.0 && eve(&state)[1] < 0.1);
}

#[test]
fn any_option_opens_the_twenty_numbers_on_the_full_stage() {
    for address in ["#view=explore", "#theme=dark", "#embed=1", "#paused", "#scenario=%7B%7D"] {
        let state = at(address);
        assert!(*state.experiment() == Experiment::default() && !state.simple, "{address}");
    }
}

#[test]
fn the_address_keeps_the_simple_stage_the_town_and_the_speed() {
    let mut state = at("");
    opening::choose(&mut state, Listener::Neighbour);
    play(&mut state, 10);
    state.set("algorithm.key", "oracle".into());
    state.run.speed = 1000;
    let again = at(&state.fragment(&state.options).0);
    assert_eq!(again.run.timeline.script(), state.run.timeline.script());
    assert!(again.experiment().map().is_some() && again.simple && again.run.speed == 1000);
}

#[test]
fn the_simple_stage_outlasts_a_visit_to_the_paper_but_not_a_link_to_another_run() {
    let mut state = at("");
    for address in ["#view=paper", "#view=explore"] {
        opening::open_address(&mut state, address);
    }
    assert!(opening::is_simple(&state) && state.settings().signal.picture.is_some());
    opening::open_address(&mut state, "#scenario=%7B%7D");
    assert!(!opening::is_simple(&state));
}

#[test]
fn in_both_stories_each_of_the_three_controls_makes_a_clear_difference() {
    for listener in [Listener::Outsider, Listener::Neighbour] {
        let with = |path, value: Value| after(listener, path, value);
        let usual = with("algorithm.key", "v2".into());
        let gap =
            |path, value| level(&with(path, value), Overlay::MAIN) - level(&usual, Overlay::MAIN);
        assert!(gap("algorithm.key", "oracle".into()) < -3.0, "{listener:?}");
        assert!(gap("algorithm.step_size", 0.1.into()).abs() > 3.0, "{listener:?}");
        if listener == Listener::Outsider {
            assert!(gap("algorithm.key", "v1".into()) > 10.0);
        } else {
            // With no data shared, both versions rebuild the key alike. What she hears differs.
            let route = |state: &State| state.run.timeline.main().simulation().insider()?.route;
            assert_ne!(route(&with("algorithm.key", "v1".into())), route(&usual));
        }
        let unmasked = with("mask.enabled", false.into());
        assert!(eve(&usual)[1] < 0.35 && eve(&unmasked)[1] > 0.9, "{listener:?}");
    }
}

#[test]
fn the_stakes_follow_the_run() {
    let mut state = at("");
    assert_eq!(opening::stakes(&state).0, "16 sensors team up to learn a secret picture.");
    opening::choose(&mut state, Listener::Neighbour);
    assert_eq!(Listener::of(&state), Listener::Neighbour);
    assert!(opening::stakes(&state).1.contains("where you are"));
    opening::use_numbers(&mut state);
    assert!(*state.experiment() == Experiment::default());
    assert!(opening::stakes(&state).0.ends_with("list of numbers."));
}

#[test]
fn the_plot_never_says_that_eve_knows_nothing_while_she_sees_the_picture() {
    let heart = r#"{"signal": {"picture": "heart"}, "mask": {"std": 1000}}"#;
    let mut state = opened(heart);
    play(&mut state, 300);
    assert_eq!(plot::what_eves_error_hides(&state.run), None);

    state.set("eavesdropper.strategy", "average".into());
    play(&mut state, 600);
    let Levels { baseline, .. } = Levels::of(&state.run.timeline, state.run.timeline.main());
    assert!((eve(&state)[0] - baseline).abs() < 3.0 && eve(&state)[1] > 0.6);
    assert!(plot::what_eves_error_hides(&state.run).is_some());
}
