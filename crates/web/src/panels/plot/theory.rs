//! The steady state that theory predicts for DLMS, worked out in a worker.

use std::cell::Cell;
use std::rc::Rc;

use twinveil_engine::Scenario;
use twinveil_engine::algorithms::Algorithm;
use twinveil_jobs::theory;
use twinveil_state::{State, View};

use crate::app;
use crate::browser::workers::{self, CancelToken, Priority};

/// The work grows with the cube of the nodes; beyond this the line would come too late.
const MOST_NODES: usize = 500;

#[derive(Default)]
pub(super) struct Prediction {
    asked: Option<Scenario>,
    /// Each question has a cell of its own, so that a late answer changes nothing.
    answer: Rc<Cell<Option<f64>>>,
    waiting: Rc<Cell<bool>>,
}

impl Prediction {
    pub fn level(&self) -> Option<f64> {
        self.answer.get()
    }

    /// Asks again if the settings have changed, one question at a time.
    pub fn follow(&mut self, state: &State) {
        let settings = state.settings();
        if self.asked.as_ref() == Some(settings) && state.view != View::Lesson {
            return;
        }
        (self.asked, self.answer) = (None, Rc::default());
        // In a lesson it would be one unexplained line more, and could give an answer away.
        let applies = settings.algorithm.kind == Algorithm::Dlms
            && state.view != View::Lesson
            && settings.signal.measurements.is_none()
            && settings.network.nodes <= MOST_NODES;
        if !applies || self.waiting.replace(true) {
            return;
        }
        self.asked = Some(settings.clone());
        let (answer, waiting) = (self.answer.clone(), self.waiting.clone());
        let (question, cancel) = (settings.to_compact_json(), CancelToken::default());
        let reply = workers::call_with(theory::NAME, &question, Priority::Interactive, &cancel);
        wasm_bindgen_futures::spawn_local(async move {
            // Without a worker, the plot only lacks this line.
            answer.set(reply.await.unwrap_or(None));
            waiting.set(false);
            app::refresh();
        });
    }
}
