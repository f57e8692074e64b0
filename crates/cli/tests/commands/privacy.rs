//! What the command line says about ε.

use serde_json::{Value, json};

use super::{parsed, printed};

const PRIVATE: &str = r#"{"records": {"clip": 1, "noise": 2.1623}, "insider": {"nodes": [1]},
    "iterations": 40, "runs": 2, "algorithm": {"kind": "dlms", "share_data": false}}"#;

#[track_caller]
fn assert_says(report: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(report.contains(phrase), "“{phrase}” is not in\n{report}");
    }
}

#[test]
fn the_odds_are_those_of_the_noise_and_delta_is_a_slack() {
    let phrases =
        ["ε = 4, odds at most 67.9 % under this noise; ε alone allows 98.3 %", "δ is a slack"];
    assert_says(&printed("run -", PRIVATE), &phrases);
}

#[test]
fn a_missing_guarantee_beside_an_epsilon_names_what_it_is_about() {
    assert_says(
        &printed("run -", PRIVATE),
        &["No formal guarantee for the messages", "for one record"],
    );
}

#[test]
fn the_masks_epsilon_grows_with_the_senders_tapped_and_goes_with_the_seed() {
    let run = |more: &str| {
        parsed(printed(&format!("run - --json --set mask.clip=1 --set {more}"), PRIVATE))
    };
    let [one, two] =
        ["[[0,1]]", "[[0,1],[1,0]]"].map(|taps| run(&format!("eavesdropper.taps={taps}")));
    let (one, two) = (&one["privacy_budget"], &two["privacy_budget"]);
    assert_eq!([&one["messages"], &two["messages"]], [40, 80]);
    assert!(two["over_run"].as_f64().unwrap() > 1.4 * one["over_run"].as_f64().unwrap());
    let with_seed = run("eavesdropper.knows_mask=true");
    assert_eq!(with_seed["privacy_budget"], Value::Null);
    assert_says(&with_seed["notes"].to_string(), &["Eve has the mask's seed"]);
}

#[test]
fn a_planted_picture_leads_with_the_epsilon_of_all_its_uses() {
    let words = "run - --set signal.length=256 --set insider.picture=heart";
    let result = parsed(printed(&format!("{words} --json"), PRIVATE));
    let budget = &result["record_budget"];
    assert!(budget["epsilon_picture"].as_f64() > Some(40.0) && budget["picture_uses"] == 40);
    assert!(result["insider"]["patient_recovery"].is_number());
    let report = printed(words, PRIVATE);
    assert!(report.find("for all its uses").unwrap() < report.find("for one record").unwrap());
}

#[test]
fn an_audit_says_when_it_has_left_rounds_out() {
    let mut scenario = parsed(PRIVATE.to_owned());
    scenario["insider"]["audit"] = json!(true);
    assert!(!printed("run -", scenario.to_string()).contains("changed in mid-run"));
    scenario["changes"] = json!([{"at": 30, "set": {"records.noise": 1}}]);
    assert_says(
        &printed("run -", scenario.to_string()),
        &["in 20 trials", "promise changed in mid-run"],
    );
}

#[test]
fn a_quantised_hint_is_not_called_closed() {
    let words = "run - --set algorithm.kind=double-private --set algorithm.side_channel.levels=2";
    assert_says(&printed(words, PRIVATE), &["still track the size of each entry"]);
}
