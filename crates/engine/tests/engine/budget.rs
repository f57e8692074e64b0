use serde_json::{Value, json};
use twinveil_engine::analysis::normal::upper_tail;
use twinveil_engine::analysis::{
    Budget, NoBudget, budget, gaussian_epsilon, message_budget, message_claim,
};

use twinveil_engine::Experiment;

use crate::support::{assert_near, changed_at, edited, scenario, with};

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

/// DLMS with D/σ = 1/10.
fn masked() -> Experiment {
    scenario! {"algorithm.kind": "dlms", "mask.clip": 0.5, "mask.std": 10}.into()
}

#[test]
fn the_run_counts_each_sender_that_eve_taps_once_and_one_if_she_taps_none() {
    for (taps, senders) in
        [(json!([]), 1), (json!(null), 1), (json!([[0, 1], [0, 6], [1, 0], [6, 0]]), 3)]
    {
        let tapped = edited(&masked(), json!({"eavesdropper.taps": taps}));
        let run = message_budget(tapped.scenario(), 100).unwrap();
        assert_eq!((run.senders, run.messages), (senders, 100 * senders as u64));
        assert_near(run.budget.over_run, gaussian_epsilon((senders as f64).sqrt(), 1e-5), 1e-9);
    }
}

#[test]
fn the_stretches_of_a_run_compose() {
    let run =
        |values| message_budget(changed_at(&masked(), 100, values).scenario(), 200).unwrap().budget;
    let weaker = run(json!({"mask.std": 5, "eavesdropper.taps": [[0, 1], [1, 0]]}));
    // r² = 100 / 10² + 200 / 5²
    assert_near(weaker.over_run, gaussian_epsilon(3.0, 1e-5), 1e-9);
    assert_near(weaker.per_message, gaussian_epsilon(0.2, 1e-5), 1e-9);
    let first_half = gaussian_epsilon(1.0, 1e-5);
    let mixed = run(json!({"mask.distribution": "laplace"}));
    assert_near(mixed.over_run, first_half + 100.0 * 40f64.sqrt() / 10.0, 1e-9);
    assert_eq!(mixed.delta, 1e-5);
    assert_near(run(json!({"algorithm.kind": "no-cooperation"})).over_run, first_half, 1e-9);
}

#[test]
fn there_is_no_epsilon_once_eve_has_had_the_seed() {
    let seed = |has_it: bool| json!({"eavesdropper.knows_mask": has_it});
    for kind in ["dlms", "double-private", "sealed"] {
        let scheme = edited(&masked(), json!({"algorithm.kind": kind}));
        let briefly = changed_at(&changed_at(&scheme, 10, seed(true)), 11, seed(false));
        let reason = message_budget(briefly.scenario(), 100).unwrap_err().to_string();
        assert!(
            reason.contains("Eve has the mask's seed") && reason.contains("part of the run"),
            "{reason}"
        );
        assert_eq!(budget(edited(&scheme, seed(true)).scenario(), 1), Err(NoBudget::NoMask));
    }
    assert!(message_budget(changed_at(&masked(), 10, seed(true)).scenario(), 10).is_ok());
}

#[test]
fn every_reason_names_the_messages_as_what_it_is_about() {
    for values in [
        json!({"mask.enabled": false}),
        json!({"mask.clip": null}),
        json!({"mask.generator": "lfsr"}),
        json!({"mask.distribution": "osgt"}),
        json!({"eavesdropper.knows_mask": true}),
        json!({"algorithm.kind": "sealed"}),
        json!({"algorithm.kind": "pp-dlms"}),
        json!({"algorithm.kind": "homomorphic"}),
        json!({"algorithm.kind": "no-cooperation"}),
    ] {
        let settings = with(masked().scenario(), values);
        let reason = message_budget(&settings, 9).unwrap_err().to_string();
        assert!(reason.contains("for the messages:"), "{reason}");
    }
}
