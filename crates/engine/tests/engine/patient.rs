//! The insider who pools her guesses at a planted picture, and the picture's ε.

use serde_json::json;
use twinveil_engine::analysis::{gaussian_epsilon, record_budget};
use twinveil_engine::timeline::Timeline;
use twinveil_engine::{Experiment, Simulation};

use crate::insider::watched;
use crate::support::{assert_near, changed_at, edited, go_to};

fn planted() -> Experiment {
    edited(
        &watched().into(),
        json!({
            "signal.length": 256, "insider.picture": "star", "algorithm.step_size": 0.1,
            "records.clip": 1, "records.noise": 0.3, "iterations": 300, "runs": 2,
        }),
    )
}

#[test]
fn pooling_brings_back_the_picture_that_each_guess_misses() {
    let insider = planted().run_all().unwrap().summary().insider.unwrap();
    assert!(insider.recovery < Some(0.25) && insider.patient_recovery > Some(0.85), "{insider:?}");
    let unplanted = edited(&planted(), json!({"insider.picture": null, "iterations": 9}));
    assert_eq!(unplanted.run_all().unwrap().summary().insider.unwrap().patient_recovery, None);
}

#[test]
fn she_starts_again_only_for_another_picture_target_or_coalition() {
    for (values, guesses) in [
        (json!({"insider.picture": "heart"}), 4),
        (json!({"insider.target": 6}), 4),
        (json!({"insider.nodes": [1, 6]}), 4),
        (json!({"records.noise": 0.5, "insider.nodes": [1, 1]}), 10),
        // She hears nothing more, and a guess of zero does not count.
        (json!({"network.cut": [[0, 1]]}), 6),
    ] {
        let mut simulation = Simulation::of(&changed_at(&planted(), 6, values.clone()), 0).unwrap();
        (0..10).for_each(|_| assert!(!simulation.step().diverged()));
        assert_eq!(simulation.insider().unwrap().patient.unwrap().guesses, guesses, "{values}");
    }
}

#[test]
fn her_pool_survives_a_rewind() {
    let mut timeline =
        Timeline::of(changed_at(&planted(), 200, json!({"insider.picture": "lock"}))).unwrap();
    let mut pool_at = |iteration| {
        go_to(&mut timeline, iteration);
        let patient = timeline.main().simulation().insider().unwrap().patient.unwrap();
        let kept = timeline.main().history().insider_scores(iteration).patient_recovery;
        assert_eq!(kept, Some(patient.cosine.abs()));
        (patient.guesses, patient.pooled.to_vec())
    };
    let [early, late, _, late_again, early_again] = [170, 350, 400, 350, 170].map(&mut pool_at);
    assert_eq!((early.0, late.0), (170, 150));
    assert_eq!((early, late), (early_again, late_again));
}

#[test]
fn a_picture_has_the_epsilon_of_all_its_uses_wherever_and_whenever_they_were() {
    let promise = |experiment: &Experiment| {
        let scenario = experiment.scenario();
        let picture = record_budget(scenario, 300).unwrap().of_picture(scenario, 300)?;
        Some((picture.uses, picture.guarantee.epsilon()))
    };
    let of_uses = |uses: f64| gaussian_epsilon(2.0 / 0.3 * uses.sqrt(), 1e-5);
    assert_near(of_uses(300.0), 7158.0, 0.5);
    for (values, uses) in [
        (json!({}), 300),
        (json!({"insider.target": 6}), 300),
        (json!({"insider.picture": null}), 100),
        (json!({"insider.picture": "heart"}), 200),
    ] {
        let (counted, epsilon) = promise(&changed_at(&planted(), 100, values)).unwrap();
        assert_eq!(counted, uses);
        assert_near(epsilon, of_uses(uses as f64), 1e-6);
    }
    let defects = json!({"insider.nodes": [0], "insider.target": 6});
    assert_eq!(promise(&changed_at(&planted(), 100, defects)), None);
}
