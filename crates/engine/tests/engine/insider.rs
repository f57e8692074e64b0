//! The curious insider.

use serde_json::{Value, json};
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::insider::{Access, Route, blind_recovery};
use twinveil_engine::signal::picture::Picture;
use twinveil_engine::timeline::Timeline;
use twinveil_engine::{Choice, Scenario, monte_carlo};

use crate::support::{after, assert_all_near, assert_near, scenario, summary, with};

/// On the default network, node 1 hears all of node 0's neighbours.
pub fn watched() -> Scenario {
    scenario! {
        "algorithm": {"kind": "dlms", "step_size": 0.03, "share_data": false},
        "network.weights": "metropolis", "mask.enabled": false, "link_noise_var": 0,
        "insider": {"nodes": [1], "target": 0}, "iterations": 400, "runs": 4,
    }
}

fn attack(values: Value) -> (Option<Route>, f64) {
    let insider = summary(&with(&watched(), values)).insider.unwrap();
    (insider.route, insider.recovery.unwrap())
}

#[test]
fn each_route_reads_the_record_where_it_is_open() {
    let keyed = |key: &str| json!({"algorithm.kind": "double-private", "algorithm.key": key, "mask.enabled": true});
    for (values, route) in [
        (json!({"algorithm.share_data": true}), Route::SharedData),
        (keyed("v1"), Route::SharedData),
        (keyed("v2"), Route::Hint),
        (keyed("oracle"), Route::Differences),
        (json!({"algorithm.key": "v1"}), Route::Differences),
        (
            json!({"algorithm.kind": "sealed", "algorithm.share_data": true, "mask.enabled": true}),
            Route::Differences,
        ),
        (
            json!({"algorithm.kind": "double-private", "algorithm.side_channel.levels": 2}),
            Route::Differences,
        ),
        (
            json!({"algorithm.kind": "homomorphic", "algorithm.own_noise_std": 0}),
            Route::Differences,
        ),
        (
            json!({"algorithm.kind": "pp-dlms", "algorithm.own_noise_std": 0, "algorithm.consensus.rounds": 1}),
            Route::Differences,
        ),
    ] {
        let (taken, recovery) = attack(values.clone());
        assert!(taken == Some(route) && recovery > 0.999, "{values}: {taken:?}, {recovery}");
    }
}

#[test]
fn with_a_full_view_her_guess_is_the_targets_step() {
    let simulation = after(&with(&watched(), json!({"eavesdropper.taps": [[0, 1]]})), 7);
    let step: Vec<f64> =
        simulation.link_trace().unwrap().gradient.iter().map(|p| 0.03 * p).collect();
    assert_all_near(simulation.insider().unwrap().guess, &step, 1e-12);
}

#[test]
fn a_coalition_fills_the_gaps_in_one_members_view() {
    let alone = json!({"insider.nodes": [5], "insider.target": 13});
    let simulation = after(&with(&watched(), alone.clone()), 1);
    let neighbours = simulation.insider().unwrap().neighbours;
    let access = |node| neighbours.iter().find(|known| known.node == node).unwrap().access;
    assert_eq!([5, 3, 2].map(access), [Access::Member, Access::HeardBy(5), Access::Unheard]);
    assert!(attack(alone).1 < 0.85);
    assert!(attack(json!({"insider.nodes": [10, 5, 2], "insider.target": 13})).1 > 0.999);
}

#[test]
fn while_she_hears_nothing_she_scores_nothing() {
    assert_eq!(attack(json!({"algorithm.kind": "no-cooperation"})), (None, 0.0));
    for (path, value) in [
        ("network.cut", json!([[0, 1]])),
        ("network.dropped", json!([0])),
        ("network.dropped", json!([1])),
    ] {
        assert_eq!(attack(json!({path: value, "algorithm.share_data": true})).1, 0.0);
    }
}

#[test]
fn a_mask_that_she_cannot_subtract_leaves_her_guessing_blind() {
    let values = json!({"mask.enabled": true, "mask.shared": false, "mask.std": 0.01, "algorithm.step_size": 1e-5, "runs": 20});
    assert_near(attack(values).1, blind_recovery(20), 0.01);
    assert_all_near(&[1, 3, 20].map(blind_recovery), &[1.0, 0.5, 0.1807], 1e-4);
}

#[test]
fn her_presence_changes_no_curve() {
    for &kind in Algorithm::ALL {
        for link_noise in [0.0, 1e-4] {
            let values = json!({"algorithm.kind": kind.id(), "link_noise_var": link_noise, "iterations": 20,
                "records.clip": 1, "records.noise": 0.5, "records.pair_noise": 1});
            let present = with(&watched(), values);
            let absent = Scenario { insider: Default::default(), ..present.clone() };
            let [present, absent] = [present, absent].map(|s| monte_carlo::run(&s, 0).unwrap());
            assert_eq!(
                (present.msd, present.eavesdropper_msd),
                (absent.msd, absent.eavesdropper_msd)
            );
        }
    }
}

#[test]
fn a_planted_picture_is_a_real_record() {
    let planted = scenario! {
        "algorithm": {"kind": "dlms", "step_size": 0.001, "share_data": false}, "link_noise_var": 0,
        "signal.noise_var": 0, "insider": {"nodes": [1], "picture": "heart"},
        "changes": [
            {"at": 4, "set": {"insider.picture": "star"}},
            {"at": 6, "set": {"insider.picture": "heart"}},
            {"at": 20, "set": {"insider.picture": null}},
        ],
    };
    let (simulation, heart) = (after(&planted, 9), Picture::parse("heart").unwrap().values());
    let view = simulation.insider().unwrap();
    assert_eq!((view.target, view.record), (0, &heart[..]));
    assert_near(view.cosine.abs(), 1.0, 1e-6);
    let measured: f64 = heart.iter().zip(simulation.secret()).map(|(u, w)| u * w).sum();
    assert_near(simulation.samples().targets[0], measured, 1e-9);
    assert_eq!([0, 4, 6, 9, 21].map(|end| planted.planted_iterations(end)), [0, 4, 2, 7, 0]);
}

#[test]
fn rewinding_restores_her_guess_and_her_tally() {
    let audited =
        with(&watched(), json!({"records.clip": 1, "records.noise": 1, "insider.audit": true}));
    let mut timeline = Timeline::new(audited).unwrap();
    let edits = [
        (150, json!({"records.pair_noise": 2})),
        (100, json!({"eavesdropper.strategy": "average"})),
        (150, json!({"insider.target": 6})),
    ];
    for (iterations, values) in edits {
        (0..iterations).for_each(|_| assert!(timeline.advance()));
        timeline.change_to(with(timeline.settings(), values)).unwrap();
    }
    (0..200).for_each(|_| assert!(timeline.advance()));
    for (iteration, trials) in [(590, 190), (300, 150), (140, 140), (0, 0), (401, 1)] {
        timeline.seek(iteration);
        while timeline.catch_up() {}
        let (rewound, replayed) =
            (timeline.main().simulation(), after(timeline.scenario(), iteration));
        assert_eq!(format!("{:?}", rewound.insider()), format!("{:?}", replayed.insider()));
        assert_eq!(timeline.main().history().at(iteration).unwrap().audit.unwrap().trials, trials);
    }
}

#[test]
fn settings_that_make_no_sense_are_refused_with_their_cause_and_can_be_mended() {
    let change = |set: Value| twinveil_engine::scenario::Change {
        at: 5,
        set: set.as_object().unwrap().clone(),
    };
    for (values, cause) in [
        (json!({"insider.nodes": [1, 16]}), "insider.nodes names node 16"),
        (json!({"insider.target": 99}), "insider.target names node 99"),
        (json!({"insider.target": 1}), "itself in insider.nodes"),
        (json!({"insider.target": 3}), "no member of insider.nodes hears"),
        (json!({"insider.nodes": []}), "needs a coalition"),
        (json!({"insider.nodes": (0..16).collect::<Vec<_>>()}), "no possible target"),
        (json!({"insider.audit": true}), "needs records.clip"),
        (
            json!({"insider.audit": true, "records.clip": 1, "algorithm.share_data": true}),
            "no raw data",
        ),
        (json!({"insider.picture": "star"}), "signal.length of 256"),
    ] {
        let later = Scenario { changes: vec![change(values.clone())], ..watched() };
        for mut scenario in [with(&watched(), values), later] {
            let message = scenario.validate().unwrap_err().to_string();
            assert!(message.contains(cause), "{message}");
            assert!(scenario.mend_insider());
            assert_eq!(scenario.validate(), Ok(()));
            assert!(!scenario.mend_insider());
        }
    }
}

#[test]
fn she_follows_her_nodes_when_one_is_deleted() {
    let mut scenario = scenario! {"network": {"topology": "ring", "nodes": 6}, "insider": {"nodes": [2, 4], "target": 5}};
    assert_eq!(scenario.possible_targets(), [1, 3, 5]);
    scenario.network.nodes = 5;
    scenario.insider.renumber(|node| (node != 2).then(|| node - usize::from(node > 2)));
    assert_eq!((&scenario.insider.nodes[..], scenario.insider.target), (&[3][..], Some(4)));
}
