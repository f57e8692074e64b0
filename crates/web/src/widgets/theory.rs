//! A standing question to the theory, which a worker answers anew whenever the scenario changes.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use js_sys::Float64Array;
use twinveil_engine::Scenario;
use twinveil_state::{State, View};

use crate::app;
use crate::browser::workers::{self, CancelToken, Priority};

/// Beyond this, an answer would come too late.
const MOST_NODES: usize = 500;

/// In a lesson, theory would be one unexplained thing more, and could give an answer away.
pub fn applies(state: &State) -> bool {
    let settings = state.settings();
    state.view == View::Explore
        && settings.network.nodes <= MOST_NODES
        && state.experiment().theory_obstacle().is_none()
}

#[derive(Default)]
pub struct Question {
    asked: Option<Scenario>,
    /// Each asking has a cell of its own, so that a late answer changes nothing.
    answer: Rc<OnceCell<Vec<f64>>>,
    waiting: Rc<Cell<bool>>,
}

impl Question {
    /// Empty until it has come. Without a worker it never does, and the page only lacks a line.
    pub fn answer(&self) -> &[f64] {
        self.answer.get().map_or(&[], Vec::as_slice)
    }

    /// Asks a job of [`twinveil_jobs::theory`] about a scenario, one asking at a time.
    pub fn follow(&mut self, job: &str, scenario: Option<&Scenario>) {
        if self.asked.as_ref() == scenario {
            return;
        }
        (self.asked, self.answer) = (None, Rc::default());
        let Some(scenario) = scenario.filter(|_| !self.waiting.replace(true)) else { return };
        self.asked = Some(scenario.clone());
        let (answer, waiting) = (self.answer.clone(), self.waiting.clone());
        let (request, cancel) = (scenario.to_compact_json().into(), CancelToken::default());
        let reply = workers::submit(job, &request, Priority::Interactive, &cancel);
        app::spawn(async move {
            if let Ok(numbers) = reply.await {
                answer.get_or_init(|| Float64Array::new(&numbers).to_vec());
            }
            waiting.set(false);
        });
    }
}
