//! A lesson or a talk: which steps it plays, the order of its screens, and their links.

use serde::Serialize;

use super::script::PARTS;
use crate::Options;

/// A talk's findings take the place of any step's summary.
const PARTS_IN_A_TALK: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Course {
    pub title: String,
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

    pub fn name(self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Step(_, part) => PARTS[part.min(PARTS.len() - 1)],
            Self::Findings => "findings",
        }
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

    /// The last part that is shown of a step with this many.
    pub fn last_part(&self, parts: usize) -> usize {
        parts.clamp(1, if self.talk.is_some() { PARTS_IN_A_TALK } else { PARTS.len() }) - 1
    }

    /// `parts` is how many this screen's step has, or 0 if its file cannot be read.
    pub fn after(&self, screen: Screen, parts: usize) -> Option<Screen> {
        match screen {
            Screen::Title => Some(Screen::Step(0, 0)),
            Screen::Step(step, part) if part < self.last_part(parts) => {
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
        Some(Screen::Step(step - 1, PARTS.len() - 1))
    }

    /// Makes a link's options name this screen.
    pub fn write_link(&self, screen: Screen, options: &mut Options) {
        let (talk, steps) = (self.talk.as_deref(), self.steps.join(","));
        let listed = talk == Some("");
        options.set("talk", talk.filter(|_| !listed));
        options.set("steps", listed.then_some(&steps));
        options.set("title", (listed && !self.title.is_empty()).then_some(&self.title));
        options.set("step", screen.step().map(|step| self.steps[step].as_str()));
        let opens = matches!(screen, Screen::Title | Screen::Step(_, 0));
        options.set("part", (!opens).then_some(screen.name()));
    }
}

/// Where a link leads.
#[derive(Debug, PartialEq)]
pub struct Destination {
    pub course: Course,
    pub screen: Screen,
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
        let holding = |name: &str| courses.iter().find(|course| course.position(name).is_some());
        let course = if let Some(names) = options.get("steps") {
            let title = options.get("title").unwrap_or_default().to_owned();
            let mut talk = Course { title, talk: Some(String::new()), steps: Vec::new() };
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
            talk.unwrap_or(first).clone()
        } else {
            holding(step?).unwrap_or(first).clone()
        };

        let part = options.get("part");
        let screen = match step.map(|name| (name, course.position(name))) {
            Some((_, Some(step))) => {
                Screen::Step(step, PARTS.iter().position(|&name| Some(name) == part).unwrap_or(0))
            }
            Some((name, None)) => {
                let kind = if course.talk.is_some() { "talk" } else { "lesson" };
                problem.get_or_insert(format!(
                    "The {kind} has no step \"{name}\", so this is its start"
                ));
                course.first()
            }
            None if course.talk.is_some() && part == Some(Screen::Findings.name()) => {
                Screen::Findings
            }
            None => course.first(),
        };
        Some(Self { course, screen, problem })
    }
}
