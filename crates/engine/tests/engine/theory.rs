use nalgebra::DMatrix;
use serde_json::json;
use twinveil_engine::Scenario;
use twinveil_engine::analysis::theory;
use twinveil_engine::network::Graph;

use crate::support::{assert_near, level, scenario, with};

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
    assert_near(predicted(&dlms()), -34.25, 0.005);
    assert_near(predicted(&with(&dlms(), json!({"link_noise_var": 0.05}))), -1.59, 0.005);
}

#[test]
fn a_lone_node_has_the_textbook_msd_of_lms() {
    let textbook = 10.0 * (0.01 * 0.05 * 20.0 / (2.0 - 0.01f64)).log10();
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
