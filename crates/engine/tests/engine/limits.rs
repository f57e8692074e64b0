use serde_json::json;
use twinveil_engine::algorithms::KeyRule;
use twinveil_engine::scenario::percent_encode;
use twinveil_engine::{Scenario, ScenarioError, Simulation, Variant};

use crate::support::scenario;

/// Refusing may take a few times the text, and room to list the most links allowed.
const MODEST_BYTES: u64 = 8_000_000;

#[test]
fn a_job_past_a_limit_is_refused_before_any_large_allocation_in_a_file_or_a_link() {
    let nested = format!(r#"{{"seed": {}{}}}"#, "[".repeat(100_000), "]".repeat(100_000));
    let complete = |nodes: u32| json!({"topology": "complete", "nodes": nodes});
    let changes = json!([{"at": 9, "set": {"algorithm.key": "v1"}}]);
    for (json, cause) in [
        (json!({"network.nodes": 1e15}).to_string(), "between 1 and 2000"),
        (json!({"signal.length": 1e300}).to_string(), "between 1 and 2048"),
        (json!({"iterations": 1e9}).to_string(), "between 1 and 5000000"),
        (json!({"runs": 1e9}).to_string(), "between 1 and 100000"),
        (json!({"network.nodes": 2000, "signal.length": 2048}).to_string(), "limit is 2097152"),
        (json!({"network": complete(2000)}).to_string(), "100000 links"),
        (json!({"network": {"nodes": 2000, "radius": 2}}).to_string(), "100000 links"),
        (json!({"network": complete(300), "signal.length": 2048}).to_string(), "per iteration"),
        (json!({"network": complete(300), "changes": changes}).to_string(), "per iteration"),
        (json!({"network": {"nodes": 1, "names": ["x".repeat(201)]}}).to_string(), "limit is 200"),
        (nested, "32 levels of nesting"),
    ] {
        let link = format!("#scenario={}", percent_encode(&json));
        let memory = allocation_counter::measure(|| {
            for read in [Scenario::from_json(&json), Scenario::from_link(&link)] {
                let message = read.unwrap_err().to_string();
                assert!(message.contains(cause), "{message}");
            }
        });
        assert!(memory.bytes_max < MODEST_BYTES, "{cause}: {} bytes", memory.bytes_max);
    }
}

#[test]
fn a_thousand_nodes_with_1024_entries_each_are_within_the_limits() {
    let large = scenario! {"network": {"topology": "grid", "nodes": 1000}, "signal.length": 1024};
    assert!(!Simulation::new(&large, 0).unwrap().step().diverged());
}

#[test]
fn an_overlay_is_held_to_the_limit_on_traffic() {
    let dense = scenario! {"network": {"topology": "complete", "nodes": 300}};
    let error = Simulation::of_variant(&dense, Variant::Key(KeyRule::V1), 0).err().unwrap();
    assert!(error.to_string().contains("numbers per iteration"));
}

#[test]
fn a_scenario_too_large_for_a_link_says_so_and_still_fits_a_file() {
    let names: Vec<String> = (0..1000).map(|node| format!("{node:0>100}")).collect();
    let large = scenario! {"network": {"topology": "ring", "nodes": 1000, "names": names}};
    assert_eq!(large.to_link(), Err(ScenarioError::TooLargeForLink));
    assert_eq!(Scenario::from_json(&large.to_json()), Ok(large));
}

#[test]
fn an_iteration_allocates_nothing() {
    for kind in ["double-private", "sealed", "dlms", "pr-dlms"] {
        let scenario = scenario! {"algorithm": {"kind": kind, "step_size": 0.01}};
        let mut simulation = Simulation::new(&scenario, 0).unwrap();
        simulation.step();
        let memory = allocation_counter::measure(|| assert!(!simulation.step().diverged()));
        assert_eq!(memory.count_total, 0, "{kind}");
    }
}
