use serde_json::{Value, json};
use twinveil_engine::analysis::normal::upper_tail;
use twinveil_engine::analysis::{Budget, NoBudget, budget, gaussian_epsilon, message_claim};

use crate::support::{assert_near, scenario, with};

/// For DLMS with a sensitivity of 1.
fn spent(values: Value, messages: u64) -> Result<Budget, NoBudget> {
    budget(&with(&scenario! {"algorithm.kind": "dlms", "mask.clip": 0.5}, values), messages)
}

#[test]
fn the_analytic_gaussian_mechanism_gives_the_reference_epsilon() {
    assert_near(spent(json!({"mask.std": 3.7306316}), 1).unwrap().per_message, 1.0, 1e-6);
}

#[test]
fn a_hundred_gaussian_messages_spend_as_one_with_a_tenth_of_the_noise() {
    assert_near(spent(json!({"mask.std": 37.306316}), 100).unwrap().over_run, 1.0, 1e-6);
}

#[test]
fn epsilon_solves_the_equation_of_balle_and_wang() {
    for (ratio, delta) in [(0.01, 1e-5), (1.0, 1e-9), (5.0, 0.01), (20.0, 1e-5)] {
        let epsilon = gaussian_epsilon(ratio, delta);
        let [low, high] = [-0.5, 0.5].map(|half| upper_tail(epsilon / ratio + half * ratio));
        assert_near((low - epsilon.exp() * high) / delta, 1.0, 1e-6);
    }
}

#[test]
fn epsilon_stays_accurate_where_its_exponential_overflows() {
    // The second term of δ vanishes there, and Φ(−4.264891) = 1e-5.
    for ratio in [1e4, 1e7] {
        assert_near(gaussian_epsilon(ratio, 1e-5) / ratio - ratio / 2.0, 4.264891, 1e-3);
    }
}

#[test]
fn a_key_raises_the_sensitivity_by_its_least_entry() {
    // L = 8 makes flat 1/4, and a strength of 1/2 halves that.
    let keyed = spent(json!({"algorithm.kind": "double-private", "signal.length": 8}), 1);
    assert_near(keyed.unwrap().sensitivity, 8.0, 1e-12);
    assert_eq!(spent(json!({"algorithm.kind": "pgcdlms"}), 1).unwrap().sensitivity, 1.0);
}

#[test]
fn laplace_messages_add_up() {
    // b = 2 and √L = 3.
    let values =
        json!({"mask.distribution": "laplace", "mask.std": 8f64.sqrt(), "signal.length": 9});
    let budget = spent(values, 10).unwrap();
    assert_near(budget.per_message, 1.5, 1e-12);
    assert_near(budget.over_run, 15.0, 1e-12);
    assert_eq!(budget.delta, 0.0);
}

#[test]
fn without_a_guarantee_the_reason_is_given() {
    for (values, reason) in [
        (json!({"mask.clip": null}), NoBudget::NoClip),
        (json!({"mask.enabled": false}), NoBudget::NoMask),
        (json!({"mask.std": 0}), NoBudget::NoMask),
        (json!({"mask.distribution": "osgt"}), NoBudget::NoFormula),
        (json!({"algorithm.kind": "sealed"}), NoBudget::Sealed),
        (json!({"algorithm.kind": "sealed", "mask.enabled": false}), NoBudget::NoMask),
    ] {
        assert_eq!(spent(values, 1), Err(reason));
    }
}

#[test]
fn a_mechanism_without_an_epsilon_says_why_in_its_own_words() {
    for (values, words) in [
        (json!({"mask.generator": "lfsr"}), "32 bits"),
        (json!({"mask.generator": "lfsr", "mask.clip": null}), "32 bits"),
        (json!({"algorithm.kind": "pp-dlms"}), "Gaussian noise of deviation 0.1"),
        (json!({"algorithm.kind": "homomorphic"}), "Laplace noise of deviation 0.1"),
    ] {
        let scenario = with(&scenario! {"mask.clip": 0.5}, values);
        let refusal = message_claim(&scenario, 1).unwrap_err();
        assert!(refusal.to_string().contains(words), "{refusal}");
        assert_eq!(budget(&scenario, 1), Err(refusal.kind));
    }
}
