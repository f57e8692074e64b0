//! Everything that the page knows.

mod edit;
mod history;
mod link;

pub use link::Fit;
use serde_json::Value;
use twinveil_engine::{Experiment, Scenario};

use self::history::UndoPoint;
use crate::{Budgets, Interaction, Layout, Notice, Options, Progress, Run};

/// A slider's values are taken no oftener than this, which keeps marks and links short.
const SLIDE_INTERVAL_MS: f64 = 120.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Explore,
    Lesson,
    Paper,
}

impl View {
    pub const ALL: [Self; 3] = [Self::Explore, Self::Lesson, Self::Paper];

    pub fn id(self) -> &'static str {
        ["explore", "lesson", "paper"][self as usize]
    }
}

#[derive(Default)]
pub struct State {
    pub view: View,
    /// The link's options that no other field holds, such as `theme`, `step` or `section`.
    pub options: Options,
    pub layout: Layout,
    /// Explore shows the simple stage of the opening.
    pub simple: bool,
    /// The run on the stage.
    pub run: Run,
    /// Explore's run, while the lesson has the stage.
    parked: Option<Run>,
    pub notice: Option<Notice>,
    /// What the latest refusal offers to start instead.
    pub(crate) way_out: Option<Experiment>,
    pub interaction: Interaction,
    /// The latest that a worker has sent, or why it could not. They may be for an earlier run.
    pub budgets: Option<Result<Budgets, String>>,
    /// A slider's latest value, not yet taken.
    pub sliding: Option<(&'static str, Value)>,
    slid_at: f64,
    /// What was changed, latest last, and what was then undone.
    undo: Vec<UndoPoint>,
    redo: Vec<UndoPoint>,
}

impl State {
    /// All the settings at the timeline's cursor, the town included.
    pub fn experiment(&self) -> &Experiment {
        self.run.timeline.experiment()
    }

    /// Those of them that a scenario holds.
    pub fn settings(&self) -> &Scenario {
        self.run.timeline.settings()
    }

    /// Switches views. Explore's run waits, untouched, while the lesson uses the stage.
    pub fn show(&mut self, view: View) {
        if view == View::Lesson && self.parked.is_none() {
            self.parked = Some(std::mem::take(&mut self.run));
        } else if let Some(parked) = self.parked.take_if(|_| view != View::Lesson) {
            self.run = parked;
        }
        if view != self.view {
            self.interaction = Interaction::default();
        }
        self.view = view;
    }

    /// Does a frame's work. `clock` tells the time in milliseconds, and the frame began at `now`.
    pub fn advance(&mut self, now: f64, clock: &dyn Fn() -> f64) -> Progress {
        let due = now - self.slid_at >= SLIDE_INTERVAL_MS;
        let slid = self.sliding.take_if(|_| due).map(|(path, value)| {
            self.slid_at = now;
            self.set(path, value);
        });
        let progress = match self.view {
            View::Paper => Progress::default(),
            _ => self.run.advance(now, clock),
        };
        Progress {
            changed: progress.changed || slid.is_some(),
            busy: progress.busy || self.sliding.is_some(),
            ..progress
        }
    }
}
