//! Eq. (13), against two real simulations that differ only in the key of their last step.

use proptest::prelude::*;
use proptest::sample::select;
use serde_json::json;
use twinveil_engine::math::vector::{energy, peak, squared_distance};

use crate::plain::entrywise;
use crate::support::{after, assert_near, mean, scenario, seeded, with};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_rebuilt_key_never_moves_a_node_further_than_the_bound(
        (seed, warm_up) in (0..1000u64, 0..25u64),
        key in select(&["v1", "v1-local", "v2"]),
        topology in select(&["ring", "star", "complete", "random-geometric"]),
        weights in select(&["uniform", "metropolis"]),
        (nodes, length) in (2..7usize, 2..24usize),
        (alpha, strength, softening) in (0.5..4.0, 0.1..1.0, 0.0..2.0),
        noise_decades in -8.0..0.0,
        masked: bool,
    ) {
        let oracle = scenario! {
            "seed": seed, "link_noise_var": 0, "mask.enabled": masked, "signal.length": length,
            "network": {"topology": topology, "nodes": nodes, "weights": weights},
            "algorithm": {
                "key": "oracle", "step_size": 0.05,
                "gain": {"alpha": alpha, "strength": strength, "softening": softening},
                // Normalising would change the sender's own key too.
                "side_channel": {"noise_var": 10f64.powf(noise_decades), "normalize": false},
            },
        };
        let mut rebuilding = oracle.clone();
        rebuilding.changes = scenario! {"changes": [{"at": warm_up, "set": {"algorithm.key": key}}]}.changes;
        let (exact, rebuilt) = (after(&oracle, warm_up + 1), after(&rebuilding, warm_up + 1));

        let (mut errors, mut bounds) = (Vec::new(), Vec::new());
        for node in 0..nodes {
            let terms = exact.graph().incoming(node).iter().map(|link| {
                let tapped = with(&rebuilding, json!({"eavesdropper.taps": [[link.sender, node]]}));
                let trace = after(&tapped, warm_up + 1).link_trace().unwrap();
                let least_key = trace.key.iter().copied().fold(f64::MAX, f64::min);
                let key_error = peak(&entrywise(&trace.rebuilt_key, &trace.key, |a, b| a - b));
                link.weight / least_key * key_error * energy(&trace.adapted).sqrt()
            });
            bounds.push(terms.sum::<f64>().powi(2));
            errors.push(squared_distance(exact.estimates().row(node), rebuilt.estimates().row(node)));
            prop_assert!(errors[node] <= bounds[node] * (1.0 + 1e-6) + 1e-24);
        }

        // The audit, which the page shows, reports these same two numbers.
        let audit = rebuilt.key_audit().unwrap();
        assert_near(audit.latest.actual, mean(errors), 1e-4 * audit.latest.actual + 1e-24);
        assert_near(audit.latest.bound, mean(bounds), 1e-9 * audit.latest.bound);
        prop_assert!(audit.worst_ratio <= 1.0 + 1e-9);
    }
}
