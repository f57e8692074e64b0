//! What the theory of DLMS says, as lists of numbers that the page can read with little code.

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::{learning_curve, mean_square_step_limit, theory};
use twinveil_engine::{Scenario, ScenarioError, limits};

pub const CURVE: &str = "theory-curve";
pub const LIMIT: &str = "theory-limit";

/// The curve keeps a point whenever it has moved this far.
const FINENESS_DB: f64 = 0.04;
/// An error shrinks by about 8.7 dB in 1/(μσu²) iterations, so so many of those settle any curve.
const SETTLING: f64 = 40.0;
/// A curve without a steady state is followed this far up, so that it does not flatten the plot.
const RISE_SHOWN_DB: f64 = 30.0;

/// The step from which DLMS has no steady state.
pub fn limit(settings: Scenario) -> Result<Vec<f64>, ScenarioError> {
    Ok(vec![mean_square_step_limit(&settings)?])
}

/// The steady state after the last change, and then iterations and levels in turn for the live
/// run's secrets. A level holds until the next. It is NaN where there is no prediction.
pub fn curve(scenario: Scenario) -> Result<Vec<f64>, ScenarioError> {
    let changes = scenario.changes.iter().map(|change| change.at);
    let last_change = changes.chain(scenario.signal.change_at).max().unwrap_or(0);
    let last = scenario.settings_at(last_change)?;
    let steady = theory(&last)?.steady_state_msd_db.unwrap_or(f64::NAN);
    let settling = SETTLING / (last.effective_step() * last.signal.regressor_var).min(0.01);
    let length = last_change.saturating_add(settling as u64).min(limits::ITERATIONS);

    // A stretch that the theory does not cover leaves only the steady state to show.
    let mut levels = learning_curve(&scenario, Some(0), length).unwrap_or_default();
    let mut done = 0;
    scenario.for_each_stretch(levels.len() as u64, &mut |settings, length| {
        let stretch = done..done + length as usize;
        done = stretch.end;
        if settings.algorithm.kind != Algorithm::Dlms {
            levels[stretch].fill(f64::NAN);
        }
    });
    if steady.is_nan() {
        let (before, since) = levels.split_at(levels.len().min(last_change as usize + 1));
        let ceiling = before.iter().fold(0.0, |most, &level| level.max(most)) + RISE_SHOWN_DB;
        levels.truncate(before.len() + since.iter().take_while(|&&level| level < ceiling).count());
    }

    let mut numbers = vec![steady, 0.0, levels.first().copied().unwrap_or(f64::NAN)];
    for (done, &level) in levels.iter().enumerate() {
        let kept = numbers[numbers.len() - 1];
        if (level - kept).abs() > FINENESS_DB || level.is_nan() != kept.is_nan() {
            numbers.extend([(done + 1) as f64, level]);
        }
    }
    let end = levels.len() as u64;
    let is_settling = end > last_change && (numbers[numbers.len() - 1] - steady).abs() > 0.5;
    numbers.extend([(end + 1) as f64, f64::NAN]);
    if !is_settling && last.algorithm.kind == Algorithm::Dlms {
        numbers.extend([(end.max(last_change) + 1) as f64, steady]);
    }
    Ok(numbers)
}

#[cfg(test)]
mod tests {
    use twinveil_engine::{Simulation, decibels};

    use super::*;

    fn dlms(step: f64, changes: &str) -> Scenario {
        let algorithm = format!(r#"{{"kind": "dlms", "step_size": {step}}}"#);
        Scenario::from_json(&format!(r#"{{"algorithm": {algorithm}, "changes": [{changes}]}}"#))
            .unwrap()
    }

    fn level_at(numbers: &[f64], iteration: f64) -> f64 {
        numbers[1..].as_chunks::<2>().0.iter().rfind(|[at, _]| *at <= iteration).unwrap()[1]
    }

    #[test]
    fn the_curve_follows_the_live_run_through_a_new_secret_and_ends_at_the_steady_state() {
        let scenario = dlms(0.02, r#"{"at": 300, "set": {"signal.draw": 1}}"#);
        let numbers = curve(scenario.clone()).unwrap();
        let mut run = Simulation::new(&scenario, 0).unwrap();
        let mut gaps = 0.0;
        for (iteration, exact) in (1..).zip(learning_curve(&scenario, Some(0), 400).unwrap()) {
            let level = level_at(&numbers, f64::from(iteration));
            assert!((level - exact).abs() <= FINENESS_DB, "{level} against {exact}");
            gaps += (decibels(run.step().msd) - level).abs();
        }
        assert!(gaps / 400.0 < 1.0, "the run is {} dB away on average", gaps / 400.0);
        assert_eq!(level_at(&numbers, 1e9), numbers[0]);
    }

    #[test]
    fn there_is_no_prediction_while_another_algorithm_runs() {
        let changes = r#"{"at": 50, "set": {"algorithm.kind": "sealed"}},
            {"at": 80, "set": {"algorithm.kind": "dlms"}}"#;
        let numbers = curve(dlms(0.02, changes)).unwrap();
        let has_gap = [50.0, 51.0, 80.0, 81.0].map(|at| level_at(&numbers, at).is_nan());
        assert_eq!(has_gap, [false, true, true, false]);
    }

    #[test]
    fn beyond_the_limit_the_curve_rises_and_ends() {
        let numbers = curve(dlms(1.1 * limit(dlms(0.1, "")).unwrap()[0], "")).unwrap();
        assert!(numbers[0].is_nan() && level_at(&numbers, 1e9).is_nan());
        assert!(numbers[1..].as_chunks::<2>().0.iter().any(|[_, level]| *level > 35.0));
    }
}
