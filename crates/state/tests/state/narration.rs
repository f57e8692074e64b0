use twinveil_engine::likeness::Likeness;
use twinveil_state::State;
use twinveil_state::narration::sentence;
use twinveil_state::outcome::Levels;

use crate::{opened, play};

#[test]
fn the_sentence_labels_its_means_and_uses_the_scale_of_words() {
    let mut state = State::default();
    play(&mut state, 500);
    let timeline = &state.run.timeline;
    let [_, similarity] = Levels::of(timeline, timeline.main()).eavesdropper.unwrap();
    let (said, words) = (sentence(&state.run), Likeness::of(similarity).words());
    assert!(said.contains("the secret (recent mean −2"), "{said}");
    assert!(said.contains(&format!("Eve sees {words} (recent mean similarity 0.")), "{said}");
}

/// Series that drift, as temperatures do, so that most of their model is learned very slowly.
fn drifting_data() -> String {
    let mut random = 1u32;
    let mut series = || {
        let (mut level, mut slope) = (0.0, 0.0);
        let values = (0..300).map(|_| {
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            slope = 0.7 * slope + f64::from(random) / f64::from(u32::MAX) - 0.5;
            level = 0.98 * level + slope;
            level
        });
        format!("{:?}", values.collect::<Vec<f64>>())
    };
    format!(
        r#"{{"network": {{"nodes": 4}}, "link_noise_var": 0, "mask": {{"enabled": false}},
            "algorithm": {{"kind": "dlms", "step_size": 0.002}},
            "signal": {{"length": 4, "measurements": [{}]}}}}"#,
        [(); 4].map(|()| series()).join(",")
    )
}

#[test]
fn slow_learning_of_recorded_data_is_called_learning_and_eve_has_what_the_neighbour_has() {
    let mut state = opened(&drifting_data());
    for _ in 0..40 {
        play(&mut state, 70);
        let said = sentence(&state.run);
        assert!(said.starts_with("The network is learning"), "{said}");
        assert!(said.contains("Eve gets all that the neighbour gets"), "{said}");
    }
}

#[test]
fn a_run_that_has_stalled_has_learned_little() {
    let mut state = opened(r#"{"algorithm": {"step_size": 1e-9}}"#);
    state.set("link_noise_var", 0.into());
    play(&mut state, 400);
    assert!(sentence(&state.run).contains("has learned little"));
}
