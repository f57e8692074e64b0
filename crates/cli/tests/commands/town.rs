//! Maps on the command line.

use std::fs;
use std::path::Path;

use serde_json::Value;

use super::{folder, parsed, printed, printed_in, refusal};

const TOWN: &str = r#"{"signal": {"map": {"side": 4}}, "insider": {"nodes": [1]}, "runs": 2,
    "link_noise_var": 0, "iterations": 400,
    "algorithm": {"kind": "dlms", "step_size": 0.05, "share_data": false}}"#;

#[test]
fn a_run_in_a_town_reports_her_miss_and_no_blind_recovery() {
    let folder = folder("town", &[]);
    let insider = &parsed(printed_in(&folder, "run - --json --csv out.csv", TOWN))["insider"];
    assert!(insider["miss"].as_f64().unwrap() < insider["blind_miss"].as_f64().unwrap() / 2.0);
    assert_eq!(
        [insider.get("blind_recovery"), insider.get("patient_recovery")],
        [Some(&Value::Null); 2]
    );
    let csv = fs::read_to_string(folder.join("out.csv")).unwrap();
    assert!(csv.lines().next().unwrap().ends_with("similarity,recovery,miss,blind_miss"));
    let report = printed("run -", TOWN);
    assert!(report.contains("her pin") && report.contains("Homes are public"), "{report}");
    assert!(!report.contains("blind guessing"));
}

#[test]
fn the_town_survives_every_way_of_editing_a_scenario() {
    let folder = folder("town-edits", &[("ring.txt", b"a b\nb c\nc a\n")]);
    let imported =
        parsed(printed_in(&folder, "scenario - --network ring.txt --set signal.map.side=3", TOWN));
    assert_eq!([&imported["network"]["nodes"], &imported["signal"]["length"]], [3, 9]);
    assert!(printed("run -", imported.to_string()).contains("3 × 3 bumps"));
    assert!(printed("scenario - --link", TOWN).contains("%22side%22:4"));
    let tuned = parsed(printed("run - --json --set records.clip=1 --target-epsilon 4", TOWN));
    assert!(tuned["insider"]["miss"].as_f64() > Some(0.08));
}

#[test]
fn what_cannot_go_with_a_map_is_refused_by_name() {
    for (words, cause) in [
        ("theory -", "signal.map is set, but the theory needs white regressors"),
        ("run - --measurements any.csv", "--measurements cannot be used with a map"),
        ("run - --set insider.picture=heart", "insider.picture cannot be used with a map"),
        ("run - --set signal.picture=heart", "needs a map whose side is 16"),
    ] {
        let message = refusal(Path::new("."), words, TOWN);
        assert!(message.contains(cause), "{words}: {message}");
    }
}

#[test]
fn the_price_says_who_wins() {
    let private =
        "run - --json --price --set records.clip=1 --set records.noise=0.5 --set iterations=2000";
    let excess = |words: &str, of: &str| {
        parsed(printed(words, TOWN))["price"][of]["excess_db"].as_f64().unwrap()
    };
    assert!(excess(private, "no_privacy") > 3.0 && excess(private, "going_alone") < -10.0);
    let white = format!("{private} --set signal.map.side=null");
    assert!(excess(&white, "going_alone") > 3.0);
    let report = printed(&white.replace(" --json", ""), TOWN);
    assert!(
        report
            .lines()
            .any(|row| row.starts_with("Going alone") && row.ends_with("better than this scheme"))
    );
}
