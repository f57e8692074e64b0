//! The files of `www/lesson/`: every claim against the engine, and the ways through them.
#![allow(clippy::unwrap_used)]

mod challenges;
mod courses;
mod eavesdropper;
mod game;
mod neighbours;
mod played;
mod released;

use serde_json::json;
use twinveil_state::State;
use twinveil_state::lesson::{Course, CourseKind, PartKind, index, script};

use crate::played::{PANELS, Played, file, step};

fn courses() -> Vec<Course> {
    index::read(&file("steps")).unwrap()
}

#[test]
fn every_listed_step_can_be_read_and_has_notes_unless_it_is_only_on_a_shelf() {
    for course in courses() {
        for name in &course.steps {
            let has_notes = step(name).parts.iter().all(|part| !part.notes.is_empty());
            assert!(has_notes || course.kind == CourseKind::Shelf, "{name}");
        }
    }
}

#[test]
fn every_question_has_one_right_choice_something_to_try_a_finding_and_a_test() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/lesson")).unwrap();
    let checks: String =
        folder.filter_map(|file| std::fs::read_to_string(file.unwrap().path()).ok()).collect();
    for name in courses().iter().flat_map(|course| &course.steps) {
        let step = step(name);
        let mut parts = step.parts.iter().skip_while(|part| part.kind != PartKind::Question);
        let (Some(question), Some(answer)) = (parts.next(), parts.next()) else { continue };
        assert_eq!(step.choices.iter().filter(|(_, right)| *right).count(), 1, "{name}");
        assert_eq!(parts.next().map(|part| part.kind), Some(PartKind::Try), "{name}");
        assert!(!question.prompt.is_empty() && !answer.prompt.is_empty(), "{name}");
        assert!(question.scene.controls.is_empty(), "{name} lets its answer be tried early");
        assert!(!step.finding.is_empty(), "{name}");
        assert!(checks.contains(&format!("question(\"{name}\")")), "{name} is unchecked");
    }
}

#[test]
fn a_part_plays_the_same_from_a_link_as_from_the_part_before() {
    let mut walked = Played::question("rebuild");
    walked.next();
    walked.next();
    let linked = Played::from_link("rebuild", 2);
    assert_eq!(linked.simulation().reading(), walked.simulation().reading());
    assert_eq!(linked.curve("v1"), walked.curve("v1"));
}

#[test]
fn each_example_in_the_manual_is_a_valid_step() {
    let manual = include_str!("../../../../docs/lesson-files.md");
    let examples = manual.split("```text").skip(1).map(|rest| rest.split("```").next().unwrap());
    let steps: Vec<_> = examples.map(|file| script::read(file, PANELS).unwrap()).collect();
    assert_eq!(steps[0].parts[1].scene.settings.scenario().mask.std, 3000.0);
    assert_eq!(steps[1].parts[1].scene.options.get("figure.name"), Some("figure1"));
    assert_eq!(steps[2].parts[0].challenge.as_ref().unwrap().goals.len(), 1);
}

#[test]
fn a_try_counts_as_done_by_hand_only_when_it_is_what_was_asked() {
    let cases = [
        ("mask.std", "mask.std: 3", json!({"mask.std": 10}), json!({"mask.std": 100})),
        ("mask.std", "mask.std: 0", json!({"mask.std": 0}), json!({"mask.std": 10})),
        (
            "algorithm.kind",
            "algorithm.kind: dlms\nalgorithm.step_size: 0.068",
            json!({"algorithm.kind": "dlms"}),
            json!({"algorithm.kind": "pr-dlms"}),
        ),
        (
            "mask.enabled, mask.shared",
            "mask.enabled: false\nmask.shared: false",
            json!({"mask.enabled": false, "mask.shared": false}),
            json!({"mask.shared": false}),
        ),
        (
            "insiders",
            "insider.nodes: [1, 6]",
            json!({"insider.nodes": [1, 11]}),
            json!({"insider.nodes": [1]}),
        ),
        (
            "",
            "eavesdropper.taps: [[4, 10]]",
            json!({"eavesdropper.taps": [[2, 6]]}),
            json!({"seed": 3}),
        ),
    ];
    for (controls, change, done, not_done) in cases {
        let file = format!("title: T\n[question]\n[answer]\ncontrols: {controls}\n[try]\n{change}");
        let step = script::read(&file, PANELS).unwrap();
        for (changes, counts) in [(done, true), (not_done, false), (json!({}), false)] {
            let mut state = State::default();
            for (path, value) in changes.as_object().unwrap() {
                assert!(state.set(path, value.clone()), "{path}");
            }
            let found = step.parts[1].scene.is_left_towards(&step.parts[2].scene, &state);
            assert_eq!(found, counts, "{changes} for {change}");
        }
    }
}
