//! `twinveil run --price`: what the protection costs, and whether cooperating is worth it.

use anyhow::Result;
use serde::Serialize;
use twinveil_engine::monte_carlo::Summary;
use twinveil_engine::{Experiment, Overlay};

use crate::output::{Report, number};
use crate::parallel::Threads;

#[derive(Clone, Copy, Serialize)]
pub struct Price {
    no_privacy: Comparison,
    going_alone: Comparison,
}

/// Another scheme on the same data.
#[derive(Clone, Copy, Serialize)]
struct Comparison {
    /// At the last iteration.
    step_size: f64,
    steady_state_msd_db: Option<f64>,
    /// The scenario's own MSD less this one's.
    excess_db: Option<f64>,
}

impl Price {
    pub fn new(experiment: &Experiment, own: &Summary, threads: &Threads) -> Result<Self> {
        let last = experiment.settings_at(experiment.scenario().iterations - 1)?;
        let compare = |overlay: Overlay| -> Result<Comparison> {
            let level = super::average(experiment, overlay, threads)?.summary().steady_state_msd_db;
            Ok(Comparison {
                step_size: overlay.of(&last).scenario().algorithm.step_size,
                steady_state_msd_db: level,
                excess_db: own.steady_state_msd_db.zip(level).map(|(own, other)| own - other),
            })
        };
        Ok(Self { no_privacy: compare(Overlay::REFERENCE)?, going_alone: compare(Overlay::ALONE)? })
    }

    pub fn add_to(&self, report: &mut Report) {
        report.row(Overlay::REFERENCE.label(), self.no_privacy.describe());
        report.row(Overlay::ALONE.label(), self.going_alone.describe());
    }
}

impl Comparison {
    fn describe(self) -> String {
        let level =
            self.steady_state_msd_db.map_or("diverged".to_owned(), |db| format!("{db:.2} dB"));
        let verdict = self.excess_db.map(|excess| {
            let side = if excess > 0.0 { "better" } else { "worse" };
            format!(": {:.2} dB {side} than this scheme", excess.abs())
        });
        format!("{level} at step {}{}", number(self.step_size), verdict.unwrap_or_default())
    }
}
