//! Files as they were first released, which teachers have copied and edited. Never update them.

use twinveil_state::Options;
use twinveil_state::lesson::{Destination, Screen, index, script};

use crate::played::{PANELS, file, step};

const INDEX: &str = include_str!("released/steps.txt");

#[test]
fn released_steps_keep_their_parts_and_scenes_and_gain_headlines() {
    let files = [
        (include_str!("released/tap.txt"), "question 400, answer 600, try 800"),
        (include_str!("released/odds.txt"), "question 1, answer 2, try 3"),
        (include_str!("released/price.txt"), "question 400, answer 600, try 900, summary 600"),
    ];
    for (file, ends) in files {
        let step = script::read(file, PANELS).unwrap();
        let found = step.parts.iter().map(|part| format!("{} {}", part.name, part.scene.end()));
        assert_eq!(found.collect::<Vec<_>>().join(", "), ends);
        assert_eq!(step.parts[0].headline, step.parts[0].prompt);
        assert_eq!(Some(&*step.parts[1].headline), step.right_choice());
        assert_eq!(step.parts[1].scene.layout(true), step.parts[1].scene.layout(false));
    }
    let tap = script::read(files[0].0, PANELS).unwrap();
    assert_eq!(tap.parts[2].headline, "No link is safe.");
}

#[test]
fn every_released_link_still_reaches_its_step_and_part() {
    let today = index::read(&file("steps")).unwrap();
    let follow = |link: &str| Destination::of(&Options::parse(link), &today).unwrap();
    let released = index::read(INDEX).unwrap();
    assert_eq!(
        released.iter().map(|course| course.steps.len()).collect::<Vec<_>>(),
        [12, 8, 3, 6, 16]
    );
    for course in released {
        let talk = course.talk.map(|name| format!("talk={name}&")).unwrap_or_default();
        for name in course.steps {
            let found = follow(&format!("{talk}step={name}"));
            let Screen::Step(place, _) = found.screen else { panic!("{talk}{name} is lost") };
            assert_eq!((&found.course.steps[place], found.problem), (&name, None));
            let step = step(&name);
            let has_summary = ["price", "tools"].contains(&&*name);
            for part in
                ["question", "answer", "try", "summary"].iter().take(3 + usize::from(has_summary))
            {
                assert_eq!(step.parts[step.part_named(part)].name, *part, "{name}");
            }
        }
    }
}
