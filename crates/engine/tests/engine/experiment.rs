//! Settings that only an `Experiment` can hold.

use serde_json::json;
use twinveil_engine::scenario::{Effect, PARAMETERS, Parameter};
use twinveil_engine::timeline::Timeline;
use twinveil_engine::{Experiment, Scenario, Simulation};

const TOWN: &str = r#"{"signal": {"map": {"side": 3, "roam": 0.2}},
    "changes": [{"at": 5, "set": {"signal.map.roam": 0.5, "signal.noise_var": 1}}]}"#;

#[test]
fn an_experiment_survives_a_file_and_a_link() {
    let town = Experiment::from_json(TOWN).unwrap();
    assert_eq!(town.scenario().signal.length, 9);
    assert_eq!(Experiment::from_json(&town.to_json()).unwrap(), town);
    assert_eq!(Experiment::from_link(&town.to_link().unwrap()).unwrap(), town);
    assert_eq!(town.settings_at(5).unwrap().map().unwrap().roam(), 0.5);
    assert_eq!(town.scenario().settings_at(5).unwrap().signal.noise_var, 1.0);
}

#[test]
fn a_scenario_refuses_what_it_cannot_hold_and_names_the_type_that_can() {
    let changed = r#"{"changes": [{"at": 5, "set": {"signal.map.roam": 0.5}}]}"#;
    for refused in [
        Scenario::from_json(TOWN),
        Scenario::from_json(changed),
        Scenario::default().with("signal.map.side", 4),
    ] {
        let message = refused.unwrap_err().to_string();
        assert!(message.starts_with("signal.map.") && message.contains("Experiment"), "{message}");
    }
    assert_eq!(Scenario::from_json(&Experiment::default().to_json()), Ok(Scenario::default()));
}

#[test]
fn a_scenario_holds_exactly_the_released_parameters() {
    for (index, parameter) in Parameter::all().iter().enumerate() {
        let mut scenario = Scenario::default();
        let is_held = scenario.set(parameter.path, &parameter.get(&scenario)).is_ok();
        assert_eq!(is_held, index < PARAMETERS.len(), "{}", parameter.path);
    }
}

#[test]
fn a_scenario_runs_the_same_as_an_experiment() {
    let scenario = Scenario::default();
    let mut plain = Simulation::new(&scenario, 3).unwrap();
    let mut wrapped = Simulation::of(&scenario.into(), 3).unwrap();
    (0..20).for_each(|_| assert_eq!(plain.step(), wrapped.step()));
}

#[test]
fn a_length_that_does_not_fit_the_map_is_refused() {
    let file = json!({"signal": {"length": 20, "map": {"side": 4}}});
    assert!(Experiment::from_value(&file).unwrap_err().to_string().contains("must be 16"));
    let huge = Experiment::default().with("signal.map.side", 1e15).unwrap_err();
    assert!(huge.to_string().starts_with("signal.map.side must be between 2 and 16"));
}

#[test]
fn a_timeline_keeps_its_town_when_it_is_given_a_scenario() {
    let mut timeline = Timeline::of(Experiment::from_json(TOWN).unwrap()).unwrap();
    timeline.advance();
    let quiet = timeline.settings().with("mask.enabled", false).unwrap();
    assert_eq!(timeline.change_to(quiet), Ok(Effect::Live));
    assert_eq!(timeline.script().map().map(|map| map.side()), Some(3));
}
