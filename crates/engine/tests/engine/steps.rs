//! Single iterations, against arithmetic done by hand and against the plain formulas.

use serde_json::json;
use twinveil_engine::Scenario;
use twinveil_engine::algorithms::{Algorithm, KeyRule};

use crate::plain::{self, entrywise};
use crate::support::{after, assert_all_near, assert_near, scenario, with};

/// Three nodes in a line, with L = 1 and μ = 1/2. The series need no centring or scaling, so
/// iteration 0 has u = (1, 1, −1) and d = (−1, 1, 1). The least-squares solution is −3/9.
fn line() -> Scenario {
    scenario! {
        "network": {"nodes": 3, "edges": [[0, 1], [1, 2]]},
        "signal": {"length": 1, "measurements": [[1, -1, 1, -1], [1, 1, -1, -1], [-1, 1, 1, -1]]},
        "algorithm": {"kind": "dlms", "step_size": 0.5, "share_data": false},
        "link_noise_var": 0,
        "mask.enabled": false,
    }
}

#[track_caller]
fn assert_estimates(scenario: &Scenario, iterations: u64, expected: [f64; 3]) {
    assert_all_near(after(scenario, iterations).estimates().flat(), &expected, 1e-15);
}

#[test]
fn two_steps_of_dlms_are_as_worked_by_hand() {
    // φ = μ u d = (−1/2, 1/2, −1/2), and each node takes the mean around it.
    assert_estimates(&line(), 1, [0.0, -1.0 / 6.0, 0.0]);
    // u = (−1, 1, 1) and d = (1, −1, 1) give errors (1, −5/6, 1) and φ = (−1/2, −7/12, 1/2).
    assert_estimates(&line(), 2, [-13.0 / 24.0, -7.0 / 36.0, -1.0 / 24.0]);
}

#[test]
fn the_msd_is_the_mean_squared_distance_after_combining() {
    let reading = after(&line(), 1).reading();
    assert_near(reading.baseline, 1.0 / 9.0, 1e-15);
    assert_near(reading.msd, (1.0 / 9.0 + 1.0 / 36.0 + 1.0 / 9.0) / 3.0, 1e-15);
}

#[test]
fn shared_data_is_averaged_into_the_gradient() {
    // p = (0, −1/3, 0), so φ = (0, −1/6, 0).
    let sharing = with(&line(), json!({"algorithm.share_data": true}));
    assert_estimates(&sharing, 1, [-1.0 / 12.0, -1.0 / 18.0, -1.0 / 12.0]);
}

#[test]
fn metropolis_weights_leave_the_remainder_with_the_node() {
    // Every link weighs 1/3, so the ends keep 2/3 of their own −1/2.
    assert_estimates(&with(&line(), json!({"network.weights": "metropolis"})), 1, [-1.0 / 6.0; 3]);
}

#[test]
fn nothing_crosses_a_cut_link_or_reaches_a_dropped_node() {
    assert_estimates(&with(&line(), json!({"network.cut": [[2, 1]]})), 1, [0.0, 0.0, -0.5]);
    assert_estimates(&with(&line(), json!({"network.dropped": [1]})), 1, [-0.5, 0.0, -0.5]);
    let alone = with(&line(), json!({"algorithm.kind": "no-cooperation"}));
    assert_estimates(&alone, 1, [-0.5, 0.5, -0.5]);
}

#[test]
fn clipping_shrinks_what_is_sent_but_not_what_is_kept() {
    assert_estimates(&with(&line(), json!({"mask.clip": 0.1})), 1, [-0.2, 0.1, -0.2]);
}

/// Iteration 5 on clean links and a clean side channel, by the plain formulas.
fn assert_follows_the_formulas(scenario: &Scenario) {
    let (before, simulation) = (after(scenario, 5), after(scenario, 6));
    let (w, algorithm) = (before.estimates(), scenario.algorithm);
    let limit = if algorithm.kind == Algorithm::RobustPrDlms { 1.345 } else { f64::INFINITY };
    let gradient = |node, at| plain::gradient(&simulation, node, w.row(at), limit);
    let gain = |node: usize, at: usize| match algorithm.kind {
        Algorithm::Dlms => vec![1.0; w.width()],
        Algorithm::PrDlms | Algorithm::RobustPrDlms => proportionate_gain(w.row(at)),
        _ => {
            let p = gradient(node, at);
            let scale = if algorithm.key == KeyRule::V2 { plain::rms(&p) } else { 1.0 };
            let p: Vec<f64> = p.iter().map(|p| p / scale).collect();
            plain::gain(&p, algorithm.step_size, algorithm.gain)
        }
    };
    for k in 0..scenario.network.nodes {
        let combined = plain::average(plain::neighbourhood(scenario, k).into_iter().map(|l| {
            let step = entrywise(&gain(l, l), &gradient(l, l), |g, p| algorithm.step_size * g * p);
            let keyed =
                entrywise(&entrywise(w.row(l), &step, |w, s| w + s), &gain(l, l), |x, g| x / g);
            let basis = if algorithm.key == KeyRule::V1Local { k } else { l };
            entrywise(&keyed, &gain(l, basis), |s, key| s * key)
        }));
        assert_all_near(simulation.estimates().row(k), &combined, 1e-4);
    }
}

fn proportionate_gain(w: &[f64]) -> Vec<f64> {
    let floor = 5.0 / w.len() as f64 * w.iter().fold(0.01, |peak, w| w.abs().max(peak));
    let gamma: Vec<f64> = w.iter().map(|w| w.abs().max(floor)).collect();
    gamma.iter().map(|x| x * w.len() as f64 / gamma.iter().sum::<f64>()).collect()
}

#[test]
fn every_key_and_every_gain_follows_the_plain_formulas() {
    for length in [7, 20, 47] {
        let clean = scenario! {
            "signal.length": length, "link_noise_var": 0, "algorithm.side_channel.noise_var": 0,
            "algorithm.step_size": 0.1, "algorithm.gain.beta": 0.5, "algorithm.key": "oracle",
        };
        for key in ["oracle", "v1", "v1-local", "v2"] {
            assert_follows_the_formulas(&with(&clean, json!({"algorithm.key": key})));
        }
        for kind in ["dlms", "pgcdlms", "pr-dlms", "robust-pr-dlms"] {
            assert_follows_the_formulas(&with(&clean, json!({"algorithm.kind": kind})));
        }
    }
}

#[test]
fn a_message_passes_through_key_mask_link_and_back() {
    // The last link, so that the probe is not in the first batch of receivers.
    let trace = after(&scenario! {"eavesdropper.taps": [[13, 15]]}, 30).link_trace().unwrap();
    let step = entrywise(&trace.key, &trace.gradient, |g, p| 0.5 * g * p);
    assert_all_near(&trace.adapted, &entrywise(&trace.before, &step, |w, s| w + s), 1e-12);
    let keyed = entrywise(&trace.adapted, &trace.key, |phi, g| phi / g);
    assert_all_near(&trace.sent, &entrywise(&keyed, &trace.mask, |x, mask| x + mask), 1e-12);
    let unmasked = entrywise(&trace.received, &trace.mask, |r, mask| r - mask);
    assert_eq!(trace.recovered, entrywise(&unmasked, &trace.rebuilt_key, |x, key| x * key));
    for heard in [&trace.received, &trace.intercepted] {
        assert_near(plain::rms(&entrywise(heard, &trace.sent, |r, s| r - s)), 0.01, 0.005);
    }
    assert_ne!(trace.received, trace.intercepted);
    assert_ne!(trace.rebuilt_key, trace.key);
}

#[test]
fn the_oracle_recovers_each_message_exactly_on_clean_links() {
    let oracle = scenario! {"algorithm.key": "oracle", "link_noise_var": 0};
    let mut simulation = after(&oracle, 0);
    for _ in 0..200 {
        simulation.step();
        let trace = simulation.link_trace().unwrap();
        assert!(plain::rms(&trace.mask) > 10.0);
        assert_all_near(&trace.recovered, &trace.adapted, 1e-13);
    }
}

#[test]
fn eve_undoes_only_what_she_has_the_secrets_for() {
    for (knows_mask, knows_key) in [(false, false), (true, false), (false, true), (true, true)] {
        let scenario =
            scenario! {"eavesdropper": {"knows_mask": knows_mask, "knows_key": knows_key}};
        let simulation = after(&scenario, 10);
        let trace = simulation.link_trace().unwrap();
        let mask = if knows_mask { trace.mask } else { vec![0.0; 20] };
        let key = if knows_key { trace.key } else { vec![20f64.powf(-1.0 / 1.5); 20] };
        let read =
            entrywise(&entrywise(&trace.intercepted, &mask, |r, m| r - m), &key, |x, g| x * g);
        assert_all_near(simulation.eavesdropper_estimate().unwrap(), &read, 1e-12);
    }
}

#[test]
fn the_secret_changes_just_before_the_iteration_named() {
    let secret =
        |iterations| after(&scenario! {"signal.change_at": 3}, iterations).secret().to_vec();
    assert_eq!(secret(3), secret(0));
    assert_ne!(secret(4), secret(3));
    assert_eq!(secret(9), secret(4));
}
