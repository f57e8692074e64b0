//! The lessons' files, each read as soon as it has arrived.

use std::rc::Rc;

use twinveil_state::lesson::script::{self, Fault};
use twinveil_state::lesson::{Course, Step, index};

use crate::panels;
use crate::widgets::on_demand::{self, Missing};
use crate::widgets::sheet;

const INDEX: &str = "lesson/steps.txt";

/// Why a file cannot be used. The others still can.
#[derive(Clone, PartialEq)]
pub enum Trouble {
    Missing(Missing),
    Faulty(String),
}

#[derive(Default)]
pub struct Library {
    /// Empty until the index has arrived.
    pub courses: Vec<Course>,
    /// The steps that have arrived, by name.
    pub steps: Vec<(String, Result<Rc<Step>, String>)>,
}

fn locate(path: &str, (line, cause): Fault) -> String {
    format!("{path}, line {line}: {cause}")
}

impl Library {
    pub fn open(&mut self) -> Result<(), Trouble> {
        if self.courses.is_empty() {
            let text = on_demand::text(INDEX).map_err(Trouble::Missing)?;
            self.courses =
                index::read(&text).map_err(|fault| Trouble::Faulty(locate(INDEX, fault)))?;
        }
        if self.courses.is_empty() {
            return Err(Trouble::Faulty(format!("{INDEX} lists no steps")));
        }
        Ok(())
    }

    pub fn step(&mut self, name: &str) -> Result<Rc<Step>, Trouble> {
        if let Some((_, step)) = self.steps.iter().find(|(known, _)| known == name) {
            return step.clone().map_err(Trouble::Faulty);
        }
        let path = format!("lesson/{name}.txt");
        let text = on_demand::text(&path).map_err(Trouble::Missing)?;
        let step = script::read(&text, &panels::names()).map_err(|fault| locate(&path, fault));
        self.steps.push((name.to_owned(), step.map(Rc::new)));
        self.step(name)
    }

    /// Asks for every file, this course's first, so that a talk soon needs no network.
    pub fn fetch_all(&mut self, course: &Course) {
        let courses = self.courses.clone();
        for name in course.steps.iter().chain(courses.iter().flat_map(|course| &course.steps)) {
            self.step(name).ok();
        }
        on_demand::text(panels::message::MARKUP).ok();
        sheet::fetch_all();
        // A figure takes seconds, which a speaker cannot spare.
        for name in course.steps.iter().filter(|_| course.talk.is_some()) {
            for part in self.step(name).iter().flat_map(|step| &step.parts) {
                panels::figure::prepare(&part.scene.layout(false));
            }
        }
    }
}
