use serde_json::{Value, json};
use twinveil_engine::decibels;

use crate::support::{assert_near, scenario, summary, with};

/// Messages, side channel and shared data on a ring with L = 10, where each node has two links.
fn counted(values: Value) -> [f64; 3] {
    let ring =
        scenario! {"network.topology": "ring", "signal.length": 10, "iterations": 3, "runs": 2};
    let traffic = summary(&with(&ring, values)).traffic;
    [traffic.messages, traffic.side_channel, traffic.shared_data]
}

#[test]
fn each_scheme_sends_the_numbers_counted_by_hand() {
    for (values, expected) in [
        (json!({"algorithm.kind": "no-cooperation"}), [0, 0, 0]),
        (json!({"algorithm.kind": "dlms"}), [20, 0, 22]),
        (json!({"algorithm.kind": "dlms", "algorithm.share_data": false}), [20, 0, 0]),
        (json!({"algorithm.key": "oracle"}), [20, 0, 22]),
        (json!({"algorithm.key": "v2"}), [20, 20, 22]),
        // A receiver needs u and d of the sender and of its other neighbour.
        (json!({"algorithm.key": "v1"}), [20, 44, 22]),
        (json!({"algorithm.key": "v1", "algorithm.share_data": false}), [20, 22, 0]),
        (json!({"algorithm.kind": "sealed"}), [20, 20, 0]),
        // 40 rounds of 8 entries.
        (json!({"algorithm.kind": "pp-dlms", "algorithm.consensus.fraction": 0.8}), [640, 0, 0]),
    ] {
        assert_eq!(counted(values.clone()), expected.map(f64::from), "{values}");
    }
}

#[test]
fn a_cut_link_carries_nothing() {
    assert_eq!(counted(json!({"network.cut": [[0, 1], [5, 6]]}))[0], 20.0 * 14.0 / 16.0);
}

#[test]
fn the_mask_adds_its_variance_to_the_transmit_power() {
    let traffic = summary(&scenario! {"runs": 2}).traffic;
    assert_near(traffic.transmit_power - traffic.signal_power, 900.0, 10.0);
}

#[test]
fn a_flat_key_raises_the_signals_power_by_17_decibels() {
    let keyed = scenario! {"algorithm.gain.strength": 0, "runs": 1};
    let unkeyed = with(&keyed, json!({"algorithm.kind": "pgcdlms"}));
    let ratio = summary(&keyed).traffic.signal_power / summary(&unkeyed).traffic.signal_power;
    assert_near(decibels(ratio), 20.0 / 1.5 * 20f64.log10(), 0.1);
}

#[test]
fn a_dropped_node_transmits_nothing() {
    let power = |nodes: usize, dropped: &[usize]| {
        let scenario = scenario! {
            "network": {"nodes": nodes, "edges": [[0, 1]], "dropped": dropped},
            "mask.enabled": false, "runs": 1,
        };
        summary(&scenario).traffic.transmit_power
    };
    assert_near(power(6, &[2, 3, 4, 5]) / power(2, &[]), 1.0, 0.1);
}
