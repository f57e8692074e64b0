//! Many runs of one scenario, and their mean.
//!
//! Runs are independent, so callers may spread [`run`] over threads or workers. Adding the curves
//! to an [`Aggregate`] in the order of their numbers makes the result the same however they did.

mod insider;

use serde::{Deserialize, Serialize};

pub use self::insider::{InsiderCurve, InsiderSummary};
use crate::algorithms::Rule;
use crate::analysis::KeyAudit;
use crate::links::{Traffic, TrafficRates};
use crate::math::{decibels, vector};
use crate::scenario::{Experiment, Scenario, ScenarioError};
use crate::simulation::Simulation;

/// Standard errors on each side of a 95 % band, times the dB in a small relative change.
const BAND_DB: f64 = 1.96 * 10.0 / std::f64::consts::LN_10;

/// One run, with an entry for each iteration up to any at which it diverged.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RunCurve {
    /// The network's MSD, as a power.
    pub msd: Vec<f64>,
    /// Eve's. Empty if she has no tap at the end of the run.
    pub eavesdropper_msd: Vec<f64>,
    /// The cosine between her estimate and the secret. Empty likewise.
    pub similarity: Vec<f64>,
    /// Whether the last entry is where it diverged.
    pub diverged: bool,
    /// Totals over the run.
    pub traffic: Traffic,
    /// The key's errors, from [`run_audited`].
    pub audit: Option<KeyAudit>,
    /// Present if there was an insider at any time.
    pub insider: Option<InsiderCurve>,
}

impl Experiment {
    /// Plays run number `index` for all its iterations.
    pub fn run(&self, index: u64) -> Result<RunCurve, ScenarioError> {
        Ok(play(Simulation::of(self, index)?, self.scenario.iterations))
    }

    /// All its runs, on this thread.
    pub fn run_all(&self) -> Result<Aggregate, ScenarioError> {
        self.gather(&|index| self.run(index))
    }

    /// As [`Self::run`], with an update rule of your own.
    pub fn run_with(
        &self,
        rule: impl Rule + 'static,
        index: u64,
    ) -> Result<RunCurve, ScenarioError> {
        Ok(play(Simulation::of_rule(self, rule, index)?, self.scenario.iterations))
    }

    /// As [`Self::run_all`], with an update rule of your own. Each run starts from a fresh copy of it.
    pub fn run_all_with(
        &self,
        rule: &(impl Rule + Clone + 'static),
    ) -> Result<Aggregate, ScenarioError> {
        self.gather(&|index| self.run_with(rule.clone(), index))
    }

    fn gather(
        &self,
        run: &dyn Fn(u64) -> Result<RunCurve, ScenarioError>,
    ) -> Result<Aggregate, ScenarioError> {
        let mut aggregate = Aggregate::default();
        for index in 0..self.scenario.runs {
            aggregate.add(&run(index)?);
        }
        Ok(aggregate)
    }
}

/// As [`Experiment::run`], for a scenario.
pub fn run(scenario: &Scenario, index: u64) -> Result<RunCurve, ScenarioError> {
    Experiment::from(scenario.clone()).run(index)
}

/// As [`run`], with the statistics of the key's errors. It is slower.
pub fn run_audited(scenario: &Scenario, index: u64) -> Result<RunCurve, ScenarioError> {
    Ok(play(Simulation::new(scenario, index)?.audited(), scenario.iterations))
}

/// As [`Experiment::run_all`], for a scenario.
pub fn run_all(scenario: &Scenario) -> Result<Aggregate, ScenarioError> {
    Experiment::from(scenario.clone()).run_all()
}

/// As [`Experiment::run_with`], for a scenario.
pub fn run_with(
    scenario: &Scenario,
    rule: impl Rule + 'static,
    index: u64,
) -> Result<RunCurve, ScenarioError> {
    Experiment::from(scenario.clone()).run_with(rule, index)
}

/// As [`Experiment::run_all_with`], for a scenario.
pub fn run_all_with(
    scenario: &Scenario,
    rule: &(impl Rule + Clone + 'static),
) -> Result<Aggregate, ScenarioError> {
    Experiment::from(scenario.clone()).run_all_with(rule)
}

/// Steps a simulation that the caller has prepared, such as that of an overlay.
pub fn play(mut simulation: Simulation, iterations: u64) -> RunCurve {
    let mut curve = RunCurve::default();
    while simulation.iteration() < iterations && !curve.diverged {
        let reading = simulation.step();
        curve.diverged = reading.diverged();
        curve.msd.push(reading.msd);
        // While she is away, she knows nothing.
        curve.eavesdropper_msd.push(reading.eavesdropper.map_or(reading.baseline, |eve| eve.msd));
        curve.similarity.push(reading.eavesdropper.map_or(0.0, |eve| eve.similarity));
        if let Some(view) = simulation.insider() {
            curve.insider.get_or_insert_default().record(curve.msd.len() - 1, &view);
        }
    }
    if let Some(insider) = &mut curve.insider {
        insider.finish(curve.msd.len(), &simulation);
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
    /// How many runs there were.
    pub runs: u64,
    /// Whether any run diverged.
    pub diverged: bool,
    /// How many did.
    pub diverged_runs: u64,
    /// The first iteration at which one did, counted from 0.
    pub diverged_at: Option<u64>,
    /// The network's mean MSD in the steady state.
    pub steady_state_msd_db: Option<f64>,
    /// How Eve did.
    pub eavesdropper: EavesdropperSummary,
    /// How the insider did, if there was one.
    pub insider: Option<InsiderSummary>,
    /// What was sent, per node and iteration.
    pub traffic: TrafficRates,
    /// Entries too large for the sealed scheme's wrap, over all runs.
    pub wrap_arounds: u64,
}

/// Both are `None` if she has no tap or the network diverged.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct EavesdropperSummary {
    /// Her mean MSD in the steady state.
    pub steady_state_msd_db: Option<f64>,
    /// The mean cosine between her estimate and the secret there.
    pub similarity: Option<f64>,
}

impl Aggregate {
    /// Adds the next run.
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
        if let Some(insider) = &curve.insider {
            match &mut self.sums.insider {
                Some(sums) => sums.add(insider),
                none => *none = Some(insider.clone()),
            }
        }
        self.runs += 1;
        self.diverged_runs += u64::from(curve.diverged);
    }

    /// How many runs have been added.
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

    /// Eve's mean MSD after each iteration, in dB. Empty if she has no tap.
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

    /// The insider's mean |cosine| after each iteration. Empty if there is none.
    pub fn recovery(&self) -> Vec<f64> {
        self.sums.insider.iter().flat_map(|insider| self.means(&insider.recovery)).collect()
    }

    /// In a town, her mean miss after each iteration: `None` while she has no pin. Otherwise empty.
    pub fn miss(&self) -> Vec<Option<f64>> {
        self.insider_means(|sums| &sums.miss)
    }

    /// The same if she did not listen.
    pub fn blind_miss(&self) -> Vec<Option<f64>> {
        self.insider_means(|sums| &sums.blind_miss)
    }

    /// Her mean patient recovery after each iteration: `None` while no picture is planted, and
    /// empty if none ever is.
    pub fn patient_recovery(&self) -> Vec<Option<f64>> {
        self.insider_means(|sums| &sums.patient_recovery)
    }

    fn insider_means(&self, score: fn(&InsiderCurve) -> &[Option<f64>]) -> Vec<Option<f64>> {
        let sums = self.sums.insider.iter().flat_map(score);
        sums.map(|sum| sum.map(|sum| sum / self.runs as f64)).collect()
    }

    /// The steady state of the runs so far.
    pub fn summary(&self) -> Summary {
        let diverged = self.diverged_runs > 0;
        let steady =
            |sums: &[f64]| steady_mean(last_quarter(sums), self.runs).filter(|_| !diverged);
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
            insider: self.sums.insider.as_ref().map(|sums| sums.summary(self.runs, diverged)),
            traffic: self.sums.traffic.rates(),
            wrap_arounds: self.sums.traffic.wrap_arounds as u64,
        }
    }

    fn means<'a>(&'a self, sums: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        sums.iter().map(|sum| sum / self.runs as f64)
    }
}

/// The iterations that make up the steady state.
fn last_quarter<T>(by_iteration: &[T]) -> &[T] {
    &by_iteration[by_iteration.len() - by_iteration.len().div_ceil(4)..]
}

/// The mean of sums that each hold this many runs.
fn steady_mean(sums: &[f64], runs: u64) -> Option<f64> {
    (!sums.is_empty()).then(|| vector::sum(sums) / (sums.len() as f64 * runs as f64))
}
