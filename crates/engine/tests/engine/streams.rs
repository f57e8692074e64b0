//! Each source of randomness has its own stream, so that switching one changes no other.

use serde_json::json;
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::random::{Dice, Stream};
use twinveil_engine::{Choice, Scenario, Simulation, monte_carlo};

use crate::plain::entrywise;
use crate::support::{after, assert_all_near, assert_near, level, mean, scenario, with};

fn curve(scenario: &Scenario) -> Vec<f64> {
    monte_carlo::run(scenario, 0).unwrap().msd
}

#[test]
fn a_shared_mask_leaves_the_networks_msd_unchanged() {
    for (kind, step) in [("dlms", 0.05), ("double-private", 0.5)] {
        let masked = scenario! {"algorithm": {"kind": kind, "key": "oracle", "step_size": step}};
        let bare = curve(&with(&masked, json!({"mask.enabled": false})));
        for distribution in ["gaussian", "laplace", "osgt"] {
            let masked =
                with(&masked, json!({"mask.distribution": distribution, "iterations": 150}));
            assert_all_near(&curve(&masked), &bare[..150], 1e-5);
        }
    }
    // Version 2 amplifies rounding, so only its level can be compared.
    let v2 = scenario! {"runs": 4};
    assert_near(level(&v2), level(&with(&v2, json!({"mask.enabled": false}))), 0.1);
    assert!(level(&with(&v2, json!({"mask.shared": false}))) > 10.0);
}

#[test]
fn every_algorithm_sees_the_same_secret_and_data() {
    let base = scenario! {"algorithm.step_size": 0.01};
    let expected = after(&base, 5);
    let kinds = Algorithm::ALL.iter().map(|kind| json!({"algorithm.kind": kind.id()}));
    for values in kinds.chain([json!({"link_noise_var": 0}), json!({"mask.enabled": false})]) {
        let simulation = after(&with(&base, values), 5);
        assert_eq!(simulation.secret(), expected.secret());
        assert_eq!(simulation.samples(), expected.samples());
    }
}

#[test]
fn the_link_noise_and_the_mask_ignore_the_other_sources() {
    let noises = |scenario: &Scenario| {
        let trace = after(scenario, 5).link_trace().unwrap();
        [entrywise(&trace.received, &trace.sent, |r, s| r - s), trace.mask].concat()
    };
    let base = Scenario::default();
    for values in [
        json!({"algorithm.key": "v1"}),
        json!({"algorithm.side_channel.noise_var": 0}),
        json!({"signal.impulses.probability": 0.1}),
        json!({"signal.noise_var": 0}),
    ] {
        assert_all_near(&noises(&with(&base, values)), &noises(&base), 1e-12);
    }
}

#[test]
fn neither_eve_nor_a_watcher_changes_the_network() {
    for kind in Algorithm::ALL {
        let base = scenario! {
            "algorithm": {"kind": kind.id(), "step_size": 0.02}, "link_noise_var": 0,
            "iterations": 20, "eavesdropper.taps": [],
        };
        let tapped =
            json!({"eavesdropper.taps": [[1, 0], [2, 6]], "eavesdropper.strategy": "rebuild-key"});
        let watched = monte_carlo::play(after(&with(&base, tapped), 0), 20);
        assert_eq!(watched.msd, curve(&base), "{kind:?}");
    }
}

#[test]
fn another_seed_or_run_has_another_secret() {
    let secret =
        |seed: u64, run| Simulation::new(&scenario! {"seed": seed}, run).unwrap().secret().to_vec();
    assert_eq!(secret(1, 2), secret(1, 2));
    for (seed, run) in [(2, 1), (1, 3), (2, 2)] {
        assert_ne!(secret(seed, run), secret(1, 2));
    }
}

#[test]
fn streams_iterations_and_runs_are_uncorrelated() {
    const COUNT: usize = 40_000;
    let draws = |run, stream, first: u64| {
        let mut draws = vec![0.0; COUNT];
        for (iteration, draws) in (first..).zip(draws.chunks_mut(40)) {
            Dice::new(1, run).normal(stream, iteration).fill(draws, 1.0);
        }
        draws
    };
    let data = draws(0, Stream::Data, 0);
    let streams = [Stream::Link, Stream::SideChannel, Stream::EavesdropperLink];
    let others = streams.map(|stream| draws(0, stream, 0));
    for other in others.iter().chain(&[draws(1, Stream::Data, 0), draws(0, Stream::Data, 1)]) {
        assert_near(mean(entrywise(&data, other, |a, b| a * b)), 0.0, 4.0 / (COUNT as f64).sqrt());
    }
}
