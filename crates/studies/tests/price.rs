//! The figures of MSD against ε, on white data and in the town.
#![allow(clippy::unwrap_used)]

use std::sync::LazyLock;

use serde_json::Value;
use twinveil_engine::Experiment;
use twinveil_engine::analysis::record_budget;
use twinveil_studies::{CustomSweep, Exhibit, FullReport, Results, Settings, Study, write};

static WHITE: LazyLock<FullReport> = LazyLock::new(|| figure("epsilon"));
static TOWN: LazyLock<FullReport> = LazyLock::new(|| figure("epsilon-town"));

fn figure(id: &str) -> FullReport {
    computed(&Exhibit::find(id).unwrap().with(Settings::Working))
}

fn computed(study: &impl Study) -> FullReport {
    let (plan, mut results) = (study.plan(), Results::default());
    plan.tasks().for_each(|task| results.add(task, &plan.run(task).unwrap()));
    study.full_report(&results)
}

fn rows(full: &FullReport) -> Vec<Value> {
    full.records().to_json().as_array().unwrap().clone()
}

fn experiment(row: &Value) -> Experiment {
    Experiment::from_value(&row["scenario"]).unwrap()
}

fn msd(row: &Value) -> f64 {
    row["msd_db"].as_f64().unwrap()
}

fn rerun(experiment: &Experiment, step: f64) -> f64 {
    let runs = experiment.with("algorithm.step_size", step).unwrap().run_all().unwrap();
    runs.summary().steady_state_msd_db.unwrap()
}

#[test]
fn the_released_rows_keep_their_places_and_each_private_point_has_its_epsilon() {
    for rows in [rows(&WHITE), rows(&TOWN)] {
        let names: Vec<_> = rows.chunks(6).map(|line| line[0]["series"].clone()).collect();
        assert_eq!(names, ["No cooperation", "Own noise alone", "With pair noise", "No privacy"]);
        for row in &rows[6..18] {
            let scenario = experiment(row).scenario().clone();
            let worst = record_budget(&scenario, scenario.iterations).unwrap().worst().epsilon();
            assert!((worst - row["epsilon"].as_f64().unwrap()).abs() < 1e-6, "{row}");
        }
    }
}

#[test]
fn going_alone_and_no_privacy_have_no_clip_and_no_noise() {
    for rows in [rows(&WHITE), rows(&TOWN)] {
        for row in rows[..6].iter().chain(&rows[18..]) {
            assert_eq!(experiment(row).scenario().records, Default::default(), "{row}");
        }
    }
}

#[test]
fn on_white_data_going_alone_takes_its_best_step_and_wins_even_against_a_smaller_one() {
    let rows = rows(&WHITE);
    let (alone, paired) = (experiment(&rows[0]), experiment(&rows[15]));
    let step = alone.scenario().algorithm.step_size;
    assert!([step / 2.0, step * 2.0].iter().all(|&other| rerun(&alone, other) > msd(&rows[0])));
    assert!((msd(&rows[15]) - 6.0..msd(&rows[15]) - 2.0).contains(&rerun(&paired, 0.005)));
    assert!(msd(&rows[0]) < msd(&rows[15]) - 6.0);
    assert_eq!(
        WHITE.report().title,
        "On white data, going alone beats private cooperation at ε = 8"
    );
    assert!(WHITE.html(900.0).contains(">Going alone</text>"));
}

#[test]
fn pair_noise_is_said_to_lower_epsilon_against_one_node_only() {
    let finding = &WHITE.report().finding;
    let after = |words: &str| -> f64 {
        let number = finding.split_once(words).unwrap().1.split([' ', ',']).next().unwrap();
        number.trim_end_matches('.').parse().unwrap()
    };
    let [named, single, all] = ["from 8 to ", "can make it ", "node’s neighbours "].map(after);
    assert!((3.5..5.0).contains(&named) && single > 1.5 * named && all > single, "{finding}");
    let rows = rows(&WHITE);
    assert_eq!(named > 4.0, msd(&rows[14]) > msd(&rows[9]));
}

#[test]
fn the_odds_of_our_noise_stand_beside_those_that_epsilon_allows() {
    let row = &WHITE.report().table.as_ref().unwrap().rows[2];
    assert_eq!([0, 1, 2].map(|column| row[column].text.as_str()), ["4", "67.8%", "98.2%"]);
    assert!(WHITE.report().notes.concat().contains("for our Gaussian noise only"));
}

#[test]
fn in_the_town_private_cooperation_wins_and_the_caveats_travel_with_the_picture() {
    let (rows, report) = (rows(&TOWN), TOWN.report());
    assert!(rows[12..18].iter().all(|row| msd(row) < msd(&rows[0]) - 10.0));
    assert_eq!(
        report.title,
        "In our simulated town, private cooperation beats going alone even at ε = 1"
    );
    for words in ["Homes are public", "one visit", "harder to rebuild"] {
        assert!(report.caveat.contains(words) && report.notes[0].contains(words), "{words}");
    }
    assert!(report.notes[0].starts_with("The town is ours, and simulated"));
}

#[test]
fn a_point_in_the_town_opens_the_town_and_a_bare_report_names_no_other_scenario_for_it() {
    assert!(rows(&TOWN).iter().all(|row| experiment(row).map().is_some()));
    assert_eq!(TOWN.html(900.0).matches("href=\"#scenario=").count(), 24);
    assert!(!write::html::results(TOWN.report(), 900.0).contains("href="));
    let bare = TOWN.report().records().to_json();
    assert!(bare.as_array().unwrap().iter().all(|row| row["scenario"].is_null()));
}

#[test]
fn a_setting_of_the_town_can_be_swept() {
    let base =
        Experiment::from_json(r#"{"iterations": 80, "runs": 1, "signal": {"map": {"side": 3}}}"#);
    let sweep = CustomSweep::of(&base.unwrap(), "signal.map.roam", &[0.05, 0.5]).unwrap();
    let rows = rows(&computed(&sweep));
    for (row, roam) in rows.iter().zip([0.05, 0.5]) {
        let experiment = experiment(row);
        let alone = experiment.run_all().unwrap().summary().steady_state_msd_db;
        assert_eq!((experiment.map().unwrap().roam(), row["msd_db"].as_f64()), (roam, alone));
    }
    assert_ne!(msd(&rows[0]), msd(&rows[1]));
}
