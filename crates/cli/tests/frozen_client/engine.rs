use twinveil_engine::algorithms::{Algorithm, KeyRule, Round, Rule};
use twinveil_engine::analysis::{
    self, Assumptions, Budget, KeyError, NoBudget, NoRecordBudget, RecordGuarantee, Theory,
};
use twinveil_engine::eavesdropper::Strategy;
use twinveil_engine::insider::{Access, AuditTally, Route};
use twinveil_engine::likeness::Likeness;
use twinveil_engine::links::{Traffic, TrafficRates};
use twinveil_engine::mask::{Distribution, Generator};
use twinveil_engine::math::Matrix;
use twinveil_engine::monte_carlo::{self, Aggregate, EavesdropperSummary, RunCurve, Summary};
use twinveil_engine::network::{Link, Topology, Weights};
use twinveil_engine::random::Stream;
use twinveil_engine::scenario::{
    AlgorithmSettings, Change, ConsensusSettings, Control, EavesdropperSettings, Effect,
    GainSettings, Group, ImpulseSettings, InsiderSettings, MaskSettings, NetworkSettings,
    PARAMETERS, RecordSettings, SideChannelSettings, SignalSettings,
};
use twinveil_engine::signal::Samples;
use twinveil_engine::simulation::EavesdropperReading;
use twinveil_engine::snapshot::LinkTrace;
use twinveil_engine::timeline::{Point, Timeline};
use twinveil_engine::{Reading, Scenario, ScenarioError, Simulation, Variant};

/// Builds a struct by literal, from the same fields of another.
macro_rules! rebuilt {
    ($source:expr => $name:ident { $($field:ident),+ $(,)? }) => {{
        let source = $source;
        $name { $($field: source.$field),+ }
    }};
}

fn scenario() -> Scenario {
    Scenario {
        seed: 3,
        iterations: 200,
        runs: 2,
        stop_at: None,
        network: NetworkSettings {
            nodes: 5,
            topology: Topology::Ring,
            edges: None,
            radius: None,
            seed: 1,
            weights: Weights::Metropolis,
            positions: None,
            names: None,
            cut: Vec::new(),
            dropped: Vec::new(),
        },
        signal: SignalSettings {
            length: 4,
            noise_var: 0.01,
            regressor_var: 1.0,
            change_at: None,
            draw: 0,
            nonzero: None,
            impulses: ImpulseSettings { probability: 0.0, variance: 1.0 },
            picture: None,
            measurements: None,
            differences: false,
        },
        link_noise_var: 0.0,
        algorithm: AlgorithmSettings {
            kind: Algorithm::DoublePrivate,
            step_size: 0.2,
            key: KeyRule::V2,
            share_data: false,
            gain: GainSettings {
                alpha: 1.5,
                beta: 10.0,
                strength: 0.5,
                softening: 0.5,
                as_printed: false,
            },
            side_channel: SideChannelSettings { noise_var: 1e-8, normalize: true },
            own_noise_std: 0.1,
            consensus: ConsensusSettings { rounds: 4, decay: 0.9, fraction: 1.0 },
        },
        hint_levels: None,
        mask: MaskSettings {
            enabled: true,
            std: 30.0,
            shared: true,
            distribution: Distribution::Gaussian,
            generator: Generator::ChaCha,
            clip: Some(9.0),
            delta: 1e-5,
        },
        records: RecordSettings { clip: None, noise: 0.0, pair_noise: 0.0 },
        eavesdropper: EavesdropperSettings {
            taps: None,
            strategy: Strategy::Read,
            knows_mask: false,
            knows_key: false,
        },
        insider: InsiderSettings { nodes: vec![1], target: None, audit: false, picture: None },
        changes: vec![Change {
            at: 50,
            set: [("mask.std".to_owned(), 40.into())].into_iter().collect(),
        }],
    }
}

#[test]
fn a_scenario_built_by_literal_runs_and_learns() {
    let scenario = scenario();
    assert_eq!(Scenario::from_json(&scenario.to_json()).as_ref(), Ok(&scenario));
    let mut curve = rebuilt!(monte_carlo::run_audited(&scenario, 0).unwrap() => RunCurve {
        msd, eavesdropper_msd, similarity, diverged, traffic, audit, insider,
    });
    curve.traffic = rebuilt!(curve.traffic => Traffic {
        node_iterations, messages, side_channel, shared_data, wrap_arounds, transmitted, energy,
        signal_energy, hint_symbols, hint_bits, misread_symbols,
    });
    let mut aggregate = Aggregate::default();
    aggregate.add(&curve);
    let summary = rebuilt!(aggregate.summary() => Summary {
        runs, diverged, diverged_runs, diverged_at, steady_state_msd_db, eavesdropper, insider,
        traffic, wrap_arounds,
    });
    assert!(summary.steady_state_msd_db < Some(-20.0));
    let eve =
        rebuilt!(summary.eavesdropper => EavesdropperSummary { steady_state_msd_db, similarity });
    assert!(eve.steady_state_msd_db > Some(10.0));
    let rates = rebuilt!(summary.traffic => TrafficRates {
        messages, side_channel, shared_data, transmit_power, signal_power, hint_bits, misread_share,
    });
    assert_eq!(rates.messages, 8.0);
    let blind: f64 = summary.insider.unwrap().blind_recovery;
    assert!(blind > 0.4);

    let keys = aggregate.key_audit().unwrap();
    let error = rebuilt!(curve.audit.unwrap().latest => KeyError { actual, bound });
    let assumptions = rebuilt!(keys.assumptions() => Assumptions { estimate_correlation, gradient_correlation, mean_key_error });
    assert!(error.actual <= error.bound && assumptions.mean_key_error.is_some());
}

#[test]
fn a_timeline_can_be_looked_into_and_changed() {
    let mut timeline = Timeline::new(scenario()).unwrap();
    timeline.compare_with(&[Variant::Reference]).unwrap();
    assert!(timeline.advance());
    assert_eq!(timeline.tracks()[1].variant(), Variant::Reference);
    let simulation = timeline.main().simulation();
    let reading = rebuilt!(simulation.reading() => Reading { msd, baseline, eavesdropper });
    let eve = rebuilt!(reading.eavesdropper.unwrap() => EavesdropperReading { msd, similarity });
    let point = rebuilt!(timeline.main().history().at(1).unwrap() => Point {
        iteration, msd, baseline, eavesdropper, key_error, recovery, audit,
    });
    assert_eq!(point.eavesdropper.unwrap()[1], eve.similarity);
    let trace = rebuilt!(simulation.link_trace().unwrap() => LinkTrace {
        sender, receiver, before, gradient, adapted, key, keyed, mask, sent, received, unmasked,
        rebuilt_key, recovered, combined, intercepted,
    });
    let link = rebuilt!(&simulation.graph().incoming(trace.receiver)[0] => Link { sender, receiver, weight });
    assert_eq!(link.sender, trace.sender);
    assert_ne!(
        *simulation.samples(),
        Samples { regressors: Matrix::zeros(5, 4), targets: vec![0.0; 5] }
    );
    let access = simulation.insider().unwrap().neighbours[0].access;
    assert_eq!(position!(access, Access: Member, HeardBy(_), Unheard), 0);
    let quiet = timeline.settings().with("mask.enabled", false).unwrap();
    assert_eq!(timeline.change_to(quiet), Ok(Effect::Live));
}

#[test]
fn the_analysis_answers() {
    let theory = rebuilt!(analysis::theory(&scenario()).unwrap() => Theory {
        steady_state_msd_db, dlms_step_size, mean_step_limit, mean_square_step_limit, spectral_radius,
    });
    assert_eq!(theory.mean_step_limit, 2.0);
    let budget = rebuilt!(analysis::budget(&scenario(), 9).unwrap() => Budget { sensitivity, per_message, over_run, delta });
    assert!(budget.over_run > budget.per_message);
    assert_eq!(analysis::record_budget(&scenario(), 9), Err(NoRecordBudget::NoClip));
    let proved = AuditTally { trials: 100, right: 70 }.epsilon_lower_bound(1e-5);
    assert!(proved < RecordGuarantee { ratio: 1.0, delta: 1e-5 }.epsilon());
}

#[test]
fn a_rule_need_not_be_unwind_safe() {
    struct Scored(Box<dyn Fn(f64) -> f64 + Send + Sync>);
    impl Rule for Scored {
        fn iterate(&mut self, round: &mut Round<'_>) {
            round.gradient_with(|measurement| self.0(measurement.error));
        }
    }
    let reading = Simulation::with_rule(&scenario(), Scored(Box::new(|_| 0.0)), 0).unwrap().step();
    assert!((reading.msd - reading.baseline).abs() < 1e-9);
}

#[test]
fn every_enum_has_the_same_variants() {
    assert_variants!(Algorithm: DoublePrivate, Sealed, Dlms, Pgcdlms, NoCooperation, PrDlms, RobustPrDlms, PpDlms, Homomorphic);
    assert_variants!(KeyRule: Oracle, V1, V1Local, V2);
    assert_variants!(Strategy: Read, Average, RebuildKey, OwnLms);
    assert_variants!(Route: SharedData, Hint, Differences);
    assert_variants!(Distribution: Gaussian, Laplace, Osgt);
    assert_variants!(Generator: ChaCha, Lfsr);
    assert_variants!(Topology: Default, RandomGeometric, Ring, Grid, Star, Complete);
    assert_variants!(Weights: Uniform, Metropolis);
    assert_variants!(Likeness: Static, Trace, Part, Much, Secret);
    assert_variants!(NoBudget: NoMask, NoClip, NoFormula, Sealed);
    assert_variants!(NoRecordBudget: RecordedSeries, NoClip, SharedData, Version1Key, NoNoise);
    assert_variants!(Effect: Live, Restart, Cosmetic);
    assert_variants!(Group: Algorithm, Key, Mask, Eavesdropper, Insider, Records, Network, Signal, Run);
    assert_variants!(Stream from 1:
        Secret, Support, Data, Impulses, Link, SideChannel, Mask, Pad, OwnNoise, EavesdropperLink,
        EavesdropperSideChannel, Topology, Layout, RecordNoise, PairNoise, AuditCoin,
    );
    assert_eq!(
        position!(Variant::Key(KeyRule::V1), Variant: Main, Reference, Key(_), Algorithm(_)),
        2
    );
    let control = PARAMETERS[0].control;
    assert_eq!(
        position!(control, Control: Switch, Menu(_), Number { allowed, usual }, Whole { allowed }, Structured),
        1
    );
    let error = Scenario::from_json(r#"{"sead": 1}"#).unwrap_err();
    let kind = position!(error, ScenarioError:
        Syntax(_), UnknownKey { key, nearest }, Invalid { path, problem }, DamagedLink(_), TooLargeForLink,
    );
    assert_eq!(kind, 1);
}
