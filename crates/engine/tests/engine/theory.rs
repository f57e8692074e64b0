use nalgebra::DMatrix;
use serde_json::json;
use twinveil_engine::analysis::{learning_curve, mean_square_step_limit, theory};
use twinveil_engine::network::Graph;
use twinveil_engine::{Scenario, Simulation, decibels, monte_carlo};

use crate::support::{assert_all_near, assert_near, level, scenario, with};

fn dlms() -> Scenario {
    scenario! {
        "algorithm": {"kind": "dlms", "step_size": 0.01}, "mask.enabled": false,
        "link_noise_var": 0, "iterations": 1600, "runs": 12,
    }
}

fn predicted(scenario: &Scenario) -> f64 {
    theory(scenario).unwrap().steady_state_msd_db.unwrap()
}

#[test]
fn the_default_network_has_its_reference_levels() {
    assert_near(predicted(&dlms()), -34.22, 0.005);
    assert_near(predicted(&with(&dlms(), json!({"link_noise_var": 0.05}))), -1.57, 0.005);
}

#[test]
fn a_lone_node_has_the_textbook_msd_of_lms() {
    let textbook = 10.0 * (0.01 * 0.05 * 20.0 / (2.0 - 0.01f64 * 22.0)).log10();
    assert_near(predicted(&with(&dlms(), json!({"network.nodes": 1}))), textbook, 1e-6);
}

#[test]
fn theory_is_within_half_a_decibel_of_simulation_on_several_networks() {
    for values in [
        json!({}),
        json!({"link_noise_var": 0.05}),
        json!({"network.topology": "ring", "network.nodes": 9, "algorithm.step_size": 0.02}),
        json!({"network.topology": "star", "network.weights": "metropolis", "link_noise_var": 1e-4}),
        json!({"network.topology": "grid", "algorithm.share_data": false}),
        json!({"network.topology": "complete", "network.nodes": 6, "signal.regressor_var": 2}),
        json!({"network.nodes": 30, "mask.enabled": true, "mask.shared": false, "mask.std": 0.1}),
        json!({"network.dropped": [6], "signal.impulses.probability": 0.05}),
    ] {
        let scenario = with(&dlms(), values);
        assert_near(level(&scenario), predicted(&scenario), 0.5);
    }
}

#[test]
fn the_spectral_radius_is_that_of_the_mean_recursions_eigenvalues() {
    for (topology, step, power) in [("default", 0.5, 1.0), ("star", 0.1, 3.0), ("grid", 1.3, 2.0)] {
        let scenario = scenario! {
            "network.topology": topology, "algorithm.step_size": step, "signal.regressor_var": power,
        };
        let graph = Graph::new(&scenario.network, scenario.weights());
        let combination = DMatrix::from_fn(16, 16, |k, l| match graph.find([l, k]) {
            Some(link) => graph.links()[link].weight,
            None if k == l => graph.own_weight(k),
            None => 0.0,
        });
        // B_k = Σ_l c[l,k] σu², with c = a.
        let b = DMatrix::from_diagonal(&(combination.column_sum() * power));
        let recursion = &combination * (DMatrix::identity(16, 16) - b * step);
        let eigenvalues = recursion.complex_eigenvalues();
        let radius = eigenvalues.iter().map(|z| z.re.hypot(z.im)).fold(0.0, f64::max);
        let theory = theory(&scenario).unwrap();
        assert_near(theory.spectral_radius, radius, 1e-9);
        assert_eq!(theory.mean_step_limit, 2.0 / power);
        assert_eq!(radius < 1.0, step < theory.mean_step_limit);
    }
}

#[test]
fn past_the_step_limit_there_is_no_steady_state() {
    let unstable = with(&dlms(), json!({"algorithm.step_size": 2}));
    assert_eq!(theory(&unstable).unwrap().steady_state_msd_db, None);
}

fn at_step(scenario: &Scenario, step: f64) -> Scenario {
    with(scenario, json!({"algorithm.step_size": step}))
}

#[test]
fn large_steps_have_their_reference_levels_and_limit() {
    assert_near(predicted(&at_step(&dlms(), 0.1)), -21.87, 0.005);
    assert_near(predicted(&at_step(&dlms(), 0.4)), -9.05, 0.005);
    let beyond = theory(&at_step(&dlms(), 0.5)).unwrap();
    assert_eq!(beyond.steady_state_msd_db, None);
    assert_near(beyond.mean_square_step_limit, 0.464, 0.0005);
    let lone = with(&dlms(), json!({"network.nodes": 1, "signal.regressor_var": 4}));
    assert_near(mean_square_step_limit(&lone).unwrap(), 2.0 / (4.0 * 22.0), 1e-9);
}

fn networks() -> impl Iterator<Item = Scenario> {
    let values = [
        json!({}),
        json!({"network.topology": "ring", "network.nodes": 9, "link_noise_var": 0.01}),
        json!({"network.topology": "grid", "network.weights": "metropolis", "algorithm.share_data": false}),
        json!({"network.topology": "star", "network.nodes": 7, "signal.regressor_var": 2}),
        json!({"network.dropped": [6]}),
    ];
    values.into_iter().map(|values| with(&dlms(), values))
}

#[test]
fn theory_and_runs_agree_up_to_nine_tenths_of_the_limit() {
    for network in networks() {
        let limit = mean_square_step_limit(&network).unwrap();
        for share in [0.1, 0.5, 0.9] {
            let scenario =
                with(&at_step(&network, share * limit), json!({"iterations": 2000, "runs": 16}));
            assert_near(level(&scenario), predicted(&scenario), 0.5);
        }
        assert!(monte_carlo::run(&at_step(&network, 1.5 * limit), 0).unwrap().diverged);
    }
}

#[test]
fn the_recursion_ends_at_the_steady_state_and_has_none_from_the_limit_on() {
    for network in networks() {
        let limit = mean_square_step_limit(&network).unwrap();
        let [below, above] = [0.999, 1.001].map(|share| at_step(&network, share * limit));
        let [settling, growing] =
            [&below, &above].map(|s| learning_curve(s, None, 200_000).unwrap());
        assert_near(settling[199_999], predicted(&below), 0.001);
        assert!(growing.len() < 200_000 && growing[growing.len() - 1] >= 120.0);
        assert_eq!(theory(&above).unwrap().steady_state_msd_db, None);
    }
}

#[test]
fn the_smallest_step_and_a_step_of_one_have_their_closed_forms() {
    // On a complete network, all nodes are one LMS filter that averages N gradients.
    let complete = with(&dlms(), json!({"network.topology": "complete", "network.nodes": 40}));
    for step in [1e-9, 1.0] {
        let expected = 20.0 * step * 0.05 / 40.0 / (2.0 - step * (1.0 + 21.0 / 40.0));
        assert_near(predicted(&at_step(&complete, step)), decibels(expected), 1e-4);
    }
}

#[test]
fn the_predicted_curve_follows_the_runs_through_changes() {
    let mut scenario = with(
        &dlms(),
        json!({"algorithm.step_size": 0.1, "iterations": 250, "runs": 300, "signal.change_at": 8}),
    );
    scenario.changes = scenario! {"changes": [
        {"at": 15, "set": {"network.dropped": [3, 6]}},
        {"at": 90, "set": {"algorithm.step_size": 0.05, "link_noise_var": 0.001}},
        {"at": 140, "set": {"network.dropped": []}},
        {"at": 200, "set": {"signal.draw": 5}},
    ]}
    .changes;
    let runs = monte_carlo::run_all(&scenario).unwrap().msd_db();
    assert_all_near(&runs, &learning_curve(&scenario, None, 250).unwrap(), 0.6);
}

#[test]
fn the_curve_of_one_run_starts_from_that_runs_secret() {
    let energy = Simulation::new(&dlms(), 3).unwrap().reading().baseline;
    let curve = learning_curve(&at_step(&dlms(), 1e-9), Some(3), 1).unwrap();
    assert_all_near(&curve, &[decibels(energy)], 1e-6);
}

#[test]
fn what_the_theory_does_not_cover_is_refused() {
    for (values, cause) in [
        (json!({"records.clip": 1}), "private records"),
        (json!({"network.topology": "ring", "network.nodes": 2000}), "the theory's limit is"),
    ] {
        let scenario = with(&dlms(), values);
        assert!(theory(&scenario).unwrap_err().to_string().contains(cause));
        assert!(learning_curve(&scenario, None, 5).is_err());
    }
}
