//! Version 2's quantised hint.

use serde_json::json;
use twinveil_engine::Scenario;
use twinveil_engine::analysis::normal::upper_tail;
use twinveil_engine::gain::Gain;
use twinveil_engine::math::Matrix;

use crate::support::{after, assert_near, level, scenario, summary, with};

/// The paper's noise levels, gain and step.
fn paper(levels: usize) -> Scenario {
    scenario! {
        "link_noise_var": 0.05, "runs": 8,
        "algorithm": {
            "step_size": 0.1, "gain": {"strength": 1, "softening": 0},
            "side_channel": {"noise_var": 0.05, "normalize": false, "levels": levels},
        },
    }
}

#[test]
fn one_bit_for_each_entry_repairs_version_2_at_the_papers_numbers() {
    assert_near(level(&paper(2)), -19.9, 1.0);
    assert!(level(&paper(3)) > -12.0);
    let unquantised = summary(&Scenario { hint_levels: None, ..paper(2) });
    assert!(unquantised.steady_state_msd_db.is_none_or(|db| db > 50.0));
}

#[test]
fn both_ends_take_the_key_from_the_levels_that_they_have() {
    let scenario = paper(5);
    let simulation = after(&scenario, 2);
    let (trace, hint) = (simulation.link_trace().unwrap(), simulation.hint_trace().unwrap());
    let peak = trace.gradient.iter().fold(0.0, |peak, p| p.abs().max(peak));
    let levels: Vec<u8> =
        trace.gradient.iter().map(|p| ((5.0 * p.abs() / peak) as u8).min(4)).collect();
    assert_eq!(hint.sent, levels);
    assert!(hint.misread().count() > 0);
    for (levels, key) in [(hint.sent, trace.key), (hint.read, trace.rebuilt_key)] {
        let mut gain = Matrix::from_flat(
            20,
            levels.iter().map(|&level| (f64::from(level) + 0.5) / 5.0).collect(),
        );
        Gain::of(&scenario).apply(&mut gain);
        assert_eq!(gain.flat(), key);
    }
}

#[test]
fn the_hint_is_counted_in_bits_and_misread_as_often_as_its_noise_says() {
    let values = json!({"network.topology": "ring", "algorithm.side_channel.noise_var": 0.25, "iterations": 20});
    let traffic = summary(&with(&paper(2), values.clone())).traffic;
    assert_eq!((traffic.side_channel, traffic.hint_bits), (40.0, 40.0));
    assert_near(traffic.misread_share, upper_tail(2.0), 0.002);
    assert_eq!(summary(&with(&paper(8), values)).traffic.hint_bits, 120.0);
}

#[test]
fn eve_rebuilds_the_key_from_the_same_symbols() {
    let listening = json!({
        "eavesdropper.strategy": "rebuild-key", "eavesdropper.knows_mask": true, "algorithm.side_channel.noise_var": 0.01,
    });
    let rebuilding = with(&paper(2), listening);
    let given = with(&rebuilding, json!({"eavesdropper.knows_key": true}));
    assert_eq!(
        after(&rebuilding, 30).eavesdropper_estimate(),
        after(&given, 30).eavesdropper_estimate()
    );
}
