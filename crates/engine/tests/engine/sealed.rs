use serde_json::json;
use twinveil_engine::eavesdropper::Strategy;
use twinveil_engine::{Choice, Scenario};

use crate::support::{after, assert_distributed, assert_near, level, scenario, summary, with};

fn sealed() -> Scenario {
    scenario! {"algorithm.kind": "sealed", "runs": 8}
}

#[test]
fn what_crosses_a_link_is_uniform_whatever_the_secret() {
    for (seed, digit) in [(1, "0"), (2, "f"), (3, "8")] {
        let values =
            json!({"seed": seed, "signal.length": 256, "signal.picture": digit.repeat(256)});
        let scenario = with(&sealed(), values);
        let width = scenario.wrap_width().unwrap();
        // By now φ is near the secret, so every entry of a message hides about the same number.
        let mut simulation = after(&scenario, 300);
        assert!(simulation.reading().msd < 0.2 * simulation.reading().baseline);
        let mut traffic = Vec::new();
        for _ in 0..100 {
            simulation.step();
            traffic.extend(simulation.link_trace().unwrap().sent);
        }
        assert!(traffic.iter().all(|x| x.abs() <= width / 2.0));
        assert_distributed(traffic, |x| x / width + 0.5);
    }
}

#[test]
fn the_receivers_key_is_exact() {
    for softening in [0.0, 0.5] {
        let scenario = with(&sealed(), json!({"algorithm.gain.softening": softening}));
        let trace = after(&scenario, 40).link_trace().unwrap();
        assert_eq!(trace.rebuilt_key, trace.key);
    }
}

#[test]
fn it_is_as_accurate_as_the_oracle_without_shared_data() {
    let oracle = scenario! {"algorithm": {"key": "oracle", "share_data": false}, "runs": 8};
    let summary = summary(&sealed());
    assert_near(summary.steady_state_msd_db.unwrap(), level(&oracle), 1.0);
    assert_near(summary.steady_state_msd_db.unwrap(), -23.9, 1.0);
    assert_eq!(summary.wrap_arounds, 0);
}

#[test]
fn without_the_seeds_no_strategy_learns_anything() {
    let similarity = |strategy: Strategy, knows_mask: bool| {
        let values = json!({
            "eavesdropper.strategy": strategy.id(), "eavesdropper.knows_mask": knows_mask,
            "runs": if knows_mask { 2 } else { 100 }, "iterations": 200,
        });
        summary(&with(&sealed(), values)).eavesdropper.similarity.unwrap()
    };
    for &strategy in Strategy::ALL {
        assert_near(similarity(strategy, false), 0.0, 0.1);
    }
    assert!(similarity(Strategy::Average, true) > 0.9, "the measure must be able to show a leak");
}

#[test]
fn entries_too_large_for_the_wrap_are_counted() {
    let loud = with(&sealed(), json!({"signal.noise_var": 1e6, "iterations": 5}));
    assert!(summary(&loud).wrap_arounds > 0);
}

#[test]
fn a_key_of_full_strength_is_refused() {
    let error = sealed().with("algorithm.gain.strength", 1).unwrap_err();
    assert!(error.to_string().contains("must be below 1"));
}
