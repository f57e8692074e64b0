//! The list of lessons and talks, their links and the order of their screens.

use twinveil_state::Options;
use twinveil_state::lesson::{Course, Destination, Screen, index};

const INDEX: &str =
    "# Note\r\na\r\nb\r\n\r\n[lesson] Second\r\nc, d\r\n[talk 5] Short\r\nd, a, d\r\n[talk empty]";

fn follow(link: &str) -> Option<Destination> {
    Destination::of(&Options::parse(link), &index::read(INDEX).unwrap())
}

/// The link of each screen, if every step has four parts.
fn walk(course: &Course) -> Vec<String> {
    let screens = std::iter::successors(Some(course.first()), |&screen| course.after(screen, 4));
    let link = |screen| {
        let mut options = Options::default();
        course.write_link(screen, &mut options);
        let found = follow(&options.encoded()).unwrap();
        assert_eq!((&found.course, found.screen, found.problem), (course, screen, None));
        options.encoded()
    };
    screens.map(link).collect()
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
    assert_eq!((&*found.course.title, found.screen), ("Second", Screen::Step(1, 2)));
    assert_eq!(walk(&found.course).last().unwrap(), "&step=d&part=summary");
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
        ("talk=5&step=b", "d a", "talk has no step \"b\""),
    ];
    for (link, steps, problem) in links {
        let found = follow(link).unwrap();
        assert_eq!((&*found.course.steps.join(" "), found.screen), (steps, found.course.first()));
        assert!(found.problem.unwrap().contains(problem), "{link}");
    }
}
