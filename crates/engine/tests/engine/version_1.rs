//! Files and links of format version 1, which every later release must open and play the same.
//!
//! Never edit a fixture or its curve. A new format version gets fixtures of its own.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use twinveil_engine::{Scenario, monte_carlo};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/version-1")
}

/// The network's MSD and Eve's, after 1, 10 and 60 iterations of the first run.
fn pinned_points(scenario: &Scenario) -> Value {
    let curve = monte_carlo::run(&scenario.with("iterations", 60).unwrap(), 0).unwrap();
    json!([&curve.msd, &curve.eavesdropper_msd].map(|msd| [0, 9, 59].map(|at| msd.get(at))))
}

#[test]
fn each_file_and_link_opens_and_gives_its_pinned_curve() {
    let mut curves = serde_json::Map::new();
    for entry in folder().read_dir().unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let text = std::fs::read_to_string(folder().join(&name)).unwrap();
        let read = if name.ends_with(".link") { Scenario::from_link } else { Scenario::from_json };
        curves.insert(name, pinned_points(&read(text.trim_end()).unwrap()));
    }
    let pinned: Value =
        serde_json::from_str(include_str!("../fixtures/version-1-curves.json")).unwrap();
    let curves = Value::Object(curves);
    assert!(curves == pinned, "the curves are now {curves}");
}
