use twinveil_engine::Scenario;
use twinveil_state::{State, Target, Tone, Tool, View, editor, presets};

use crate::{opened, play};

fn use_tool(state: &mut State, tool: Tool, target: Target) {
    state.interaction.editor.tool = tool;
    editor::apply(state, Some(target), [0.5; 2]);
}

#[test]
fn undoing_a_preset_brings_back_the_run_with_its_changes() {
    let mut state = opened(r#"{"seed": 7}"#);
    play(&mut state, 30);
    assert!(state.set("mask.std", 5.into()));
    let before = state.run.timeline.scenario().clone();
    presets::open(&mut state, 1);
    let preset = state.settings().clone();
    state.undo();
    assert_eq!((state.run.timeline.scenario(), state.run.timeline.cursor()), (&before, 30));
    state.redo();
    assert_eq!(*state.settings(), preset);
}

#[test]
fn undoing_a_cut_lets_the_run_go_on() {
    let mut state = State::default();
    play(&mut state, 20);
    use_tool(&mut state, Tool::Cut, Target::Link([0, 1]));
    assert_eq!(state.settings().network.cut, [[0, 1]]);
    play(&mut state, 20);
    state.undo();
    assert_eq!((state.settings().network.cut.len(), state.run.timeline.cursor()), (0, 40));
}

#[test]
fn a_new_edit_forgets_what_was_undone() {
    let mut state = State::default();
    use_tool(&mut state, Tool::Remove, Target::Node(3));
    state.undo();
    assert!(state.can_redo() && *state.settings() == Scenario::default());
    use_tool(&mut state, Tool::Remove, Target::Node(4));
    assert!(!state.can_redo());
}

#[test]
fn a_refused_value_changes_nothing_and_says_why() {
    let mut state = State::default();
    assert!(!state.set("mask.std", (-1).into()));
    let notice = state.notice.clone().unwrap();
    assert!(notice.tone == Tone::Error && notice.text.starts_with("mask.std must be"));
    assert!(*state.settings() == Scenario::default() && !state.can_undo());
}

#[test]
fn the_lesson_leaves_explores_run_and_history_alone() {
    let mut state = opened(r#"{"seed": 7}"#);
    play(&mut state, 12);
    state.show(View::Lesson);
    assert!(state.replace(Scenario::default().into()));
    state.show(View::Explore);
    assert_eq!((state.settings().seed, state.run.timeline.cursor()), (7, 12));
    assert!(!state.can_undo());
}
