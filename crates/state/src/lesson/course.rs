//! A lesson or a talk: which steps it plays, the order of its screens, and their links.

use serde::Serialize;

use super::step::{PartKind, Step};
use crate::Options;

/// The `part` of a link to a talk's last screen.
const FINDINGS: &str = "findings";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum CourseKind {
    #[default]
    Lesson,
    Talk,
    /// Steps that are in no lesson, for the talk builder to offer.
    Shelf,
    Challenges,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Course {
    pub kind: CourseKind,
    pub title: String,
    /// A talk's own last line, as plain text.
    pub closing: String,
    /// A talk's name in links. It is empty if the link lists the steps itself.
    pub talk: Option<String>,
    pub steps: Vec<String>,
}

/// Only a talk has a title and findings.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Screen {
    #[default]
    Title,
    /// A step's place in the course, and a part of it. One beyond the last means the last.
    Step(usize, usize),
    Findings,
}

impl Screen {
    pub fn step(self) -> Option<usize> {
        if let Self::Step(step, _) = self { Some(step) } else { None }
    }
}

impl Course {
    /// Adds the accepted names of a list such as `tap, mask`. A link could not tell repeats apart.
    pub(super) fn add(&mut self, names: &str, accept: &mut dyn FnMut(&str) -> bool) {
        for name in names.split(',').map(str::trim) {
            if !name.is_empty() && self.position(name).is_none() && accept(name) {
                self.steps.push(name.to_owned());
            }
        }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.steps.iter().position(|step| step == name)
    }

    pub fn first(&self) -> Screen {
        if self.talk.is_some() { Screen::Title } else { Screen::Step(0, 0) }
    }

    /// How many of a step's parts it shows. A talk's findings take the place of any summary.
    pub fn parts_shown(&self, step: &Step) -> usize {
        let shown = step.parts.iter().map(|part| part.kind);
        shown.filter(|&kind| self.talk.is_none() || kind != PartKind::Summary).count()
    }

    /// `parts` is how many are shown of this screen's step, or 0 if its file cannot be read.
    pub fn after(&self, screen: Screen, parts: usize) -> Option<Screen> {
        match screen {
            Screen::Title => Some(Screen::Step(0, 0)),
            Screen::Step(step, part) if part.saturating_add(1) < parts => {
                Some(Screen::Step(step, part + 1))
            }
            Screen::Step(step, _) if step + 1 < self.steps.len() => Some(Screen::Step(step + 1, 0)),
            Screen::Step(..) => self.talk.as_ref().map(|_| Screen::Findings),
            Screen::Findings => None,
        }
    }

    pub fn before(&self, screen: Screen, parts: usize) -> Option<Screen> {
        let step = match screen {
            Screen::Title => return None,
            Screen::Step(step, part @ 1..) if parts > 0 => {
                return Some(Screen::Step(step, part - 1));
            }
            Screen::Step(0, _) => return self.talk.as_ref().map(|_| Screen::Title),
            Screen::Step(step, _) => step,
            Screen::Findings => self.steps.len(),
        };
        Some(Screen::Step(step - 1, usize::MAX))
    }

    /// Makes a link's options name this screen, up to its step. [`Step::write_link`] adds the part.
    pub fn write_link(&self, screen: Screen, options: &mut Options) {
        let (talk, steps) = (self.talk.as_deref(), self.steps.join(","));
        let listed = talk == Some("");
        options.set("talk", talk.filter(|_| !listed));
        options.set("steps", listed.then_some(&steps));
        options.set("title", (listed && !self.title.is_empty()).then_some(&self.title));
        options.set("step", screen.step().map(|step| self.steps[step].as_str()));
        options.set("part", (screen == Screen::Findings).then_some(FINDINGS));
    }
}

/// Where a link leads.
#[derive(Debug, PartialEq)]
pub struct Destination {
    pub course: Course,
    /// For a step, its first part.
    pub screen: Screen,
    /// The name of the part asked for, which only the step's file can place.
    pub part: Option<String>,
    /// What the link asked for and cannot have.
    pub problem: Option<String>,
}

impl Destination {
    pub fn names_a_talk(options: &Options) -> bool {
        options.get("steps").or(options.get("talk")).is_some()
    }

    /// `None` if the link names no place, or there are no courses.
    pub fn of(options: &Options, courses: &[Course]) -> Option<Self> {
        let (first, step, mut problem) = (courses.first()?, options.get("step"), None);
        // A step that is in a talk and elsewhere opens elsewhere, whichever is listed first.
        let holding = |name: &str| {
            let holders = courses.iter().filter(|course| course.position(name).is_some());
            holders.min_by_key(|course| course.talk.is_some())
        };
        let course = if let Some(names) = options.get("steps") {
            let title = options.get("title").unwrap_or_default().to_owned();
            let (kind, talk) = (CourseKind::Talk, Some(String::new()));
            let mut talk = Course { kind, title, talk, ..Course::default() };
            let mut unknown = Vec::new();
            talk.add(names, &mut |name| {
                unknown.extend(holding(name).is_none().then(|| format!("\"{name}\"")));
                holding(name).is_some()
            });
            if !unknown.is_empty() {
                problem =
                    Some(format!("There is no step {} to put in the talk", unknown.join(" or ")));
            }
            if talk.steps.is_empty() {
                problem.get_or_insert_with(|| "This link's talk lists no steps".to_owned());
                first.clone()
            } else {
                talk
            }
        } else if let Some(name) = options.get("talk") {
            let talk = courses.iter().find(|course| course.talk.as_deref() == Some(name));
            problem = talk.is_none().then(|| format!("There is no talk \"{name}\": see Talks…"));
            // A link to a step that has since left its talk still leads to the step.
            let has_left = |step: &&str| talk.is_some_and(|talk| talk.position(step).is_none());
            step.filter(has_left).and_then(holding).or(talk).unwrap_or(first).clone()
        } else {
            holding(step?).unwrap_or(first).clone()
        };

        let mut part = options.get("part");
        let screen = match step.map(|name| (name, course.position(name))) {
            Some((_, Some(step))) => Screen::Step(step, 0),
            Some((name, None)) => {
                part = None;
                let kind = if course.talk.is_some() { "talk" } else { "lesson" };
                problem.get_or_insert(format!(
                    "The {kind} has no step \"{name}\", so this is its start"
                ));
                course.first()
            }
            None if course.talk.is_some() && part == Some(FINDINGS) => Screen::Findings,
            None => course.first(),
        };
        let part = part.filter(|_| step.is_some()).map(str::to_owned);
        Some(Self { course, screen, part, problem })
    }
}
