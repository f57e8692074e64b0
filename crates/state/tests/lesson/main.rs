//! The files of `www/lesson/`: every claim against the engine, and the ways through them.
#![allow(clippy::unwrap_used)]

mod courses;
mod eavesdropper;
mod game;
mod neighbours;
mod played;

use twinveil_state::lesson::{Course, index};

use crate::played::{Played, file, step};

fn courses() -> Vec<Course> {
    index::read(&file("steps")).unwrap()
}

#[test]
fn every_step_has_a_question_one_right_choice_something_to_try_notes_and_a_finding() {
    let checks = concat!(include_str!("eavesdropper.rs"), include_str!("neighbours.rs"));
    for name in courses().iter().flat_map(|course| &course.steps) {
        let step = step(name);
        assert_eq!(step.choices.iter().filter(|(_, right)| *right).count(), 1, "{name}");
        assert!(
            step.parts.len() > 2 && step.parts[..2].iter().all(|p| !p.prompt.is_empty()),
            "{name}"
        );
        assert!(step.parts[0].scene.controls.is_empty(), "{name} lets its answer be tried early");
        assert!(
            !step.finding.is_empty() && step.parts.iter().all(|p| !p.notes.is_empty()),
            "{name}"
        );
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
