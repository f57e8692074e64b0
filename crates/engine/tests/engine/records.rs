//! Private records, their budget and the audit.

use nalgebra::DMatrix;
use serde_json::{Value, json};
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::{
    NoRecordBudget, RecordBudget, gaussian_epsilon, noise_for_epsilon, record_budget,
    with_target_epsilon,
};
use twinveil_engine::insider::AuditTally;
use twinveil_engine::network::canonical;
use twinveil_engine::{Choice, Scenario};

use crate::insider::watched;
use crate::support::{after, assert_all_near, assert_near, level, mean, scenario, summary, with};

fn private(noise: f64, pair_noise: f64) -> Scenario {
    with(
        &watched(),
        json!({"records.clip": 1, "records.noise": noise, "records.pair_noise": pair_noise}),
    )
}

fn budget(scenario: &Scenario) -> RecordBudget {
    scenario.validate().unwrap();
    record_budget(scenario, scenario.iterations).unwrap()
}

fn ratios(scenario: &Scenario) -> Vec<f64> {
    budget(scenario).ratio_by_node.iter().map(|ratio| ratio.unwrap_or(0.0)).collect()
}

fn changing(scenario: &Scenario, changes: Value) -> Scenario {
    Scenario { changes: scenario! {"changes": changes}.changes, ..scenario.clone() }
}

#[test]
fn every_algorithm_adapts_with_the_clipped_gradient_plus_both_noises() {
    for &kind in Algorithm::ALL.iter().filter(|kind| kind.profile().cooperates) {
        let values = json!({"algorithm.kind": kind.id(), "records.clip": 0.001, "eavesdropper.taps": [[6, 0]]});
        let simulation = after(&with(&private(2.0, 3.0), values), 3);
        let mut rest = simulation.link_trace().unwrap().gradient;
        let pairs = simulation
            .graph()
            .incoming(6)
            .iter()
            .map(|link| simulation.pair_noise([6, link.sender]));
        for noise in pairs.chain([simulation.own_noise(6)]) {
            rest.iter_mut().zip(noise.unwrap()).for_each(|(p, noise)| *p -= noise);
        }
        assert_near(rest.iter().map(|p| p * p).sum::<f64>().sqrt(), 0.001, 1e-12);
    }
}

#[test]
fn each_noise_has_its_deviation_in_units_of_the_clip() {
    let simulation =
        after(&with(&private(2.0, 3.0), json!({"records.clip": 0.5, "signal.length": 2048})), 2);
    let power = |noise: Option<Vec<f64>>| mean(noise.unwrap().iter().map(|x| x * x));
    assert_near(power(simulation.own_noise(4)), 1.0, 0.1);
    assert_near(power(simulation.pair_noise([13, 15])), 2.25, 0.2);
    assert_eq!(simulation.pair_noise([0, 2]), None);
}

#[test]
fn pair_noise_cancels_in_the_networks_mean() {
    let centre = |pair_noise| {
        let simulation = after(&private(0.5, pair_noise), 1);
        (0..20)
            .map(|entry| mean(simulation.estimates().rows().map(|w| w[entry])))
            .collect::<Vec<_>>()
    };
    assert_all_near(&centre(50.0), &centre(0.0), 1e-12);
}

#[test]
fn pair_noise_hides_nothing_from_a_coalition_that_surrounds_the_target() {
    let recovery = |nodes: Value| {
        summary(&with(&private(0.0, 3.0), json!({"insider.nodes": nodes})))
            .insider
            .unwrap()
            .recovery
            .unwrap()
    };
    assert!(recovery(json!([1])) < 0.22);
    assert_near(recovery(json!([1, 6, 11, 14])), 1.0, 1e-6);
}

#[test]
fn pair_noise_halves_epsilon_at_the_same_accuracy() {
    let slow = json!({"algorithm.step_size": 0.01, "iterations": 6000, "runs": 2});
    let [local, pairs] = [private(1.2, 0.0), private(0.62, 3.0)].map(|s| with(&s, slow.clone()));
    assert_near(level(&local), level(&pairs), 1.0);
    assert_near(budget(&local).worst().epsilon(), 8.0, 0.01);
    assert_near(budget(&pairs).worst().epsilon(), 4.39, 0.01);
}

#[test]
fn a_ring_has_the_figure_that_decor_publishes() {
    let ring = scenario! {
        "network.topology": "ring", "algorithm.share_data": false,
        "records": {"clip": 1, "noise": 17.827099282407094, "pair_noise": 188},
    };
    for ratio in ratios(&ring) {
        assert_near(ratio * ratio / 2.0, 4.656256603611915e-4, 1e-15);
    }
}

#[test]
fn a_path_of_four_has_the_ratios_worked_by_hand() {
    // With node 1 inside, node 0 is alone: r = 2 / 1. Nodes 2 and 3 share an edge, so their matrix
    // is [[5, −4], [−4, 5]], whose inverse has 5/9 on its diagonal.
    let path = with(
        &private(1.0, 2.0),
        json!({"network.nodes": 4, "network.edges": [[0, 1], [1, 2], [2, 3]]}),
    );
    let shared = 2.0 * 5f64.sqrt() / 3.0;
    assert_all_near(&ratios(&path), &[2.0, 0.0, shared, shared], 1e-15);
    let budget = budget(&path);
    assert_eq!(budget.epsilon_by_node[..2], [Some(budget.epsilon_any_coalition), None]);
    assert_near(budget.any_coalition().odds(), 0.841345, 1e-6);
    assert_eq!(budget.any_coalition().composed(9).epsilon(), gaussian_epsilon(6.0, 1e-5));
}

#[test]
fn the_ratios_are_those_of_a_dense_inverse() {
    for (topology, radius) in [
        ("random-geometric", 0.15),
        ("random-geometric", 0.5),
        ("grid", 0.0),
        ("star", 0.0),
        ("complete", 0.0),
    ] {
        let scenario = scenario! {
            "network": {"topology": topology, "nodes": 60, "radius": radius},
            "algorithm.share_data": false, "records": {"clip": 2, "noise": 0.3, "pair_noise": 1.7},
        };
        let mut matrix = DMatrix::<f64>::identity(60, 60) * 0.09;
        for [a, b] in canonical(&scenario.network.edge_list()) {
            for (place, sign) in [((a, a), 1.0), ((b, b), 1.0), ((a, b), -1.0), ((b, a), -1.0)] {
                matrix[place] += sign * 2.89;
            }
        }
        let expected = matrix.try_inverse().unwrap().diagonal().map(|entry| 2.0 * entry.sqrt());
        assert_all_near(&ratios(&scenario), expected.as_slice(), 1e-10);
    }
}

#[test]
fn overwhelming_pair_noise_leaves_the_noise_of_the_honest_sum() {
    assert_near(ratios(&private(1e-6, 1e9))[0], 2e6 / 15f64.sqrt(), 1e-6);
}

#[test]
fn after_changes_each_node_has_its_worst_ratio_with_every_insider_counted_throughout() {
    let start = private(1.0, 3.0);
    let later =
        json!({"records.noise": 0.8, "records.pair_noise": 9, "network.cut": [[4, 10], [4, 13]]});
    let changes = json!([
        {"at": 5, "set": later},
        {"at": 9, "set": {"insider.nodes": [6]}},
        {"at": 400, "set": {"records.noise": 0}},
    ]);
    let both = with(&start, json!({"insider.nodes": [1, 6]}));
    let worst: Vec<f64> =
        ratios(&both).iter().zip(ratios(&with(&both, later))).map(|(a, b)| a.max(b)).collect();
    let changed = changing(&start, changes);
    assert_all_near(&ratios(&changed), &worst, 1e-12);
    assert!(budget(&changed).exact);
    assert_eq!(record_budget(&changed, 401), Err(NoRecordBudget::NoNoise));
}

#[test]
fn thousands_of_different_stretches_get_an_upper_bound() {
    let grid = with(
        &private(1.0, 3.0),
        json!({"network.topology": "grid", "network.nodes": 2000, "iterations": 5000}),
    );
    let pair = |at: u64| json!({"records.noise": 1.0 + at as f64 / 1e4, "records.pair_noise": 3.0 - at as f64 / 2e3});
    let bound =
        budget(&changing(&grid, (0..5000).map(|at| json!({"at": at, "set": pair(at)})).collect()));
    let last = ratios(&with(&grid, pair(4999)))[700];
    assert!(!bound.exact && (last..1.02 * last).contains(&bound.ratio_by_node[700].unwrap()));
}

#[test]
fn without_a_guarantee_for_records_the_reason_is_given() {
    let series: Vec<Vec<u32>> =
        (0..16).map(|node| (0..99).map(|t| (t * t * t + node) % 101).collect()).collect();
    for (values, reason) in [
        (json!({"records.clip": null}), NoRecordBudget::NoClip),
        (json!({"records.noise": 0}), NoRecordBudget::NoNoise),
        (json!({"algorithm.share_data": true}), NoRecordBudget::SharedData),
        (
            json!({"algorithm.kind": "double-private", "algorithm.key": "v1-local"}),
            NoRecordBudget::Version1Key,
        ),
        (json!({"signal.measurements": series}), NoRecordBudget::RecordedSeries),
    ] {
        assert_eq!(record_budget(&with(&private(1.0, 1.0), values), 1), Err(reason));
    }
}

#[test]
fn a_target_epsilon_is_just_met_and_keeps_the_ratio_of_the_noises() {
    let changed = changing(&private(0.5, 2.0), json!([{"at": 9, "set": {"records.noise": 0.25}}]));
    for (scenario, ratio) in [(private(0.0, 0.0), 0.0), (private(0.5, 2.0), 4.0), (changed, 4.0)] {
        for target in [0.01, 4.0, 1e4] {
            let (tuned, promised) = with_target_epsilon(&scenario, target).unwrap();
            assert_eq!(tuned.records.pair_noise / tuned.records.noise, ratio);
            for worst in [budget(&tuned), promised].map(|budget| budget.worst().epsilon()) {
                assert!(worst <= target && worst > target * (1.0 - 1e-6), "{worst}");
            }
        }
    }
    assert_near(noise_for_epsilon(1.0, 1e-5), 2.0 * 3.7306316, 1e-6);
}

/// The bound that the audit proves for a mechanism with this noise.
fn audited(noise: f64) -> f64 {
    let values = json!({"insider.audit": true, "iterations": 2000, "runs": 20});
    summary(&with(&private(noise, 0.0), values)).insider.unwrap().epsilon_lower_bound.unwrap()
}

#[test]
fn the_audit_comes_close_to_an_honest_promise_and_catches_half_the_noise() {
    let promised = budget(&private(2.16, 0.0)).epsilon_any_coalition;
    assert!((promised - 0.3..promised).contains(&audited(2.16)), "{}", audited(2.16));
    assert!(audited(1.08) > 2.0 * promised);
}

#[test]
fn the_lower_limit_is_clopper_and_pearsons() {
    let limit = |right, trials| AuditTally { trials, right }.accuracy_lower_limit();
    // The two ends have closed forms: a¹⁰ = 0.05 and 1 − (1 − a)¹⁰ = 0.05.
    assert_near(limit(10, 10), 0.05f64.powf(0.1), 1e-12);
    assert_near(limit(1, 10), 1.0 - 0.95f64.powf(0.1), 1e-12);
    let a = limit(8, 10);
    assert_near(
        a.powi(10) + 10.0 * a.powi(9) * (1.0 - a) + 45.0 * a.powi(8) * (1.0 - a).powi(2),
        0.05,
        1e-12,
    );
    assert_near(limit(50_000_000, 100_000_000), 0.5 - 1.644854 * 0.5e-4, 1e-8);
    assert_eq!(AuditTally { trials: 10, right: 8 }.epsilon_lower_bound(1e-5), 0.0);
    assert_eq!(AuditTally::default().epsilon_lower_bound(1e-5), 0.0);
}

#[test]
fn what_pair_noise_leaves_of_a_sensitivity_depends_on_who_is_curious() {
    let share = |values| {
        let scenario = with(&private(0.62, 3.0), values);
        let (budget, share) =
            (budget(&scenario), twinveil_engine::analysis::pair_noise_share(&scenario).unwrap());
        let promise = scenario.insider_target().and_then(|node| budget.of_node(node));
        assert_near(
            share * budget.ratio_any_coalition,
            promise.unwrap_or(budget.worst()).ratio,
            1e-9,
        );
        share
    };
    assert!(share(json!({"insider.nodes": [6]})) > 1.5 * share(json!({})));
    assert!(share(json!({"insider.nodes": [], "insider.target": null})) < 1.0);
    assert_near(share(json!({"network.cut": [[0, 6], [0, 11], [0, 14]]})), 1.0, 1e-9);
}
