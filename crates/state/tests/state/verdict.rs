use twinveil_state::narration::sentence;
use twinveil_state::verdict::{most_urgent, take_back, use_working_settings};
use twinveil_state::{State, Tone};

use crate::{opened, play};

#[test]
fn a_healthy_run_needs_no_notice() {
    let mut state = State::default();
    play(&mut state, 500);
    assert_eq!(most_urgent(&state), None);
    assert!(sentence(&state.run).starts_with("The network has learned the secret"));
}

#[test]
fn a_step_that_is_too_large_is_named_and_can_be_taken_back() {
    let mut state = State::default();
    play(&mut state, 100);
    state.set("algorithm.step_size", 15.into());
    play(&mut state, 500);
    let notice = most_urgent(&state).unwrap();
    assert!(notice.tone == Tone::Failure && notice.text.contains("step size of 15 is too large"));
    take_back(&mut state);
    play(&mut state, 300);
    assert_eq!((most_urgent(&state), state.settings().algorithm.step_size), (None, 0.5));
}

#[test]
fn a_lost_run_blames_the_mask_that_nobody_subtracts_and_stops() {
    let mut state = opened(
        r#"{"iterations": 300, "algorithm": {"kind": "dlms", "step_size": 0.05}, "mask": {"shared": false}}"#,
    );
    state.run.speed = 100_000;
    (1..10).for_each(|frame| _ = state.advance(f64::from(frame) * 16.0, &|| 0.0));
    assert_eq!((state.run.playing, state.run.timeline.cursor()), (false, 300));
    assert!(most_urgent(&state).unwrap().text.contains("cannot subtract"));
    use_working_settings(&mut state);
    assert!(state.settings().mask.shared && state.run.playing);
}
