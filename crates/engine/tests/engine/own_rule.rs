//! Update rules written outside the engine.

use serde_json::json;
use twinveil_engine::algorithms::{Algorithm, Round, Rule};
use twinveil_engine::monte_carlo::{run, run_all_with, run_with};
use twinveil_engine::{Choice, Scenario, Simulation};

use crate::insider::watched;
use crate::support::{assert_all_near, assert_near, scenario, with};

#[derive(Clone)]
struct Written(Algorithm, fn(&mut Round<'_>));

impl Rule for Written {
    fn iterate(&mut self, round: &mut Round<'_>) {
        self.1(round);
    }

    fn scheme(&self) -> Algorithm {
        self.0
    }
}

fn by_hand(round: &mut Round<'_>) {
    round.gradient_with(|measurement| measurement.error);
    round.adapt_by(|step, adapted| {
        for (entry, phi) in adapted.iter_mut().enumerate() {
            *phi += step.size * step.gain.map_or(1.0, |gain| gain[entry]) * step.gradient[entry];
        }
    });
    round.exchange_by(|received, estimate| {
        for (entry, w) in estimate.iter_mut().enumerate() {
            let others: f64 =
                received.neighbours().map(|(link, phi)| link.weight * phi[entry]).sum();
            *w = received.own_weight * received.own[entry] + others;
        }
    });
}

fn busy() -> Scenario {
    scenario! {
        "iterations": 6, "algorithm.step_size": 0.05, "network.nodes": 40, "insider.nodes": [1],
        "records": {"clip": 5, "noise": 0.1, "pair_noise": 0.2},
    }
}

#[test]
fn lms_written_by_hand_meets_all_that_the_built_in_one_does_under_each_scheme() {
    for &scheme in Algorithm::ALL.iter().filter(|&&kind| kind != Algorithm::RobustPrDlms) {
        let ours = run_with(&busy(), Written(scheme, by_hand), 3).unwrap();
        let built_in = run(&with(&busy(), json!({"algorithm.kind": scheme.id()})), 3).unwrap();
        assert_all_near(&ours.msd, &built_in.msd, 1e-4);
        assert_all_near(&ours.similarity, &built_in.similarity, 1e-4);
        assert_all_near(&ours.insider.unwrap().recovery, &built_in.insider.unwrap().recovery, 1e-4);
        let [ours, built_in] =
            [ours.traffic, built_in.traffic].map(|t| [t.messages, t.side_channel, t.shared_data]);
        assert_eq!(ours, built_in);
    }
}

#[test]
fn stages_that_a_rule_leaves_out_run_in_their_plain_form() {
    let idle = Written(Algorithm::DoublePrivate, |_| {});
    assert_eq!(run_with(&busy(), idle, 0), run(&busy(), 0));
}

#[test]
fn the_insider_reads_a_sign_error_rule_too() {
    let sign = Written(Algorithm::Dlms, |round| round.gradient_with(|m| m.error.signum()));
    let summary = run_all_with(&watched(), &sign).unwrap().summary();
    assert_near(summary.insider.unwrap().recovery.unwrap(), 1.0, 1e-9);
}

#[test]
fn each_run_starts_from_a_fresh_copy_of_a_rule_with_state() {
    #[derive(Clone)]
    struct Counting(u64);
    impl Rule for Counting {
        fn iterate(&mut self, round: &mut Round<'_>) {
            assert_eq!(self.0, round.iteration());
            self.0 += 1;
        }
    }
    assert_eq!(run_all_with(&watched(), &Counting(0)).unwrap().runs(), 4);
}

#[test]
fn a_change_of_algorithm_is_refused_under_a_rule_of_ones_own() {
    let switching = scenario! {"changes": [{"at": 3, "set": {"algorithm.kind": "sealed"}}]};
    let error = Simulation::with_rule(&switching, Algorithm::Dlms, 0).err().unwrap();
    assert!(error.to_string().contains("algorithm.kind cannot change"));
}
