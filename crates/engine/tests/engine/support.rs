use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use twinveil_engine::monte_carlo::{self, Summary};
use twinveil_engine::timeline::Timeline;
use twinveil_engine::{Experiment, Scenario, Simulation};

/// A scenario from JSON, in which a key may be a whole path.
macro_rules! scenario {
    ($($json:tt)*) => {
        twinveil_engine::Scenario::from_value(&serde_json::json!({ $($json)* })).unwrap()
    };
}
pub(crate) use scenario;

/// As [`scenario`], with any of the newer settings too.
macro_rules! experiment {
    ($($json:tt)*) => {
        twinveil_engine::Experiment::from_value(&serde_json::json!({ $($json)* })).unwrap()
    };
}
pub(crate) use experiment;

/// As [`with`], for an experiment.
pub fn edited(experiment: &Experiment, values: Value) -> Experiment {
    let mut changed = experiment.clone();
    for (path, value) in values.as_object().unwrap() {
        changed.set(path, value).unwrap();
    }
    changed
}

/// A copy with one change in mid-run.
pub fn changed_at(experiment: &Experiment, at: u64, values: Value) -> Experiment {
    let (mut changed, set) = (experiment.clone(), values.as_object().unwrap().clone());
    changed.scenario_mut().changes.push(twinveil_engine::scenario::Change { at, set });
    changed
}

/// Moves the cursor either way, and waits for every track.
pub fn go_to(timeline: &mut Timeline, iteration: u64) {
    timeline.seek(iteration);
    while timeline.catch_up() {}
}

/// The same cases on every machine.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// A copy with the values of an object of paths.
pub fn with(scenario: &Scenario, values: Value) -> Scenario {
    let mut changed = scenario.clone();
    for (path, value) in values.as_object().unwrap() {
        changed.set(path, value).unwrap();
    }
    changed
}

/// The first run, watched and audited, after some iterations.
pub fn after(scenario: &Scenario, iterations: u64) -> Simulation {
    let mut simulation = Simulation::new(scenario, 0).unwrap().watched().audited();
    for _ in 0..iterations {
        simulation.step();
    }
    simulation
}

pub fn summary(scenario: &Scenario) -> Summary {
    monte_carlo::run_all(scenario).unwrap().summary()
}

/// The steady-state MSD in dB.
pub fn level(scenario: &Scenario) -> f64 {
    summary(scenario).steady_state_msd_db.unwrap()
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

#[track_caller]
pub fn assert_all_near(actual: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(actual.len(), expected.len());
    for (&actual, &expected) in actual.iter().zip(expected) {
        assert_near(actual, expected, tolerance);
    }
}

/// The Kolmogorov–Smirnov test, at a level of 0.001.
#[track_caller]
pub fn assert_distributed(mut draws: Vec<f64>, cdf: impl Fn(f64) -> f64) {
    draws.sort_by(f64::total_cmp);
    let count = draws.len() as f64;
    let gaps = draws.iter().enumerate().map(|(rank, &x)| cdf(x) - (rank as f64 + 0.5) / count);
    let statistic = gaps.map(f64::abs).fold(0.0, f64::max) * count.sqrt();
    assert!(statistic < 1.95, "the statistic is {statistic}");
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(sum, n), x| (sum + x, n + 1.0));
    sum / count
}
