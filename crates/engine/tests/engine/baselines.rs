//! Steady states, against an independent implementation with other random numbers.

use serde_json::json;
use twinveil_engine::Scenario;

use crate::plain;
use crate::support::{after, assert_all_near, assert_near, level, scenario, summary, with};

fn baseline(kind: &str) -> Scenario {
    scenario! {
        "algorithm": {"kind": kind, "step_size": 0.01}, "mask.enabled": false,
        "link_noise_var": 0, "iterations": 2000, "runs": 6,
    }
}

#[test]
fn each_comparison_algorithm_settles_at_its_expected_level() {
    for (kind, db) in [
        ("no-cooperation", -22.4),
        ("dlms", -34.25),
        ("pr-dlms", -34.5),
        ("robust-pr-dlms", -34.5),
        ("pp-dlms", -33.0),
        ("homomorphic", -9.0),
    ] {
        assert_near(level(&baseline(kind)), db, 1.0);
    }
}

#[test]
fn each_key_settles_at_its_expected_level() {
    for (key, db) in [("oracle", -24.52), ("v1", -11.01), ("v2", -24.11)] {
        assert_near(level(&scenario! {"algorithm.key": key, "runs": 16}), db, 1.0);
    }
}

#[test]
fn at_the_papers_noise_version_1_diverges_and_version_2_is_lost() {
    let paper = scenario! {
        "link_noise_var": 0.05, "runs": 3, "iterations": 2000,
        "algorithm": {
            "step_size": 0.1, "gain": {"strength": 1, "softening": 0},
            "side_channel": {"noise_var": 0.05, "normalize": false},
        },
    };
    let v1 = summary(&with(&paper, json!({"algorithm.key": "v1"})));
    assert!(v1.diverged && v1.steady_state_msd_db.is_none());
    assert!(summary(&paper).steady_state_msd_db.is_none_or(|db| db > 50.0));
}

#[test]
fn the_gain_as_printed_never_converges() {
    let values =
        json!({"algorithm.gain.as_printed": true, "algorithm.step_size": 0.05, "iterations": 400});
    assert_near(level(&with(&baseline("pgcdlms"), values)), 39.0, 1.5);
}

#[test]
fn clipped_errors_shrug_off_impulses() {
    let hit = |kind| level(&with(&baseline(kind), json!({"signal.impulses.probability": 0.05})));
    assert!(hit("robust-pr-dlms") < hit("pr-dlms") - 10.0);
}

#[test]
fn a_proportionate_gain_finds_a_sparse_secret_sooner() {
    let early =
        |kind| level(&with(&baseline(kind), json!({"signal.nonzero": 2, "iterations": 120})));
    assert!(early("pr-dlms") < early("dlms") - 6.0);
}

#[test]
fn homomorphic_noise_cancels_in_the_networks_mean() {
    let estimates = |std: f64| {
        let scenario = with(&baseline("homomorphic"), json!({"algorithm.own_noise_std": std}));
        after(&scenario, 1).estimates().clone()
    };
    let [noisy, clean] = [estimates(5.0), estimates(0.0)];
    assert!(plain::rms(noisy.flat()) > 1.0);
    let [noisy, clean] =
        [noisy, clean].map(|rows| plain::average(rows.rows().map(<[f64]>::to_vec)));
    assert_all_near(&noisy, &clean, 1e-12);
}

#[test]
fn each_stronger_eavesdropper_learns_what_the_reader_misses() {
    for (strategy, knows_mask, similarity) in [
        ("read", false, 0.245),
        ("average", false, 0.995),
        ("own-lms", false, 1.0),
        ("rebuild-key", true, 1.0),
    ] {
        let scenario =
            scenario! {"runs": 8, "eavesdropper": {"strategy": strategy, "knows_mask": knows_mask}};
        assert_near(summary(&scenario).eavesdropper.similarity.unwrap(), similarity, 0.05);
    }
}
