//! Into and out of the town.

use serde_json::Value;
use twinveil_engine::signal::picture::Picture;
use twinveil_engine::{Experiment, Overlay};
use twinveil_state::outcome::Levels;
use twinveil_state::pictures::{self, Role};
use twinveil_state::secret::{self, MAP_SIDE};
use twinveil_state::{State, Tone, records, verdict};

use crate::{level, opened, play};

const TOWN: &str = r#"{"signal": {"map": {"side": 4}}, "insider": {"nodes": [1], "target": 0}}"#;

fn side(state: &State) -> Option<usize> {
    state.experiment().map().map(|map| map.side())
}

/// How far below knowing nothing the run ends, in dB.
fn learned(state: &mut State) -> f64 {
    let iterations = state.settings().iterations;
    play(state, iterations);
    let levels = Levels::of(&state.run.timeline, state.run.timeline.main());
    levels.baseline - levels.msd
}

fn way_out(state: &State) -> &'static str {
    let notice = state.notice.as_ref().expect("a refusal");
    assert!(notice.tone == Tone::Error && notice.text.contains("map"), "{}", notice.text);
    notice.offers.iter().find(|(action, _)| *action == "way-out").expect("a way out").1
}

#[test]
fn the_network_learns_a_map_of_any_detail() {
    for kind in ["double-private", "dlms", "sealed"] {
        for wanted in [2, 4, 6, 9, 16] {
            let mut state = State::default();
            state.set("algorithm.kind", kind.into());
            assert!(secret::set_parameter(&mut state, MAP_SIDE, wanted.into()));
            let learned = learned(&mut state);
            assert!(learned > 15.0, "{kind}, side {wanted}: {learned} dB");
        }
    }
}

#[test]
fn leaving_the_town_brings_back_the_settings_for_numbers_and_undo_the_town() {
    let mut state = State::default();
    secret::switch_town(&mut state);
    let town = state.experiment().clone();
    secret::switch_town(&mut state);
    assert_eq!(*state.experiment(), Experiment::default());
    state.undo();
    assert_eq!((state.experiment(), side(&state)), (&town, Some(4)));
}

#[test]
fn record_noise_comes_into_the_town_on_settings_that_learn() {
    let mut state = opened(r#"{"insider": {"nodes": [1], "target": 0}}"#);
    records::protect(&mut state);
    secret::switch_town(&mut state);
    assert!(state.settings().records.noise > 0.0 && learned(&mut state) > 15.0);
}

#[test]
fn a_map_that_a_picture_does_not_fit_is_refused_with_a_way_out() {
    let mut state = opened(r#"{"signal": {"picture": "heart"}}"#);
    let before = state.experiment().clone();
    assert!(!secret::set_parameter(&mut state, MAP_SIDE, 4.into()));
    assert!(way_out(&state).contains("picture") && *state.experiment() == before);
    secret::take_way_out(&mut state);
    assert!(side(&state) == Some(4) && learned(&mut state) > 15.0);
}

#[test]
fn a_picture_cannot_be_planted_in_a_town_but_the_town_can_be_left() {
    let mut state = opened(TOWN);
    pictures::set(&mut state, Role::Record, Picture::parse("smile"));
    assert_eq!((way_out(&state), side(&state)), ("Leave the town", Some(4)));
    secret::take_way_out(&mut state);
    assert!(side(&state).is_none() && state.settings().insider.picture.is_some());
}

#[test]
fn a_link_whose_map_is_in_the_way_can_be_opened_without_it() {
    let mut state = State::default();
    state.open_link(r#"#scenario={"signal":{"picture":"heart","map":{"side":4}}}"#);
    assert_eq!(way_out(&state), "Open it without the town");
    secret::take_way_out(&mut state);
    assert!(side(&state).is_none() && state.settings().signal.picture.is_some());
}

#[test]
fn a_side_out_of_range_is_refused_and_changes_nothing() {
    let mut state = opened(TOWN);
    let before = state.experiment().clone();
    for wrong in [0.into(), 1.into(), 17.into(), u64::MAX.into(), Value::from("big")] {
        assert!(!secret::set_parameter(&mut state, MAP_SIDE, wrong));
        assert!(state.notice.as_ref().is_some_and(|notice| notice.text.contains(MAP_SIDE)));
        assert_eq!(*state.experiment(), before);
    }
}

#[test]
fn a_picture_in_a_town_is_what_the_walkers_map() {
    let mut state = opened(TOWN);
    pictures::set(&mut state, Role::Secret, Picture::parse("heart"));
    assert!(side(&state) == Some(16) && learned(&mut state) > 15.0);
    pictures::set(&mut state, Role::Secret, None);
    assert_eq!(side(&state), Some(4));
}

#[test]
fn working_settings_keep_the_town_and_learn_it() {
    let mut state = opened(TOWN);
    state.set("algorithm.step_size", 20.into());
    verdict::use_working_settings(&mut state);
    assert!(side(&state) == Some(4) && learned(&mut state) > 25.0);
}

#[test]
fn going_alone_is_drawn_while_there_is_a_price_and_stays_out_of_links() {
    let is_drawn = |state: &State| state.run.timeline.track(Overlay::ALONE).is_some();
    let mut state = State::default();
    assert!(!is_drawn(&state));
    secret::switch_town(&mut state);
    play(&mut state, 800);
    assert!(level(&state, Overlay::ALONE) > level(&state, Overlay::REFERENCE) + 20.0);
    assert!(!state.fragment(&state.options).0.contains("compare"));
    secret::switch_town(&mut state);
    assert!(!is_drawn(&state));
    state.set("records.clip", 1.into());
    assert!(is_drawn(&state));

    state.open_link("#scenario=%7B%7D&compare=alone");
    assert!(is_drawn(&state) && state.fragment(&state.options).0.ends_with("&compare=alone"));
}
