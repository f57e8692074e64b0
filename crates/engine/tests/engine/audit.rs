//! The audit's limit that holds at every moment, and which rounds it may pool.

use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::json;
use twinveil_engine::analysis::{best_odds, gaussian_ratio, laplace_odds, odds_allowed};
use twinveil_engine::insider::AuditTally;

use crate::insider::watched;
use crate::support::{assert_all_near, assert_near, changed_at, edited};

fn luck(right: u64, trials: u64) -> [f64; 2] {
    AuditTally { trials, right }.range_of_luck()
}

#[test]
fn the_limit_of_robbins_has_its_reference_values() {
    assert_near(luck(13_560, 20_000)[0], 0.664_869, 1e-6);
    assert_near(luck(70, 100)[0], 0.542_754, 1e-6);
    // One right answer in one round leaves 2a ≥ 0.05, and one wrong answer 2 (1 − a) ≥ 0.05.
    assert_all_near(
        &[luck(1, 1), luck(0, 1), luck(0, 0)].concat(),
        &[0.025, 1.0, 0.0, 0.975, 0.0, 1.0],
        1e-8,
    );
    let [low, high] = luck(616, 1000);
    assert!(low < 0.6 && high > 0.616, "61.6 % of 1,000 is luck beside a true 60 %");
}

#[test]
fn watched_throughout_the_limit_seldom_passes_the_truth_while_a_single_look_often_does() {
    let (mut generator, mut passed) = (Xoshiro256PlusPlus::seed_from_u64(1), [0, 0]);
    for _ in 0..100 {
        let (mut tally, mut ever) = (AuditTally::default(), [false; 2]);
        for _ in 0..100 {
            tally.add(AuditTally {
                trials: 20,
                right: (0..20).filter(|_| generator.random_bool(0.68)).count() as u64,
            });
            ever[0] |= tally.range_of_luck()[0] > 0.68;
            ever[1] |= tally.accuracy_lower_limit() > 0.68;
        }
        assert!(tally.anytime_epsilon_bound(1e-5) < tally.epsilon_lower_bound(1e-5));
        passed = [0, 1].map(|limit| passed[limit] + u32::from(ever[limit]));
    }
    assert!(passed[0] <= 5 && passed[1] > 15, "{passed:?}");
}

#[test]
fn rounds_are_pooled_only_under_one_target_and_one_promise() {
    let audit = edited(
        &watched().into(),
        json!({
            "records.clip": 1, "records.noise": 2, "records.pair_noise": 1, "insider.audit": true,
            "iterations": 50, "runs": 2,
        }),
    );
    for (values, trials) in [
        (json!({"insider.target": 6}), 40),
        (json!({"insider.nodes": [1, 6]}), 40),
        (json!({"records.noise": 1}), 40),
        (json!({"records.pair_noise": 0}), 40),
        (json!({"network.cut": [[0, 6]]}), 40),
        (json!({"algorithm.step_size": 0.01, "records.clip": 2}), 100),
        (json!({"insider.audit": false, "records.noise": 9}), 60),
    ] {
        let summary = changed_at(&audit, 30, values.clone()).run_all().unwrap().summary();
        assert_eq!(summary.insider.unwrap().trials, Some(trials), "{values}");
    }
}

#[test]
fn the_odds_at_one_epsilon_depend_on_the_noise() {
    let odds = [best_odds(gaussian_ratio(4.0, 1e-5)), laplace_odds(4.0), odds_allowed(4.0, 1e-5)];
    assert_all_near(&odds, &[0.68, 0.93, 0.98], 0.005);
    assert_all_near(&[odds_allowed(1.0, 0.0), odds_allowed(0.0, 0.2)], &[0.731_059, 0.6], 1e-6);
    assert_eq!([odds_allowed(7158.0, 1e-5), laplace_odds(7158.0)], [1.0; 2]);
}
