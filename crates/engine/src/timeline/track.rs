//! One curve of a timeline: a simulation that records itself and can go back.

use super::history::History;
use crate::overlay::Overlay;
use crate::scenario::{Change, Experiment, ScenarioError};
use crate::simulation::{Checkpoint, Simulation};
use crate::variant::Variant;

/// Checkpoints hold about this many numbers in all, and thin out to stay within it.
const CHECKPOINT_NUMBERS: usize = 1 << 19;
const FIRST_SPACING: u64 = 16;

/// A simulation with its history.
pub struct Track {
    overlay: Overlay,
    simulation: Simulation,
    history: History,
    /// The first is at iteration 0.
    checkpoints: Vec<Checkpoint>,
    spacing: u64,
}

impl Track {
    pub(super) fn new(script: &Experiment, overlay: Overlay) -> Result<Self, ScenarioError> {
        let mut simulation = Simulation::of_overlay(script, overlay, 0)?;
        if overlay == Overlay::MAIN {
            simulation = simulation.watched().audited();
        }
        let mut history = History::default();
        history.record(&simulation);
        let checkpoints = vec![simulation.checkpoint()];
        Ok(Self { overlay, simulation, history, checkpoints, spacing: FIRST_SPACING })
    }

    /// The scheme that it runs.
    pub fn overlay(&self) -> Overlay {
        self.overlay
    }

    /// The variant that comes nearest to [`Self::overlay`]: for going alone, no cooperation.
    pub fn variant(&self) -> Variant {
        self.overlay.nearest_variant()
    }

    /// Its present state, which may be behind the cursor.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// Its curve, also beyond the cursor after a rewind.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// Whether it has diverged, and so stopped.
    pub fn diverged(&self) -> bool {
        self.simulation.reading().diverged()
    }

    pub(super) fn is_behind(&self, cursor: u64) -> bool {
        self.simulation.iteration() < cursor && !self.diverged()
    }

    pub(super) fn step(&mut self) {
        self.simulation.step();
        let iteration = self.simulation.iteration();
        if iteration < self.history.end() {
            return;
        }
        self.history.record(&self.simulation);
        if iteration.is_multiple_of(self.spacing) && !self.diverged() {
            self.checkpoints.push(self.simulation.checkpoint());
            let size = self.checkpoints.iter().map(Checkpoint::numbers).max().unwrap_or(1);
            if self.checkpoints.len() > (CHECKPOINT_NUMBERS / size).clamp(4, 256) {
                self.spacing *= 2;
                self.checkpoints.retain(|kept| kept.iteration.is_multiple_of(self.spacing));
            }
        }
    }

    /// Jumps to the checkpoint from which `target` is reached soonest, at least `run_up`
    /// iterations before it. Returns whether it jumped.
    pub(super) fn approach(&mut self, target: u64, run_up: u64) -> bool {
        let latest = target.saturating_sub(run_up);
        let usable = self.checkpoints.partition_point(|kept| kept.iteration <= latest);
        let (checkpoint, now) = (&self.checkpoints[usable - 1], self.simulation.iteration());
        let jump = now > target || now < checkpoint.iteration;
        if jump {
            self.simulation.restore(checkpoint);
        }
        jump
    }

    /// Drops the future after `iteration`, which `changes` now write anew.
    pub(super) fn branch(&mut self, iteration: u64, changes: &[Change]) {
        self.history.forget_after(iteration);
        self.checkpoints.retain(|kept| kept.iteration <= iteration);
        self.simulation.rescript(changes);
    }
}
