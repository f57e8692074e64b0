//! The studies through their public interface. Most need only the first run of each scenario.
#![allow(clippy::unwrap_used)]

use serde_json::Value;
use twinveil_engine::{Experiment, Scenario, monte_carlo};
use twinveil_studies::model::{Body, Records};
use twinveil_studies::{
    CustomSweep, Exhibit, Figure, Plan, Results, Settings, Study, StudyError, write,
};

fn after(study: &impl Study, tasks: usize) -> Results {
    let (plan, mut results) = (study.plan(), Results::default());
    plan.tasks().take(tasks).for_each(|task| results.add(task, &plan.run(task).unwrap()));
    results
}

fn first_runs(study: &impl Study) -> Results {
    after(study, study.plan().scenarios().count())
}

fn rows(records: &Records) -> Vec<Value> {
    records.to_json().as_array().unwrap().clone()
}

fn short(json: &str) -> Scenario {
    Scenario { iterations: 120, runs: 2, ..Scenario::from_json(json).unwrap() }
}

#[test]
fn every_scenario_is_valid_and_survives_its_link() {
    for figure in Exhibit::ALL {
        for settings in Settings::ALL {
            for each in figure.with(settings).plan().experiments() {
                assert_eq!(Experiment::from_link(&each.to_link().unwrap()).as_ref(), Ok(each));
            }
        }
    }
}

#[test]
fn a_study_asks_for_the_same_runs_and_draws_cleanly_however_few_have_finished() {
    for figure @ Exhibit { id, .. } in Exhibit::ALL {
        let study = figure.with(Settings::Paper);
        for results in [Results::default(), after(&study, 2), first_runs(&study)] {
            let lab = twinveil_studies::Lab::new(&results);
            let report = study.examine(&lab);
            assert!(lab.into_plan() == study.plan(), "{id}");
            let html = write::html::results(&report, 320.0) + &write::html::notes(&report);
            roxmltree::Document::parse(&format!("<div>{html}</div>")).unwrap();
            let mut words = html.split(|letter: char| !letter.is_alphabetic());
            assert!(!words.any(|word| word == "NaN" || word == "inf"), "{id}");
            assert_eq!(study.svg(&results).is_ok(), figure.has_picture(), "{id}");
        }
    }
}

#[test]
fn figure_1_takes_the_papers_steps_and_quiet_links_take_one_effective_step() {
    let [paper, working] = Settings::ALL.map(|settings| Figure::Figure1.with(settings).plan());
    let steps: Vec<f64> = paper.scenarios().map(|each| each.algorithm.step_size).collect();
    assert_eq!(steps, [1.0, 0.1, 0.1, 0.05, 0.01, 0.1]);
    assert!(paper.scenarios().all(|each| each.signal.change_at == Some(1000)));
    for each in
        working.scenarios().chain(Figure::Figure2.with(Settings::Working).plan().scenarios())
    {
        assert!((each.effective_step() / Scenario::default().effective_step() - 1.0).abs() < 0.01);
        assert_eq!(each.link_noise_var, Scenario::default().link_noise_var);
    }
}

#[test]
fn a_diverged_curve_ends_in_a_mark_and_not_in_a_number() {
    let study = Figure::Figure1.with(Settings::Paper);
    let report = study.report(&first_runs(&study));
    let last =
        rows(&report.records()).into_iter().rfind(|row| row["series"] == "Version 1").unwrap();
    assert_eq!((&last["diverged"], &last["msd_db"]), (&Value::Bool(true), &Value::Null));
    assert!(report.title.contains("Version 1 diverges"), "{}", report.title);
}

#[test]
fn table_1_counts_one_vector_for_each_directed_link() {
    let study = Figure::Table1.with(Settings::Working);
    let rows = rows(&study.report(&first_runs(&study)).records());
    let per_node = 72.0 * 20.0 / 16.0;
    assert!(rows.iter().all(|row| row["messages"] == per_node));
    assert_eq!([&rows[0]["side_channel"], &rows[4]["side_channel"]], [0.0, per_node]);
}

#[test]
fn tasks_share_a_number_exactly_if_they_give_the_same_curve() {
    let sweep = |runs, values: &[f64]| {
        CustomSweep::new(&Scenario { runs, ..short("{}") }, "seed", values).unwrap().plan()
    };
    let plans = [sweep(2, &[1.0, 2.0]), sweep(3, &[2.0, 3.0])];
    let curves = plans.iter().flat_map(|plan| plan.tasks().map(|task| plan.run(task).unwrap()));
    let tasks: Vec<_> = Plan::repeats(&plans).concat().into_iter().zip(curves).collect();
    assert_eq!(tasks.iter().filter(|(number, _)| number.is_some()).count(), 4);
    for (index, (number, curve)) in tasks.iter().enumerate() {
        for (other_number, other_curve) in &tasks[..index] {
            assert_eq!(number.is_some() && number == other_number, curve == other_curve);
        }
    }
}

#[test]
fn no_claim_has_a_verdict_before_it_is_measured() {
    let report = Figure::Scorecard.with(Settings::Paper).report(&Results::default());
    let rows = rows(&report.records());
    assert!(rows.len() >= 13);
    assert!(rows.iter().all(|row| row["verdict"] == "pending" && row["working_measured"] == ""));
}

#[test]
fn a_sweep_point_is_the_steady_state_of_its_scenario() {
    let sweep = CustomSweep::new(&short("{}"), "network.nodes", &[8.0, 4.0]).unwrap();
    let rows = rows(&sweep.report(&after(&sweep, usize::MAX)).records());
    assert_eq!(rows.len(), 2);
    for (row, nodes) in rows.iter().zip([4, 8]) {
        let scenario = Scenario::from_value(&row["scenario"]).unwrap();
        let alone = monte_carlo::run_all(&scenario).unwrap().summary().steady_state_msd_db;
        assert_eq!((scenario.network.nodes, row["msd_db"].as_f64()), (nodes, alone));
    }
}

#[test]
fn a_bad_sweep_or_name_is_refused_with_its_cause() {
    let refusal = |path, values: &[f64]| {
        CustomSweep::new(&short("{}"), path, values).err().unwrap().to_string()
    };
    assert!(refusal("algorithm.stepsize", &[1.0]).contains("algorithm.step_size"));
    assert!(refusal("algorithm.gain.alpha", &[9.0]).contains("between 0.5 and 4"));
    assert!(refusal("seed", &[]).contains("not 0"));
    assert!(
        Figure::find("figure3", "paper").err().unwrap().to_string().contains("figure1, figure2")
    );
}

#[test]
fn exports_carry_a_scenario_whose_names_stay_text() {
    let base = short(r#"{"network": {"nodes": 2, "names": ["</metadata><script>", "a,\"b\"&"]}}"#);
    let sweep = CustomSweep::new(&base, "seed", &[1.0]).unwrap();
    let results = after(&sweep, usize::MAX);

    let svg = sweep.svg(&results).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let metadata = document.descendants().find(|node| node.has_tag_name("metadata")).unwrap();
    let listed: Value = serde_json::from_str(metadata.text().unwrap()).unwrap();
    assert_eq!(Scenario::from_value(&listed[0]).as_ref(), Ok(&base));
    assert!(!svg.contains("var(--") && !svg.contains("<a "));

    let csv = sweep.csv(&results).unwrap();
    let row = csv::Reader::from_reader(csv.as_bytes()).records().next().unwrap().unwrap();
    assert_eq!(Scenario::from_json(&row[row.len() - 1]), Ok(base));
}

#[test]
fn every_tile_of_a_heat_map_is_a_link() {
    let report = Figure::MapV2.with(Settings::Working).report(&Results::default());
    let Body::HeatMap(map) = &report.body else { panic!("not a heat map") };
    let links = write::svg::inline(&report, 400.0).unwrap().matches("href=\"#scenario=").count();
    assert_eq!(links, map.rows.len() * map.columns.len());
}

#[test]
fn scenarios_go_only_into_a_png() {
    assert!(matches!(write::png::with_scenarios(&[0; 40], "[]"), Err(StudyError::NotPng)));
}
