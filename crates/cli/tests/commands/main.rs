//! The command line, as a user meets it.
#![cfg(test)]

mod privacy;
mod town;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};

use serde_json::{Value, json};

const SHORT: &str = r#"{"iterations": 40, "runs": 9}"#;

/// A fresh folder with these files in it.
fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    files.iter().for_each(|(file, content)| fs::write(folder.join(file), content).unwrap());
    folder
}

fn start(folder: &Path, words: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_twinveil"));
    command.current_dir(folder).args(words.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn finish(mut child: Child, input: &[u8]) -> Output {
    // A refusal may come before the input is read.
    child.stdin.take().unwrap().write_all(input).ok();
    child.wait_with_output().unwrap()
}

fn printed_in(folder: &Path, words: &str, input: impl AsRef<[u8]>) -> String {
    let output = finish(start(folder, words), input.as_ref());
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn printed(words: &str, input: impl AsRef<[u8]>) -> String {
    printed_in(Path::new("."), words, input)
}

fn refusal(folder: &Path, words: &str, input: &str) -> String {
    let output = finish(start(folder, words), input.as_bytes());
    assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0), "{words}");
    String::from_utf8(output.stderr).unwrap()
}

fn parsed(text: String) -> Value {
    serde_json::from_str(&text).unwrap()
}

#[test]
fn the_example_is_the_default_scenario() {
    assert_eq!(printed("scenario -", printed("example", "")), printed("scenario -", "{}"));
}

#[test]
fn the_number_of_threads_changes_no_result() {
    // More runs than one batch holds.
    let scenario = r#"{"iterations": 2, "runs": 4200, "network": {"nodes": 2}}"#;
    let alone = printed("run - --json --threads 1", scenario);
    assert_eq!(printed("run - --json --threads 3", scenario), alone);
    assert_eq!(parsed(alone)["runs"], 4200);
}

#[test]
fn divergence_is_a_result_and_not_an_error() {
    let result = parsed(printed("run - --json --set algorithm.step_size=500", SHORT));
    assert_eq!((&result["diverged"], &result["steady_state_msd_db"]), (&json!(true), &Value::Null));
}

#[test]
fn the_report_names_what_limits_a_run() {
    let words = "run - --set network.edges=[[0,1]] --set algorithm.kind=sealed";
    let report = printed(&format!("{words} --set eavesdropper.strategy=own-lms"), SHORT);
    for part in ["its 15 parts", "No raw data", "Wrap-arounds", "Transmit power", "No ε is needed"]
    {
        assert!(report.contains(part), "{part} is not in {report}");
    }
}

#[test]
fn no_budget_is_stated_if_the_mask_was_off_for_a_while() {
    let toggle = |at: u64, on: bool| json!({"at": at, "set": {"mask.enabled": on}});
    let mut scenario = json!({"iterations": 9, "runs": 1, "mask": {"clip": 5}});
    assert!(printed("run -", scenario.to_string()).contains("per message"));
    scenario["changes"] = json!([toggle(3, false), toggle(4, true)]);
    assert!(printed("run -", scenario.to_string()).contains("No single ε"));
}

#[test]
fn the_csv_has_a_row_for_each_iteration() {
    let folder = folder("csv", &[]);
    printed_in(&folder, "run - --csv out.csv", SHORT);
    let csv = fs::read_to_string(folder.join("out.csv")).unwrap();
    assert!(csv.starts_with("iteration,msd_db,band_db,eavesdropper_msd_db,similarity\n0,"));
    assert_eq!(csv.lines().count(), 41);
}

#[test]
fn bad_input_exits_with_two_names_its_cause_and_harms_no_file() {
    let folder = folder("bad", &[("a.json", b"{}"), ("old.csv", b"kept")]);
    let endless = r#"{"iterations": 5000000, "runs": 100000}"#;
    for (words, input, cause) in [
        ("run missing.json", "", "cannot read missing.json"),
        ("run - --csv old.csv", "{", "not valid JSON"),
        ("theory -", r#"{"sead": 1}"#, "did you mean \"seed\""),
        ("run - --csv no/such/folder.csv", endless, "cannot write"),
        ("run a.json --csv a.json", "", "also an input"),
        ("run a.json --threads 0", "", "--threads"),
        ("run a.json --set network.nodes=1e9 --measurements -", "1\n2", "between 1 and 2000"),
        ("run a.json --nearest 3", "", "need --network"),
        ("run - --network -", "", "only one file"),
        ("network -", "", "standard input"),
    ] {
        let message = refusal(&folder, words, input);
        assert!(message.contains(cause), "{words}: {message}");
    }
    assert_eq!(fs::read(folder.join("old.csv")).unwrap(), b"kept");
    assert_eq!(fs::read(folder.join("a.json")).unwrap(), b"{}");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = start(Path::new("."), "run -");
    drop(child.stdout.take());
    let output = finish(child, SHORT.as_bytes());
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn a_scenario_opens_with_any_byte_order_mark() {
    let marked = format!("\u{feff}{SHORT}\r\n");
    let encodings: [Vec<u8>; 4] = [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
    ];
    for bytes in encodings {
        assert_eq!(printed("scenario - --link", bytes), printed("scenario - --link", SHORT));
    }
}

#[test]
fn a_network_survives_each_export_and_fits_a_scenario() {
    let edges = "roof hall\nhall yard\n";
    let network = parsed(printed("network - --json", edges));
    let names = ["roof", "hall", "yard"];
    assert_eq!(network, json!({"nodes": 3, "edges": [[0, 1], [1, 2]], "names": names}));
    for format in ["edge-list", "adjacency", "graphml"] {
        let exported = printed(&format!("network - --export {format}"), edges);
        assert_eq!(parsed(printed("network - --json", exported)), network);
    }
    assert!(printed("run -", json!({"network": network}).to_string()).contains("3 nodes, 2 links"));
}

#[test]
fn positions_are_joined_as_asked() {
    let line = "x,y\n0,0\n1,0\n5,0\n";
    assert!(printed("network - --radius 2", line).contains("no: 2 parts"));
    assert_eq!(
        parsed(printed("network - --nearest 1 --json", line))["edges"],
        json!([[0, 1], [1, 2]])
    );
}

#[test]
fn measurements_go_to_the_nodes_that_their_columns_name() {
    let table = b"time;b;a\n1;0,5;7\n2;;9\n3;2;4\n4;1;6\n";
    let folder = folder("measurements", &[("net.txt", b"a b\n"), ("data.csv", table)]);
    let words = "scenario --network net.txt --measurements data.csv --set signal.length=1";
    let signal = &parsed(printed_in(&folder, words, ""))["signal"];
    assert_eq!(signal["measurements"], json!([[7, 9, 4, 6], [0.5, null, 2, 1]]));
}

#[test]
fn a_sweep_gives_what_run_gives_at_each_value() {
    let words = "sweep - --over algorithm.step_size --values 500,0.2 --json";
    let points = parsed(printed(words, SHORT));
    let alone = parsed(printed("run - --json --set algorithm.step_size=0.2", SHORT));
    assert_eq!(points[0]["msd_db"], alone["steady_state_msd_db"]);
    assert_eq!(points[1]["diverged"], true);
}

#[test]
fn a_study_that_cannot_be_delivered_is_refused_before_it_runs() {
    let folder = folder("studies", &[("in.json", SHORT.as_bytes())]);
    for (words, cause) in [
        ("figure figure3", "figure1, figure2"),
        ("figure table1 --svg out.svg", "no picture"),
        ("figure privacy --settings paper", "leave out --settings"),
        ("figure alpha --svg out --csv out", "the same file"),
        ("sweep in.json --over seed --values 1 --csv in.json", "also an input"),
        ("sweep in.json --over seed --values nan", "not a finite number"),
        ("sweep in.json --over algorithm.consensus.decay --values 0.5", "no difference"),
    ] {
        let message = refusal(&folder, words, "");
        assert!(message.contains(cause), "{words}: {message}");
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

const PRIVATE: &str = r#"{
    "iterations": 40, "runs": 2, "algorithm": {"kind": "dlms", "step_size": 0.01, "share_data": false},
    "insider": {"nodes": [1], "target": 0}, "records": {"clip": 1, "noise": 0.5, "pair_noise": 2}
}"#;

#[test]
fn the_insider_and_the_record_budget_are_null_where_they_do_not_apply() {
    let plain = parsed(printed("run - --json", SHORT));
    assert_eq!([plain.get("insider"), plain.get("record_budget")], [Some(&Value::Null); 2]);
    let shared = parsed(printed("run - --json --set algorithm.share_data=true", PRIVATE));
    assert_eq!(
        (&shared["insider"]["route"], &shared["record_budget"]),
        (&json!("shared-data"), &Value::Null)
    );
    assert!(shared["notes"].to_string().contains("raw data is shared"));
}

#[test]
fn a_target_epsilon_sets_both_noises() {
    let result = parsed(printed("run - --json --target-epsilon 3", PRIVATE));
    let by_node = result["record_budget"]["epsilon_by_node"].as_array().unwrap();
    let worst = by_node.iter().filter_map(Value::as_f64).fold(0.0, f64::max);
    assert!(by_node[1].is_null() && (2.9999..=3.0).contains(&worst), "{worst}");
    let [noise, pair] = ["noise", "pair_noise"].map(|key| result["records"][key].as_f64().unwrap());
    assert_eq!(pair, 4.0 * noise);
    let words = format!("run - --json --set records.noise={noise} --set records.pair_noise={pair}");
    assert_eq!(
        parsed(printed(&words, PRIVATE))["steady_state_msd_db"],
        result["steady_state_msd_db"]
    );
}

#[test]
fn the_report_states_the_limits_beside_a_records_epsilon() {
    let report = printed("run - --set insider.audit=true", PRIVATE);
    for part in [
        "blind guessing",
        "80 trials",
        "any coalition",
        "one record",
        "secret randomness",
        "Gaussian",
    ] {
        assert!(report.contains(part), "{part} is not in {report}");
    }
}

#[test]
fn a_promise_that_cannot_be_kept_is_refused() {
    for (words, cause) in [
        ("run - --target-epsilon -1", "must be above 0"),
        ("run - --target-epsilon nan", "must be above 0"),
        ("run - --target-epsilon 4 --set records.clip=null", "Set records.clip"),
        ("run - --target-epsilon 4 --set records.noise=0", "Set records.noise"),
        ("run - --target-epsilon 4 --set algorithm.share_data=true", "raw data"),
        ("run - --set records.clip=0", "records.clip must be between"),
        ("theory -", "private records"),
    ] {
        let message = refusal(Path::new("."), words, PRIVATE);
        assert!(message.contains(cause), "{words}: {message}");
    }
}
