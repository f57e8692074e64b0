//! Many runs of one scenario, and their mean.
//!
//! Runs are independent, so callers may spread [`run`] over threads or workers. Adding the curves
//! to an [`Aggregate`] in the order of their numbers makes the result the same however they did.

use serde::{Deserialize, Serialize};

use crate::algorithms::Rule;
use crate::analysis::KeyAudit;
use crate::insider::{AuditTally, Route, blind_recovery};
use crate::links::{Traffic, TrafficRates};
use crate::math::{decibels, vector};
use crate::scenario::{Scenario, ScenarioError};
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

/// The insider's part of one run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InsiderCurve {
    /// The route that she had last.
    pub route: Option<Route>,
    /// The |cosine| between her guess and the record; 0 while she is away.
    pub recovery: Vec<f64>,
    /// The recovery of blind guessing.
    pub blind_recovery: f64,
    /// Her score in every iteration that was audited.
    pub audit: AuditTally,
    /// The δ at which that score is to be read.
    pub delta: f64,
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
    gather(scenario, &|index| run(scenario, index))
}

/// As [`run`], with an update rule of your own.
pub fn run_with(
    scenario: &Scenario,
    rule: impl Rule + 'static,
    index: u64,
) -> Result<RunCurve, ScenarioError> {
    Ok(play(Simulation::with_rule(scenario, rule, index)?, scenario.iterations))
}

/// As [`run_all`], with an update rule of your own. Each run starts from a fresh copy of it.
pub fn run_all_with(
    scenario: &Scenario,
    rule: &(impl Rule + Clone + 'static),
) -> Result<Aggregate, ScenarioError> {
    gather(scenario, &|index| run_with(scenario, rule.clone(), index))
}

fn gather(
    scenario: &Scenario,
    run: &dyn Fn(u64) -> Result<RunCurve, ScenarioError>,
) -> Result<Aggregate, ScenarioError> {
    let mut aggregate = Aggregate::default();
    for index in 0..scenario.runs {
        aggregate.add(&run(index)?);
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
        if let Some(view) = simulation.insider() {
            let insider = curve.insider.get_or_insert_default();
            insider.route = view.route;
            insider.recovery.resize(curve.msd.len() - 1, 0.0);
            insider.recovery.push(view.cosine.abs());
        }
    }
    if let Some(insider) = &mut curve.insider {
        insider.recovery.resize(curve.msd.len(), 0.0);
        insider.blind_recovery = blind_recovery(simulation.settings().signal.length);
        (insider.audit, insider.delta) =
            (simulation.insider.notes.audit, simulation.settings().mask.delta);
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

/// How the insider did. A low figure shows that this attack failed, and is no guarantee.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InsiderSummary {
    /// The route that she had last. `None` if the algorithm sends nothing.
    pub route: Option<Route>,
    /// Her mean |cosine| in the steady state. `None` if the network diverged.
    pub recovery: Option<f64>,
    /// The recovery of blind guessing.
    pub blind_recovery: f64,
    /// In an audit, how many coins she called over all iterations and runs.
    pub trials: Option<u64>,
    /// Her share of right answers.
    pub accuracy: Option<f64>,
    /// The least ε that explains them, at 95 % confidence, if the mechanism is Gaussian.
    pub epsilon_lower_bound: Option<f64>,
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
            let blank =
                || InsiderCurve { recovery: Vec::new(), audit: AuditTally::default(), ..*insider };
            let sums = self.sums.insider.get_or_insert_with(blank);
            accumulate(&mut sums.recovery, &insider.recovery, |x| x);
            sums.audit.add(insider.audit);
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

    /// The steady state of the runs so far.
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
            insider: self.sums.insider.as_ref().map(|sums| {
                let audit = Some(sums.audit).filter(|audit| audit.trials > 0);
                InsiderSummary {
                    route: sums.route,
                    recovery: steady(&sums.recovery),
                    blind_recovery: sums.blind_recovery,
                    trials: audit.map(|audit| audit.trials),
                    accuracy: sums.audit.accuracy(),
                    epsilon_lower_bound: audit.map(|audit| audit.epsilon_lower_bound(sums.delta)),
                }
            }),
            traffic: self.sums.traffic.rates(),
            wrap_arounds: self.sums.traffic.wrap_arounds as u64,
        }
    }

    fn means<'a>(&'a self, sums: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        sums.iter().map(|sum| sum / self.runs as f64)
    }
}
