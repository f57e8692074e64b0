//! Many runs of one scenario, and their mean.
//!
//! Runs are independent, so callers may spread [`run`] over threads or workers. Adding the curves
//! to an [`Aggregate`] in the order of their numbers makes the result the same however they did.

use serde::{Deserialize, Serialize};

use crate::analysis::KeyAudit;
use crate::links::{Traffic, TrafficRates};
use crate::math::{decibels, vector};
use crate::{Scenario, ScenarioError, Simulation};

/// Standard errors on each side of a 95 % band, times the dB in a small relative change.
const BAND_DB: f64 = 1.96 * 10.0 / std::f64::consts::LN_10;

/// One run, with an entry for each iteration up to any at which it diverged.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RunCurve {
    pub msd: Vec<f64>,
    /// Empty if she has no tap at the end of the run.
    pub eavesdropper_msd: Vec<f64>,
    pub similarity: Vec<f64>,
    pub diverged: bool,
    pub traffic: Traffic,
    pub audit: Option<KeyAudit>,
}

/// Plays run number `index` for `scenario.iterations`.
pub fn run(scenario: &Scenario, index: u64) -> Result<RunCurve, ScenarioError> {
    Ok(play(Simulation::new(scenario, index)?, scenario.iterations))
}

/// As [`run`], with the statistics of the key's errors. It is slower.
pub fn run_audited(scenario: &Scenario, index: u64) -> Result<RunCurve, ScenarioError> {
    Ok(play(Simulation::new(scenario, index)?.audited(), scenario.iterations))
}

/// All the scenario's runs, on this thread.
pub fn run_all(scenario: &Scenario) -> Result<Aggregate, ScenarioError> {
    let mut aggregate = Aggregate::default();
    for index in 0..scenario.runs {
        aggregate.add(&run(scenario, index)?);
    }
    Ok(aggregate)
}

/// Steps a simulation that the caller has prepared, such as that of a variant.
pub fn play(mut simulation: Simulation, iterations: u64) -> RunCurve {
    let mut curve = RunCurve::default();
    while simulation.iteration() < iterations && !curve.diverged {
        let reading = simulation.step();
        curve.diverged = reading.diverged();
        curve.msd.push(reading.msd);
        // While she is away, she knows nothing.
        curve.eavesdropper_msd.push(reading.eavesdropper.map_or(reading.baseline, |eve| eve.msd));
        curve.similarity.push(reading.eavesdropper.map_or(0.0, |eve| eve.similarity));
    }
    if simulation.reading().eavesdropper.is_none() {
        (curve.eavesdropper_msd, curve.similarity) = Default::default();
    }
    RunCurve { traffic: simulation.traffic(), audit: simulation.key_audit().cloned(), ..curve }
}

/// Sums over runs. Its curves end where the first run diverged.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Aggregate {
    runs: u64,
    diverged_runs: u64,
    sums: RunCurve,
    squared_msd: Vec<f64>,
}

/// The steady state is the last quarter of the iterations. A diverged scenario has none.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub runs: u64,
    /// Whether any run diverged.
    pub diverged: bool,
    pub diverged_runs: u64,
    /// The first iteration at which one did, counted from 0.
    pub diverged_at: Option<u64>,
    pub steady_state_msd_db: Option<f64>,
    pub eavesdropper: EavesdropperSummary,
    pub traffic: TrafficRates,
    /// Over all runs.
    pub wrap_arounds: u64,
}

/// Both are `None` if she has no tap or the network diverged.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct EavesdropperSummary {
    pub steady_state_msd_db: Option<f64>,
    pub similarity: Option<f64>,
}

impl Aggregate {
    pub fn add(&mut self, curve: &RunCurve) {
        let first = self.runs == 0;
        let accumulate = |sums: &mut Vec<f64>, values: &[f64], term: fn(f64) -> f64| {
            sums.resize(if first { values.len() } else { values.len().min(sums.len()) }, 0.0);
            vector::update(sums, values, |sum, value| sum + term(value));
        };
        accumulate(&mut self.sums.msd, &curve.msd, |x| x);
        accumulate(&mut self.squared_msd, &curve.msd, |x| x * x);
        accumulate(&mut self.sums.eavesdropper_msd, &curve.eavesdropper_msd, |x| x);
        accumulate(&mut self.sums.similarity, &curve.similarity, |x| x);
        self.sums.traffic.add(&curve.traffic);
        if let Some(audit) = &curve.audit {
            self.sums.audit.get_or_insert_default().add(audit);
        }
        self.runs += 1;
        self.diverged_runs += u64::from(curve.diverged);
    }

    pub fn runs(&self) -> u64 {
        self.runs
    }

    /// The mean MSD after each iteration, in dB.
    pub fn msd_db(&self) -> Vec<f64> {
        self.means(&self.sums.msd).map(decibels).collect()
    }

    /// Half the width of the 95 % confidence band around [`Self::msd_db`]; 0 for one run.
    pub fn band_db(&self) -> Vec<f64> {
        let freedom = (self.runs as f64 - 1.0).max(1.0);
        let half_width = |(mean, mean_square): (f64, f64)| {
            let relative_variance = (mean_square / (mean * mean) - 1.0).max(0.0);
            let width = BAND_DB * (relative_variance / freedom).sqrt();
            if width.is_finite() { width } else { 0.0 }
        };
        self.means(&self.sums.msd).zip(self.means(&self.squared_msd)).map(half_width).collect()
    }

    /// Empty if she has no tap.
    pub fn eavesdropper_msd_db(&self) -> Vec<f64> {
        self.means(&self.sums.eavesdropper_msd).map(decibels).collect()
    }

    /// Her mean similarity after each iteration. Empty if she has no tap.
    pub fn similarity(&self) -> Vec<f64> {
        self.means(&self.sums.similarity).collect()
    }

    /// Pooled over the runs made by [`run_audited`].
    pub fn key_audit(&self) -> Option<&KeyAudit> {
        self.sums.audit.as_ref()
    }

    pub fn summary(&self) -> Summary {
        let diverged = self.diverged_runs > 0;
        let steady = |sums: &[f64]| {
            let tail = &sums[sums.len() - sums.len().div_ceil(4)..];
            let count = tail.len() as f64 * self.runs as f64;
            (!diverged && !tail.is_empty()).then(|| vector::sum(tail) / count)
        };
        Summary {
            runs: self.runs,
            diverged,
            diverged_runs: self.diverged_runs,
            diverged_at: diverged.then(|| self.sums.msd.len() as u64 - 1),
            steady_state_msd_db: steady(&self.sums.msd).map(decibels),
            eavesdropper: EavesdropperSummary {
                steady_state_msd_db: steady(&self.sums.eavesdropper_msd).map(decibels),
                similarity: steady(&self.sums.similarity),
            },
            traffic: self.sums.traffic.rates(),
            wrap_arounds: self.sums.traffic.wrap_arounds as u64,
        }
    }

    fn means<'a>(&'a self, sums: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        sums.iter().map(|sum| sum / self.runs as f64)
    }
}
