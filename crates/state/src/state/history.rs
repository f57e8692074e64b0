//! Undo and redo.

use twinveil_engine::{Experiment, Scenario, limits};

use super::{State, View};

const DEPTH: usize = 100;
/// Older steps are forgotten once their tables of measurements hold this many cells together.
const CELLS_KEPT: usize = 2 * limits::TABLE_CELLS;

/// What to go back or forward to.
pub(super) struct UndoPoint {
    experiment: Experiment,
    /// Only cuts, drops, places and insiders differ, so the run need not start again.
    in_mid_run: bool,
}

impl State {
    /// As [`Self::replace`], in the same town if there is one.
    pub fn replace_settings(&mut self, settings: Scenario) -> bool {
        self.replace(self.experiment().with_scenario(settings))
    }

    /// Starts another experiment, in a way that [`Self::undo`] takes back.
    pub fn replace(&mut self, experiment: Experiment) -> bool {
        let before = self.undo_point(false);
        self.restart_with(experiment) && self.remember(before)
    }

    /// Goes on with other cuts, drops, places or insiders, in a way that [`Self::undo`] takes back.
    pub fn adjust_network(&mut self, settings: Scenario) -> bool {
        let before = self.undo_point(true);
        self.change_to(settings) && self.remember(before)
    }

    pub(crate) fn forget_history(&mut self) {
        (self.undo, self.redo) = Default::default();
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.undo.pop() {
            let left = self.resume(earlier);
            self.redo.push(left);
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.redo.pop() {
            let left = self.resume(later);
            self.undo.push(left);
        }
    }

    fn undo_point(&self, in_mid_run: bool) -> UndoPoint {
        let experiment = if in_mid_run { self.experiment() } else { self.run.timeline.script() };
        UndoPoint { experiment: experiment.clone(), in_mid_run }
    }

    fn remember(&mut self, step: UndoPoint) -> bool {
        if self.view == View::Lesson {
            return true;
        }
        self.undo.push(step);
        self.redo.clear();
        let (mut cells, mut counted) = (0, std::ptr::null());
        let too_old = self.undo.iter().rposition(|step| {
            let series = step
                .experiment
                .scenario()
                .signal
                .measurements
                .as_ref()
                .map_or(&[][..], |m| m.series());
            // Neighbouring steps mostly share one table.
            if std::mem::replace(&mut counted, series.as_ptr()) != series.as_ptr() {
                cells += series.iter().map(Vec::len).sum::<usize>();
            }
            cells > CELLS_KEPT
        });
        let beyond_depth = self.undo.len().saturating_sub(DEPTH);
        self.undo.drain(..too_old.map_or(0, |index| index + 1).max(beyond_depth));
        true
    }

    /// Returns the step that leads back.
    fn resume(&mut self, UndoPoint { experiment, in_mid_run }: UndoPoint) -> UndoPoint {
        let scenario = experiment.scenario();
        self.interaction.forget_network();
        let (now, then) = (&self.settings().network, &scenario.network);
        let in_mid_run =
            in_mid_run && now.nodes == then.nodes && now.edge_list() == then.edge_list();
        let left = self.undo_point(in_mid_run);
        if in_mid_run {
            let (weights, network) = (now.weights, then.clone());
            self.edit(|settings| {
                settings.network = network;
                settings.network.weights = weights;
                settings.insider = scenario.insider.clone();
            });
        } else {
            self.restart_with(experiment);
            self.skip_to_last_change();
        }
        left
    }
}
