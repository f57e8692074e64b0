use twinveil_state::{Fit, State, Tone, View};

use crate::{opened, play};

#[test]
fn a_link_replays_the_run_to_its_last_change_with_its_overlays() {
    let mut state = State::default();
    state.open_link("#scenario=%7B%22seed%22:3%7D&compare=oracle&theme=dark");
    play(&mut state, 25);
    state.set("algorithm.key", "v1".into());
    let (fragment, fit) = state.fragment(&state.options);

    let mut other = State::default();
    assert!(other.open_link(&format!("#{fragment}")) && fit == Fit::Whole);
    for state in [&mut state, &mut other] {
        play(state, 10);
    }
    let reading = |state: &State| state.run.timeline.main().simulation().reading();
    assert_eq!(reading(&other), reading(&state));
    assert_eq!(other.run.overlays().iter().map(|curve| curve.id()).collect::<Vec<_>>(), ["oracle"]);
    assert_eq!(other.options.get("theme"), Some("dark"));
}

#[test]
fn a_damaged_link_keeps_the_running_scenario() {
    let mut state = opened(r#"{"seed": 7}"#);
    state.open_link("#scenario=%7B%22sead%22:1%7D");
    let notice = state.notice.clone().unwrap();
    assert!(notice.tone == Tone::Error && notice.text.contains("did you mean \"seed\""));
    assert_eq!(state.settings().seed, 7);
}

#[test]
fn only_the_theme_and_presenting_outlast_a_move_to_another_view() {
    let mut state = State::default();
    state.open_link("#theme=dark&present&embed=1&panels=plot&speed=10&paused");
    assert!(!state.run.playing && state.run.speed == 10 && !state.layout.shows_panel("tap"));
    state.open_link("#view=paper");
    assert_eq!(state.view, View::Paper);
    assert_eq!(state.fragment(&state.options).0, "view=paper&theme=dark&present=1");
}

#[test]
fn a_link_passes_options_to_a_panel_and_keeps_them() {
    let mut state = State::default();
    state.open_link("#panels=plane&plane.stage=key");
    assert_eq!(state.layout.option("plane", "stage"), Some("key"));
    state.layout.options.set("plane.stage", Some("mask"));
    assert!(state.fragment(&state.options).0.ends_with("&panels=plane&plane.stage=mask"));
}
