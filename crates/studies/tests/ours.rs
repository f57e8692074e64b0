//! What we add to the paper: the insider, private records, the quantised hint and the exact theory.
#![allow(clippy::unwrap_used)]

use serde_json::Value;
use twinveil_engine::Scenario;
use twinveil_engine::analysis::record_budget;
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
fn each_point_has_its_epsilon_and_the_title_names_the_one_of_equal_accuracy() {
    let report = report("epsilon", Settings::Working);
    let rows = rows(&report);
    assert_eq!(rows.len(), 18);
    for row in &rows {
        let scenario = Scenario::from_value(&row["scenario"]).unwrap();
        let worst = record_budget(&scenario, scenario.iterations).unwrap().worst().epsilon();
        assert!((worst - row["epsilon"].as_f64().unwrap()).abs() < 1e-6, "{row}");
    }
    let msd = |series: &str, epsilon: f64| {
        number(&rows, "msd_db", |row| row["series"] == series && row["epsilon"] == epsilon)
    };
    let own = msd("Own noise alone", 8.0);
    assert!(msd("No cooperation", 8.0) > own + 5.0);

    let equal: f64 = report.title.rsplit(' ').next().unwrap().parse().unwrap();
    assert!((3.5..5.0).contains(&equal), "{}", report.title);
    assert_eq!(equal > 4.0, msd("With pair noise", 4.0) > own);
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
