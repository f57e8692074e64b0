use twinveil_engine::analysis::NoRecordBudget;
use twinveil_state::records::{self, Promise};
use twinveil_state::{Budgets, State, Target, Tone, Tool, coalition, editor, presets};

use crate::{opened, play};

fn preset(name: &str) -> State {
    let mut state = State::default();
    let index = presets::presets().iter().position(|preset| preset.name.starts_with(name));
    presets::open(&mut state, index.expect(name));
    state
}

/// The budgets, once a worker has answered.
pub(crate) fn budgets(state: &mut State) -> Option<Budgets> {
    if let Promise::Wanted(experiment) = records::promise(state) {
        let (run, what_if) = Budgets::work_out(experiment.scenario()).ok()?;
        state.budgets = Some(Ok(Budgets { experiment: *experiment, run, what_if }));
    }
    records::shown(state).cloned()
}

/// The target's ε, once a worker has answered.
fn epsilon(state: &mut State) -> Option<f64> {
    let run = budgets(state)?.run;
    Some(records::guarantee(state.settings(), &run).epsilon())
}

fn recovery(state: &State) -> f64 {
    state.run.timeline.main().simulation().insider().expect("an insider").recent_recovery
}

#[test]
fn a_neighbour_reads_the_record_until_the_switch_gives_an_epsilon() {
    let mut state = State::default();
    coalition::switch(&mut state);
    play(&mut state, 200);
    assert_eq!(coalition::sentence(&state.run), " Curious node 1 reads node 0's record.");
    assert!(matches!(records::promise(&state), Promise::Missing(_)));
    records::switch_noise(&mut state);
    play(&mut state, 600);
    assert!((epsilon(&mut state).unwrap() - 8.0).abs() < 0.002 && recovery(&state) < 0.3);
    state.undo();
    assert_eq!(epsilon(&mut state), None);
}

#[test]
fn the_slider_gives_the_target_its_epsilon_and_keeps_the_ratio_of_the_noises() {
    let mut state = preset("Private records: pair noise");
    let before = epsilon(&mut state).unwrap();
    for wanted in [3.0, 1.0, 20.0] {
        records::choose_epsilon(&mut state, wanted);
        let found = epsilon(&mut state).unwrap();
        assert!((0.999 * wanted..1.0001 * wanted).contains(&found), "{found}");
    }
    let noises = state.settings().records;
    assert!((noises.pair_noise / noises.noise - 3.0 / 0.62).abs() < 0.01);
    state.undo();
    assert_eq!(epsilon(&mut state), Some(before));
}

#[test]
fn epsilon_rises_as_a_coalition_grows_and_stays_when_it_shrinks() {
    let mut state = preset("Private records: pair noise");
    let mut seen = vec![epsilon(&mut state).unwrap()];
    for node in [6, 11, 14] {
        play(&mut state, 10);
        coalition::toggle(&mut state, node);
        seen.push(epsilon(&mut state).unwrap());
    }
    assert!(seen.is_sorted() && (seen[0] - 4.37).abs() < 0.01 && (seen[3] - 18.3).abs() < 0.1);
    play(&mut state, 10);
    state.undo();
    assert_eq!(state.settings().insider.nodes, [1, 6, 11]);
    assert_eq!(epsilon(&mut state), Some(seen[3]));
    state.run.timeline.seek(5);
    assert_eq!(epsilon(&mut state), Some(seen[0]));
}

#[test]
fn noise_that_comes_late_gives_no_epsilon() {
    let mut state = preset("Neighbour: a picture");
    play(&mut state, 20);
    state.set("records.noise", 1.into());
    assert!(matches!(records::promise(&state), Promise::Spoiled(NoRecordBudget::NoNoise)));
    records::protect(&mut state);
    assert!(epsilon(&mut state).is_some() && state.settings().records.noise == 1.0);
}

#[test]
fn one_guess_at_a_planted_picture_fails_while_the_network_learns() {
    let mut state = preset("Neighbour: a picture");
    play(&mut state, 300);
    assert!(recovery(&state) > 0.99);
    records::switch_noise(&mut state);
    play(&mut state, 6000);
    let reading = state.run.timeline.main().simulation().reading();
    assert!(recovery(&state) < 0.25 && reading.msd < reading.baseline / 30.0);
    assert!((epsilon(&mut state).unwrap() - 50.0).abs() < 1.0);
}

#[test]
fn editing_the_network_keeps_the_coalition_and_its_target() {
    let mut state = opened(r#"{"insider": {"nodes": [3, 13], "target": 10}}"#);
    state.interaction.editor.tool = Tool::Remove;
    editor::apply(&mut state, Some(Target::Node(3)), [0.0; 2]);
    let settings = state.settings();
    assert_eq!(settings.insider.nodes, [12]);
    assert_eq!(settings.network.name(settings.insider_target().unwrap()), "10");
    assert!(state.set("network.nodes", 5.into()) && !coalition::exists(&state));
}

#[test]
fn a_coalition_or_target_that_makes_no_sense_is_refused() {
    let mut state =
        opened(r#"{"network": {"nodes": 3, "edges": [[0, 1]]}, "insider": {"nodes": [1]}}"#);
    let before = state.settings().clone();
    for (action, node) in [(coalition::toggle as fn(&mut State, usize), 0), (coalition::watch, 2)] {
        action(&mut state, node);
        assert_eq!(state.notice.take().map(|notice| notice.tone), Some(Tone::Error));
        assert_eq!(*state.settings(), before);
    }
}
