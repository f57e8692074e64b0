//! What we add to the paper: the insider, private records, the quantised hint and the exact theory.
#![allow(clippy::unwrap_used)]

use serde_json::Value;
use twinveil_engine::{Scenario, Simulation};
use twinveil_studies::model::{Body, Report};
use twinveil_studies::{Exhibit, Results, Settings, Study};

fn report(id: &str, settings: Settings) -> Report {
    let study = Exhibit::find(id).unwrap().with(settings);
    let (plan, mut results) = (study.plan(), Results::default());
    for task in plan.tasks() {
        results.add(task, &plan.run(task).unwrap());
    }
    study.report(&results)
}

fn rows(report: &Report) -> Vec<Value> {
    report.records().to_json().as_array().unwrap().clone()
}

fn number(rows: &[Value], key: &str, is_wanted: impl Fn(&Value) -> bool) -> f64 {
    rows.iter().find(|row| is_wanted(row)).unwrap()[key].as_f64().unwrap()
}

#[test]
fn every_scheme_meets_the_insider_and_only_private_records_hold_her_to_a_blind_guess() {
    let rows = rows(&report("privacy", Settings::Working));
    let first = rows.iter().position(|row| !row["route"].is_null()).unwrap();
    let (eves, insiders) = rows.split_at(first);
    assert!(insiders.iter().all(|row| row["similarity"].is_null()));
    for scheme in eves.iter().map(|row| &row["scheme"]) {
        let row = insiders.iter().find(|row| row["scheme"] == *scheme).unwrap();
        let gain = row["recovery"].as_f64().unwrap() - row["blind_recovery"].as_f64().unwrap();
        match row["record_epsilon"].as_f64() {
            Some(epsilon) => assert!(gain < 0.05 && (epsilon - 8.0).abs() < 1e-6, "{row}"),
            None => assert!(gain > 0.2, "{row}"),
        }
    }
    let paper = insiders.iter().filter(|row| row["scheme"] == "Double-private");
    assert_eq!(paper.map(|row| &row["route"]).collect::<Vec<_>>(), ["shared-data", "hint"]);
}

#[test]
fn the_privacy_table_says_what_its_verdicts_rest_on() {
    let report = report("privacy", Settings::Working);
    assert!(report.title.contains("our outsiders") && report.title.contains("our insider"));
    assert!(report.finding.contains("goes alone, and sends nothing, does better"));
    assert!(report.notes.concat().contains("pool her guesses"));
}

#[test]
fn the_one_bit_hint_tracks_the_size_of_each_entry_of_the_record_and_the_studies_say_so() {
    let json = r#"{"algorithm": {"share_data": false, "side_channel": {"levels": 2}}, "insider": {"nodes": [1], "target": 0}}"#;
    let mut simulation = Simulation::new(&Scenario::from_json(json).unwrap(), 0).unwrap().watched();
    for _ in 0..50 {
        simulation.step();
        let (key, record) =
            (simulation.link_trace().unwrap().rebuilt_key, simulation.insider().unwrap().record);
        let mut entries: Vec<_> = record.iter().map(|entry| entry.abs()).zip(key).collect();
        entries.sort_by(|a, b| a.0.total_cmp(&b.0));
        // The neighbour's key parts the small entries from the large ones without a mistake.
        assert_eq!(entries.chunk_by(|a, b| a.1 == b.1).count(), 2, "{entries:?}");
    }
    for id in ["privacy", "levels"] {
        let notes =
            Exhibit::find(id).unwrap().with(Settings::Working).report(&Results::default()).notes;
        assert!(notes.concat().contains("still track the size of each entry"), "{id}");
    }
}

#[test]
fn the_trade_off_draws_going_alone_last_and_says_who_wins() {
    let report = report("trade-off", Settings::Working);
    let rows = rows(&report);
    assert_eq!((rows.len(), &rows[30]["series"]), (31, &"Going alone".into()));
    let alone = rows[30]["msd_db"].as_f64().unwrap();
    assert!(rows[20..30].iter().all(|row| row["msd_db"].as_f64().unwrap() < alone));
    assert!(report.finding.contains("better, and classic noise"), "{}", report.finding);
}

#[test]
fn the_one_bit_hint_comes_last_in_both_figures_and_learns_at_the_papers_noise() {
    for id in ["figure1", "figure2"] {
        let report = report(id, Settings::Paper);
        let last = rows(&report).pop().unwrap();
        assert_eq!(last["series"], "One-bit hint (ours)");
        assert!(report.title.ends_with("our one-bit hint learns"), "{}", report.title);
    }
}

#[test]
fn more_levels_do_worse_at_the_papers_noise() {
    let rows = rows(&report("levels", Settings::Working));
    let msd =
        |levels: f64| rows.iter().find(|row| row["levels"] == levels).unwrap()["msd_db"].as_f64();
    assert!(msd(2.0).unwrap() < -17.0);
    assert!(msd(3.0).unwrap() > -12.0);
    assert_eq!(msd(8.0), None);
}

#[test]
fn the_hint_takes_one_bit_for_each_number_of_version_2() {
    let rows = rows(&report("table1", Settings::Working));
    assert_eq!(rows[5]["hint_bits"], rows[4]["side_channel"]);
    assert!(rows[..5].iter().all(|row| row["hint_bits"].is_null()));
}

#[test]
fn the_scorecard_judges_none_of_our_additions() {
    let plan = Exhibit::find("scorecard").unwrap().with(Settings::Paper).plan();
    assert!(plan.scenarios().all(|each| each.hint_levels.is_none() && each.records.clip.is_none()));
}

#[test]
fn the_step_sweep_draws_the_theory_through_the_runs_and_marks_where_they_diverge() {
    let report = report("step", Settings::Working);
    let rows = rows(&report);
    for step in [0.02, 0.05, 0.1, 0.2] {
        let [runs, theory] = ["DLMS", "DLMS, exact theory"].map(|series| {
            number(&rows, "msd_db", |row| row["series"] == series && row["step_size"] == step)
        });
        assert!((runs - theory).abs() < 0.7, "{runs} against {theory} at {step}");
    }
    let Body::Chart(chart) = &report.body else { panic!("not a chart") };
    let limit = chart.marks.last().unwrap().x;
    for row in rows.iter().filter(|row| row["series"] == "DLMS") {
        assert_eq!(row["diverged"], row["step_size"].as_f64().unwrap() > limit, "{row}");
    }
}
