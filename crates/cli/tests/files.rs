//! The flags that say how a file is laid out.
#![cfg(test)]

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The JSON that the command prints for a file on standard input, or its refusal.
fn outcome(words: &str, file: &str) -> Result<Value, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_twinveil"));
    command.args(words.split(' ')).stdin(Stdio::piped());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A refusal may come before the input is read.
    child.stdin.take().unwrap().write_all(file.as_bytes()).ok();
    let output = child.wait_with_output().unwrap();
    if output.status.code() == Some(2) {
        return Err(String::from_utf8(output.stderr).unwrap());
    }
    Ok(serde_json::from_slice(&output.stdout).unwrap())
}

fn series(flags: &str, file: &str) -> Result<Value, String> {
    let words =
        format!("scenario --set network.nodes=2 --set signal.length=1 --measurements - {flags}");
    Ok(outcome(words.trim(), file)?["signal"]["measurements"].take())
}

#[test]
fn a_refusal_names_the_flags_that_lift_it() {
    let file = "0,1,2\n1,2,3\n2,3,4\n3,4,1\n4,1,3\n";
    assert!(outcome("network - --json", file).unwrap_err().contains("--source 2 --target 3"));
    assert_eq!(outcome("network - --json --source 2 --target 3", file).unwrap()["nodes"], 4);
    assert_eq!(outcome("network - --json --source 1 --target 2", file).unwrap()["nodes"], 5);
    let lists = outcome("network - --json --format adjacency-list", "0 1 2\n1 3\n2 3\n").unwrap();
    assert_eq!(lists["edges"], json!([[0, 1], [0, 2], [1, 3], [2, 3]]));
}

#[test]
fn a_scenario_takes_the_same_flags_for_its_network() {
    let file = "n,town,p,q,r\n1,A,48,4,0\n2,B,47,3,0\n";
    let scenario = outcome("scenario --network - --lat p --lon q --id town --header yes", file);
    assert_eq!(scenario.unwrap()["network"]["names"], json!(["A", "B"]));
}

#[test]
fn a_variable_is_chosen_by_name() {
    let matrix =
        |name, rows| format!("# name: {name}\n# type: matrix\n# rows: 3\n# columns: 3\n{rows}\n");
    let file = matrix("A", "0 1 0\n1 0 0\n0 0 0") + &matrix("B", "0 0 0\n0 0 1\n0 1 0");
    assert!(outcome("network - --json", &file).unwrap_err().contains("--sheet"));
    assert_eq!(outcome("network - --json --variable B", &file).unwrap()["edges"], json!([[1, 2]]));
}

#[test]
fn measurements_take_their_columns_direction_and_gaps_from_flags() {
    let long = "t,node,heat,wind\n1,a,1,2\n1,b,3,4\n2,a,5,-7\n2,b,7,8\n3,a,2,1\n3,b,1,3\n";
    assert!(series("", long).unwrap_err().contains("--value"));
    assert_eq!(series("--value wind --gap -7", long), Ok(json!([[2, null, 1], [4, 8, 3]])));
    assert_eq!(series("--nodes-in rows", "5 2\n3 4\n"), Ok(json!([[5, 2], [3, 4]])));
}

#[test]
fn a_flag_says_whether_titles_are_numbers_of_nodes_or_places() {
    let file = "t,s1\n1,5\n2,3\n3,4\n";
    assert!(series("", file).unwrap_err().contains("--pair-by title, or --pair-by order"));
    assert_eq!(series("--pair-by title", file), Ok(json!([[], [5, 3, 4]])));
    assert_eq!(series("--pair-by order", file), Ok(json!([[5, 3, 4], []])));
}

#[test]
fn flags_for_a_file_that_is_not_given_are_refused() {
    for flags in ["--source 1", "--gap 0", "--value 2"] {
        assert!(outcome(&format!("scenario - {flags}"), "{}").is_err(), "{flags}");
    }
}
