//! `twinveil figure`, for the figures that are ours.
#![cfg(test)]

use std::process::{Command, Output};

use serde_json::Value;

fn figure(words: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_twinveil"));
    command.arg("figure").args(words.split(' ')).output().unwrap()
}

#[test]
fn the_figure_of_epsilon_gives_its_finding_with_the_limits_of_the_guarantee() {
    let text = String::from_utf8(figure("epsilon").stdout).unwrap();
    assert!(text.starts_with("On white data, going alone beats private cooperation"), "{text}");
    assert!(text.contains("At equal accuracy, pair noise takes ε from 8 to 4."), "{text}");
    for words in ["are ours", "one record", "another coalition", "secret randomness"] {
        assert!(text.contains(words), "{words}");
    }
}

#[test]
fn the_traffic_table_ends_with_the_hint_in_bits() {
    let rows: Vec<Value> = serde_json::from_slice(&figure("table1 --json").stdout).unwrap();
    assert_eq!(rows[4]["algorithm"], "Version 2");
    assert_eq!(rows[5]["hint_bits"], 90.0);
}

#[test]
fn a_figure_with_one_form_refuses_settings() {
    for name in ["map-one-bit", "levels", "epsilon", "epsilon-town"] {
        let output = figure(&format!("{name} --settings paper"));
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("leave out --settings"));
    }
}
