//! The insider's scores over a run, and over many.

use serde::{Deserialize, Serialize};

use super::{last_quarter, steady_mean};
use crate::insider::{AuditTally, InsiderView, Route, blind_recovery};
use crate::math::vector;
use crate::simulation::Simulation;

/// The insider's part of one run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InsiderCurve {
    /// The route that she had last.
    pub route: Option<Route>,
    /// The |cosine| between her guess and the record; 0 while she is away.
    pub recovery: Vec<f64>,
    /// The recovery of blind guessing; 0 in a town, where there is no such level.
    pub blind_recovery: f64,
    /// Her score in the audited iterations since the target or its promise last changed.
    pub audit: AuditTally,
    /// The δ at which that score is to be read.
    pub delta: f64,
    /// The distance from her pin to the target's place: `None` while she has no pin, and empty if
    /// she never has.
    #[serde(default)]
    pub miss: Vec<Option<f64>>,
    /// The same if she did not listen.
    #[serde(default)]
    pub blind_miss: Vec<Option<f64>>,
    /// The |cosine| between her pooled guess and the planted picture, likewise.
    #[serde(default)]
    pub patient_recovery: Vec<Option<f64>>,
}

/// How the insider did. A low figure shows that this attack failed, and is no guarantee.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InsiderSummary {
    /// The route that she had last. `None` if the algorithm sends nothing.
    pub route: Option<Route>,
    /// Her mean |cosine| in the steady state. `None` if the network diverged.
    pub recovery: Option<f64>,
    /// The recovery of blind guessing. A town has no such level, since a home gives much of a
    /// record away: it is then 0, and null in JSON.
    #[serde(with = "zero_as_null")]
    pub blind_recovery: f64,
    /// In an audit, how many coins she called in all runs, since the target or its promise last
    /// changed.
    pub trials: Option<u64>,
    /// Her share of right answers.
    pub accuracy: Option<f64>,
    /// The least ε that explains them, at 95 % confidence, if the mechanism is Gaussian.
    pub epsilon_lower_bound: Option<f64>,
    /// In a town and outside an audit, the mean distance from her pin to the target's place in the
    /// steady state, as a share of the town's width.
    #[serde(default)]
    pub miss: Option<f64>,
    /// The same if she did not listen.
    #[serde(default)]
    pub blind_miss: Option<f64>,
    /// With a planted picture, the mean |cosine| between it and all her guesses pooled, in the
    /// steady state.
    #[serde(default)]
    pub patient_recovery: Option<f64>,
}

impl InsiderCurve {
    fn optional_scores(&mut self) -> [&mut Vec<Option<f64>>; 3] {
        [&mut self.miss, &mut self.blind_miss, &mut self.patient_recovery]
    }

    /// Takes the iteration with this number, counted from 0. She was away in any that it skips.
    pub(super) fn record(&mut self, iteration: usize, view: &InsiderView<'_>) {
        self.route = view.route;
        self.recovery.resize(iteration, 0.0);
        self.recovery.push(view.cosine.abs());
        let scores = view.scores();
        let latest = [scores.miss, scores.blind_miss, scores.patient_recovery];
        for (curve, score) in self.optional_scores().into_iter().zip(latest) {
            if score.is_some() {
                curve.resize(iteration, None);
                curve.push(score);
            }
        }
    }

    pub(super) fn finish(&mut self, iterations: usize, simulation: &Simulation) {
        self.recovery.resize(iterations, 0.0);
        for curve in self.optional_scores().into_iter().filter(|curve| !curve.is_empty()) {
            curve.resize(iterations, None);
        }
        let (settings, in_town) = (simulation.settings(), simulation.town().is_some());
        self.blind_recovery = if in_town { 0.0 } else { blind_recovery(settings.signal.length) };
        (self.audit, self.delta) = (simulation.insider.notes.audit, settings.mask.delta);
    }

    /// Adds another run's scores, as far as the shorter of the two goes.
    pub(super) fn add(&mut self, other: &Self) {
        self.recovery.truncate(other.recovery.len());
        vector::update(&mut self.recovery, &other.recovery, |sum, score| sum + score);
        let theirs = [&other.miss, &other.blind_miss, &other.patient_recovery];
        for (sums, scores) in self.optional_scores().into_iter().zip(theirs) {
            sums.truncate(scores.len());
            for (sum, score) in sums.iter_mut().zip(scores) {
                *sum = sum.zip(*score).map(|(sum, score)| sum + score);
            }
        }
        self.audit.add(other.audit);
    }

    /// For a curve that holds the sums over this many runs.
    pub(super) fn summary(&self, runs: u64, diverged: bool) -> InsiderSummary {
        let steady = |tail: &[f64]| steady_mean(tail, runs).filter(|_| !diverged);
        let where_scored = |sums: &[Option<f64>]| {
            steady(&last_quarter(sums).iter().flatten().copied().collect::<Vec<_>>())
        };
        let audit = Some(self.audit).filter(|audit| audit.trials > 0);
        InsiderSummary {
            route: self.route,
            recovery: steady(last_quarter(&self.recovery)),
            blind_recovery: self.blind_recovery,
            trials: audit.map(|audit| audit.trials),
            accuracy: self.audit.accuracy(),
            epsilon_lower_bound: audit.map(|audit| audit.epsilon_lower_bound(self.delta)),
            miss: where_scored(&self.miss),
            blind_miss: where_scored(&self.blind_miss),
            patient_recovery: where_scored(&self.patient_recovery),
        }
    }
}

/// A released field is a plain number, and so cannot itself say that it has no value.
mod zero_as_null {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub fn serialize<S: Serializer>(level: &f64, serializer: S) -> Result<S::Ok, S::Error> {
        Some(*level).filter(|&level| level != 0.0).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<f64, D::Error> {
        Option::deserialize(deserializer).map(Option::unwrap_or_default)
    }
}
