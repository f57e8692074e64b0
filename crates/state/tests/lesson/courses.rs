//! The list of lessons and talks, their links and the order of their screens.

use twinveil_state::Options;
use twinveil_state::lesson::{Course, CourseKind, Destination, Screen, Step, index, script};

const INDEX: &str =
    "# Note\r\na\r\nb\r\n\r\n[lesson] Second\r\nc, d\r\n[talk 5] Short\r\nd, a, d\r\n[talk empty]";

fn follow(link: &str) -> Option<Destination> {
    Destination::of(&Options::parse(link), &index::read(INDEX).unwrap())
}

const ASKING: &str = "title: T\n[question]\n[answer]\n[try]\n[summary]";

fn step(file: &str) -> Step {
    script::read(file, &[]).unwrap()
}

/// The link of each screen, if every step is this one.
fn walk_with(course: &Course, step: &Step) -> Vec<String> {
    let after = |&screen: &Screen| course.after(screen, course.parts_shown(step));
    let link = |screen| {
        let mut options = Options::default();
        course.write_link(screen, &mut options);
        if let Screen::Step(_, part) = screen {
            step.write_link(part, &mut options);
        }
        let found = follow(&options.encoded()).unwrap();
        let reached = match (found.screen, found.part) {
            (Screen::Step(place, _), Some(name)) => Screen::Step(place, step.part_named(&name)),
            (screen, _) => screen,
        };
        assert_eq!((&found.course, reached, found.problem), (course, screen, None));
        options.encoded()
    };
    std::iter::successors(Some(course.first()), after).map(link).collect()
}

fn walk(course: &Course) -> Vec<String> {
    walk_with(course, &step(ASKING))
}

#[test]
fn every_plain_screen_has_a_link_of_its_own() {
    let file = "title: T\n[screen a]\n[question]\n[answer]\n[screen b]\n[screen c]\n[summary]";
    let links = walk_with(&follow("steps=a").unwrap().course, &step(file));
    let parts = ["", "&part=question", "&part=answer", "&part=b", "&part=c"];
    assert_eq!(links[1..links.len() - 1], parts.map(|part| format!("&steps=a&step=a{part}")));
}

#[test]
fn a_talk_has_a_closing_line_and_may_take_steps_from_a_shelf() {
    let courses = index::read("[talk t] T\nx\nclosing: So, 1 < 2\n[shelf] Spare\nx, y").unwrap();
    assert_eq!((&*courses[0].closing, courses[0].steps.len()), ("So, 1 < 2", 1));
    let follow = |link| Destination::of(&Options::parse(link), &courses).unwrap();
    assert_eq!(follow("steps=y,x").course.steps, ["y", "x"]);
    assert_eq!(follow("step=x").course.kind, CourseKind::Shelf);
    assert_eq!(index::read("a\nclosing: Bye").unwrap_err().0, 2);
}

#[test]
fn a_bare_list_of_names_is_a_lesson_and_headings_start_other_lists() {
    let courses = index::read(INDEX).unwrap();
    let lists: Vec<_> =
        courses.iter().map(|c| (&*c.title, c.talk.as_deref(), c.steps.join(" "))).collect();
    let expected = [("", None, "a b"), ("Second", None, "c d"), ("Short", Some("5"), "d a")];
    assert_eq!(lists, expected.map(|(title, talk, steps)| (title, talk, steps.to_owned())));
    for heading in ["[talk] T", "[lessons] T", "[lesson"] {
        assert_eq!(index::read(&format!("a\n{heading}")).unwrap_err().0, 2, "{heading}");
    }
}

#[test]
fn a_link_to_a_step_opens_the_lesson_that_holds_it() {
    let found = follow("step=d&part=try").unwrap();
    assert_eq!((&*found.course.title, found.screen), ("Second", Screen::Step(1, 0)));
    assert_eq!(step(ASKING).part_named(&found.part.unwrap()), 2);
    assert_eq!(walk(&found.course).last().unwrap(), "&step=d&part=summary");
    assert_eq!(follow("talk=5&step=b"), follow("step=b"), "a step that has left its talk");
    assert_eq!(follow("theme=dark"), None);
}

#[test]
fn a_talk_plays_its_steps_between_a_title_and_its_findings() {
    let talk = follow("steps=c,%20a,c,&title=A%26B").unwrap().course;
    let ends: Vec<_> =
        walk(&talk).iter().map(|link| link.replace("&steps=c,a&title=A%26B", "")).collect();
    let steps = ["c", "a"]
        .map(|name| ["", "&part=answer", "&part=try"].map(|part| format!("&step={name}{part}")));
    assert_eq!(ends[1..7], steps.concat());
    assert_eq!((&*ends[0], &*ends[7], ends.len()), ("", "&part=findings", 8));
    assert_eq!(walk(&follow("talk=5").unwrap().course)[1], "&talk=5&step=d");

    assert_eq!(talk.before(Screen::Findings, 0).and_then(Screen::step), Some(1));
    assert_eq!(talk.before(Screen::Step(0, 0), 4), Some(Screen::Title));
    assert_eq!(talk.before(Screen::Title, 0), None);
}

#[test]
fn a_step_that_cannot_be_read_is_one_screen_either_way() {
    let lesson = follow("step=a").unwrap().course;
    assert_eq!(lesson.after(Screen::Step(0, 0), 0), Some(Screen::Step(1, 0)));
    assert_eq!(lesson.before(Screen::Step(1, 2), 0).and_then(Screen::step), Some(0));
}

#[test]
fn what_a_link_cannot_have_is_named_and_the_rest_is_played() {
    let links = [
        ("steps=a,x,../y", "a", "no step \"x\" or \"../y\""),
        ("steps=x", "a b", "no step \"x\""),
        ("steps=,", "a b", "lists no steps"),
        ("talk=6", "a b", "no talk \"6\""),
        ("talk=5&step=x", "d a", "talk has no step \"x\""),
    ];
    for (link, steps, problem) in links {
        let found = follow(link).unwrap();
        assert_eq!((&*found.course.steps.join(" "), found.screen), (steps, found.course.first()));
        assert!(found.problem.unwrap().contains(problem), "{link}");
    }
}
