//! The insider's pin in a town.

use serde_json::{Value, json};
use twinveil_engine::insider::BELIEF_CELLS;
use twinveil_engine::math::vector;
use twinveil_engine::monte_carlo::InsiderSummary;
use twinveil_engine::{Experiment, Simulation};

use crate::support::{assert_all_near, assert_near, changed_at, edited};
use crate::town::{regressor_by_the_book, town};

fn watched(values: Value) -> Experiment {
    edited(&edited(&town(), json!({"insider.nodes": [1], "insider.target": 0})), values)
}

fn scores(experiment: &Experiment) -> InsiderSummary {
    experiment.run_all().unwrap().summary().insider.unwrap()
}

fn centre(cell: usize) -> [f64; 2] {
    [cell % BELIEF_CELLS, cell / BELIEF_CELLS].map(|index| (index as f64 + 0.5) / 32.0)
}

/// The model's formula in double precision and logarithms, scaled so that the largest is 1.
fn belief_by_the_book(side: usize, roam: f64, home: [f64; 2], guess: &[f64]) -> Vec<f64> {
    let logarithm = |cell| {
        let c = vector::cosine(guess, &regressor_by_the_book(side, centre(cell)));
        -vector::squared_distance(&centre(cell), &home) / (2.0 * roam * roam)
            - (guess.len() as f64 - 1.0) / 2.0 * (1.0 - c * c).max(1e-9).ln()
    };
    let logarithms: Vec<f64> = (0..BELIEF_CELLS * BELIEF_CELLS).map(logarithm).collect();
    let largest = logarithms.iter().copied().fold(f64::MIN, f64::max);
    logarithms.iter().map(|logarithm| (logarithm - largest).exp()).collect()
}

#[test]
fn a_blind_pin_worked_by_hand() {
    // From a home on the left edge, the first cells lie 1/64, 3/64 and 5/64 away. With a roam of
    // 0.02 they weigh 0.736994, 0.064148 and 0.000486, and the rest next to nothing. So the pin is
    // (0.736994 + 3 · 0.064148 + 5 · 0.000486) / (64 · 0.801628) = 0.018164 from the edge.
    let mut simulation = Simulation::of(
        &watched(json!({
            "network.nodes": 2, "network.positions": [[0, 0.5], [1, 1]],
            "signal.map.roam": 0.02, "algorithm.kind": "no-cooperation",
        })),
        0,
    )
    .unwrap();
    assert_eq!(simulation.insider().unwrap().pin, None);
    simulation.step();
    let pin = simulation.insider().unwrap().pin.unwrap();
    assert_all_near(&pin.blind_guess, &[0.018_164, 0.5], 1e-6);
    assert_eq!(
        (pin.guess, pin.miss, pin.place),
        (pin.blind_guess, pin.blind_miss, simulation.places()[0])
    );
    assert_near(pin.miss, (pin.place[0] - 0.018_164).hypot(pin.place[1] - 0.5), 1e-6);
}

#[test]
fn her_belief_and_pin_follow_the_formula_for_clean_and_noisy_guesses() {
    for (side, roam) in [(2, 0.02), (3, 1.0), (4, 0.1), (7, 0.3), (16, 0.02), (16, 0.15)] {
        for noise in [0.0, 0.05, 3.0] {
            let mut simulation = Simulation::of(
                &watched(json!({
                    "signal.map.side": side, "signal.map.roam": roam, "algorithm.step_size": 0.003,
                    "records.clip": 1, "records.noise": noise,
                })),
                0,
            )
            .unwrap();
            for _ in 0..4 {
                simulation.step();
                let insider = simulation.insider().unwrap();
                let pin = insider.pin.unwrap();
                let belief = belief_by_the_book(side, roam, pin.home, insider.guess);
                assert_all_near(&simulation.insider_belief().unwrap(), &belief, 0.02);
                let weighted = |axis: usize| {
                    (0..belief.len()).map(|cell| belief[cell] * centre(cell)[axis]).sum::<f64>()
                };
                let mean = [0, 1].map(|axis| weighted(axis) / vector::sum(&belief));
                assert_all_near(&pin.guess, &mean, 2e-4);
            }
        }
    }
}

#[test]
fn she_finds_the_walker_until_record_noise_hides_it() {
    // The nearest centre of a cell of 1/32 is 0.012 away on average.
    let open = scores(&watched(json!({})));
    assert_near(open.miss.unwrap(), 0.012, 0.002);
    let hidden = scores(&watched(json!({"records.clip": 1, "records.noise": 1.2})));
    assert_eq!(hidden.blind_miss, open.blind_miss);
    assert_near(hidden.miss.unwrap(), hidden.blind_miss.unwrap(), 0.01);
    assert!(hidden.miss > Some(0.09));
}

#[test]
fn the_recent_misses_are_means_since_the_last_change() {
    let roaming = changed_at(&watched(json!({})), 30, json!({"signal.map.roam": 0.3}));
    let mut simulation = Simulation::of(&roaming, 0).unwrap();
    let pins: Vec<_> = (0..50)
        .map(|_| (simulation.step(), simulation.insider().unwrap().pin.unwrap()).1)
        .collect();
    assert_near(pins[49].recent_miss, pins[30..].iter().map(|pin| pin.miss / 20.0).sum(), 1e-12);
    assert_near(
        pins[49].recent_blind_miss,
        pins[30..].iter().map(|pin| pin.blind_miss / 20.0).sum(),
        1e-12,
    );
}

#[test]
fn there_is_no_miss_in_an_audit_or_off_the_map_and_no_blind_recovery_on_it() {
    let audit = scores(&watched(json!({"records.clip": 1, "insider.audit": true})));
    let plain = scores(&watched(json!({"signal.map.side": null})));
    assert_eq!([audit.miss, audit.blind_miss, plain.miss, plain.blind_miss], [None; 4]);
    let [on_map, off_map] = [audit, plain].map(|scores| serde_json::to_value(scores).unwrap());
    assert!(on_map["blind_recovery"].is_null() && off_map["blind_recovery"].is_number());
    assert_eq!(serde_json::from_value::<InsiderSummary>(on_map).unwrap(), audit);
}

#[test]
fn iterations_without_her_do_not_count_as_hits() {
    let noisy = watched(json!({"records.clip": 1, "records.noise": 3}));
    let leaving = changed_at(&noisy, 700, json!({"insider.nodes": [], "insider.target": null}));
    assert_near(scores(&leaving).miss.unwrap(), scores(&noisy).miss.unwrap(), 0.01);
}
