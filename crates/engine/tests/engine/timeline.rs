use proptest::prelude::*;
use serde_json::{Value, json};
use twinveil_engine::algorithms::{Algorithm, KeyRule};
use twinveil_engine::scenario::Effect;
use twinveil_engine::timeline::{Point, Timeline, Track};
use twinveil_engine::{Scenario, Simulation, Variant, decibels};

use crate::scenarios::setting;
use crate::support::{scenario, seeded, with};

const OVERLAYS: [Variant; 3] =
    [Variant::Reference, Variant::Key(KeyRule::V1), Variant::Algorithm(Algorithm::Sealed)];

/// Eve averages, so that she too has something to remember.
fn patient() -> Timeline {
    Timeline::new(
        scenario! {"eavesdropper.strategy": "average", "signal": {"length": 6, "change_at": 70}},
    )
    .unwrap()
}

fn settle(timeline: &mut Timeline) {
    while timeline.catch_up() {}
}

fn play(timeline: &mut Timeline, iterations: u64) {
    settle(timeline);
    for _ in 0..iterations {
        timeline.advance();
    }
}

fn change(timeline: &mut Timeline, values: Value) -> Effect {
    timeline.change_to(with(timeline.settings(), values)).unwrap()
}

fn points(track: &Track) -> Vec<Point> {
    track.history().points(0..=u64::MAX).copied().collect()
}

/// Each track's curve and state must be those of a run of the timeline's link from the start.
fn assert_replays(timeline: &mut Timeline) {
    settle(timeline);
    let shared = Scenario::from_link(&timeline.scenario().to_link().unwrap()).unwrap();
    for track in timeline.tracks() {
        let (mut fresh, live) =
            (Simulation::of_variant(&shared, track.variant(), 0).unwrap(), track.simulation());
        assert!(live.iteration() == timeline.cursor() || track.diverged());
        for point in points(track) {
            while fresh.iteration() < point.iteration {
                assert!(!fresh.reading().diverged(), "the curve goes on after divergence");
                fresh.step();
            }
            assert_eq!(point.msd, decibels(fresh.reading().msd));
            let eve = fresh.reading().eavesdropper.map(|eve| [decibels(eve.msd), eve.similarity]);
            assert_eq!(point.eavesdropper, eve);
            if point.iteration == live.iteration() {
                assert_eq!(live.reading(), fresh.reading());
                // As text, in which a diverged run's NaN equals itself.
                let state =
                    |run: &Simulation| format!("{:?}", (run.estimates().flat(), run.traffic()));
                assert_eq!(state(live), state(&fresh));
            }
        }
    }
}

#[test]
fn seeking_back_and_playing_on_gives_the_same_bits() {
    let mut timeline = patient();
    play(&mut timeline, 100);
    change(&mut timeline, json!({"algorithm.step_size": 0.2}));
    play(&mut timeline, 100);
    let seen = |timeline: &Timeline| {
        let main = timeline.main();
        (points(main), main.simulation().estimates().clone(), timeline.wire().clone())
    };
    let first = seen(&timeline);
    for target in [0, 69, 100, 101, 199] {
        timeline.seek(target);
        assert_eq!(timeline.settings().algorithm.step_size, if target < 100 { 0.5 } else { 0.2 });
        play(&mut timeline, 200 - target);
        assert!(seen(&timeline) == first, "from {target}");
    }
}

#[test]
fn a_change_after_seeking_back_replaces_the_future_and_undoing_it_restores_the_run() {
    let mut timeline = patient();
    play(&mut timeline, 150);
    let untouched = points(timeline.main());
    timeline.seek(90);
    assert_eq!(change(&mut timeline, json!({"mask.shared": false})), Effect::Live);
    assert_eq!(timeline.end(), 90);
    play(&mut timeline, 60);
    let branch = points(timeline.main());
    assert_eq!(branch[..=90], untouched[..=90]);
    assert_ne!(branch[91], untouched[91]);

    timeline.undo_from(90);
    assert!(timeline.scenario().changes.is_empty());
    play(&mut timeline, 60);
    assert_eq!(points(timeline.main()), untouched);
}

#[test]
fn an_overlay_added_late_catches_up_through_the_same_changes() {
    let mut timeline = patient();
    play(&mut timeline, 40);
    change(&mut timeline, json!({"algorithm.step_size": 0.1, "network.cut": [[0, 6]]}));
    play(&mut timeline, 40);
    timeline.compare_with(&[Variant::Key(KeyRule::V2)]).unwrap();
    settle(&mut timeline);
    let [main, overlay] = [0, 1].map(|index| timeline.tracks()[index].simulation().estimates());
    assert_eq!(main, overlay);
}

#[test]
fn a_refused_change_changes_nothing_and_a_new_seed_restarts() {
    let mut timeline = patient();
    play(&mut timeline, 20);
    let before = timeline.scenario().clone();
    assert!(timeline.change_to(with(&before, json!({"algorithm.step_size": -1}))).is_err());
    assert_eq!((timeline.scenario(), timeline.settings()), (&before, &before));
    assert_eq!(change(&mut timeline, json!({"stop_at": 50})), Effect::Cosmetic);
    assert_eq!(timeline.cursor(), 20);
    assert_eq!(change(&mut timeline, json!({"seed": 2})), Effect::Restart);
    assert_eq!(timeline.end(), 0);
}

#[test]
fn a_diverged_run_stops_and_can_be_rewound() {
    let mut timeline = patient();
    play(&mut timeline, 30);
    change(&mut timeline, json!({"algorithm.step_size": 100}));
    timeline.seek(1000);
    settle(&mut timeline);
    assert!(timeline.main().diverged() && !timeline.advance());
    assert!((31..60).contains(&timeline.cursor()));
    timeline.undo_from(30);
    play(&mut timeline, 100);
    assert_eq!((timeline.cursor(), timeline.main().diverged()), (130, false));
}

#[derive(Clone, Debug)]
enum Action {
    Play(u64),
    Seek(u64),
    Set((&'static str, Value)),
    Undo(u64),
    Compare(usize),
    /// A frame ends before the tracks have caught up.
    CatchUp(u64),
}

fn action() -> impl Strategy<Value = Action> {
    prop_oneof![
        3 => (1..60u64).prop_map(Action::Play),
        2 => (0..150u64).prop_map(Action::Seek),
        5 => setting(|known| known.effect == Effect::Live).prop_map(Action::Set),
        1 => (0..100u64).prop_map(Action::Undo),
        1 => (0..=OVERLAYS.len()).prop_map(Action::Compare),
        1 => (0..40u64).prop_map(Action::CatchUp),
    ]
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn after_any_actions_the_link_replays_every_curve(actions in proptest::collection::vec(action(), 1..25)) {
        let mut timeline = patient();
        for action in actions {
            match action {
                Action::Play(iterations) => play(&mut timeline, iterations),
                Action::Seek(iteration) => timeline.seek(iteration),
                Action::Set((path, value)) => {
                    timeline.change_to(with(timeline.settings(), json!({path: value}))).ok();
                }
                Action::Undo(iteration) => timeline.undo_from(iteration),
                Action::Compare(count) => timeline.compare_with(&OVERLAYS[..count]).unwrap(),
                Action::CatchUp(steps) => (0..steps).for_each(|_| _ = timeline.catch_up()),
            }
        }
        assert_replays(&mut timeline);
    }
}

/// The most memory that a run of this length holds.
fn peak_bytes(scenario: &Scenario, iterations: u64) -> u64 {
    let run = || play(&mut Timeline::new(scenario.clone()).unwrap(), iterations);
    allocation_counter::measure(run).bytes_max
}

#[test]
fn memory_stops_growing_however_long_the_run() {
    let small = scenario! {"network.nodes": 2, "signal.length": 4, "algorithm.kind": "dlms", "algorithm.step_size": 0.01};
    assert!(peak_bytes(&small, 400_000) <= peak_bytes(&small, 10_000) * 101 / 100);
}

#[test]
fn many_taps_do_not_swell_the_checkpoints() {
    let tapped = scenario! {
        "network.nodes": 2, "signal.length": 200, "eavesdropper.taps": vec![[0, 1]; 200],
        "link_noise_var": 0, "algorithm": {"kind": "dlms", "step_size": 0.001, "share_data": false},
    };
    assert!(peak_bytes(&tapped, 1500) < 8_000_000);
}

#[test]
fn a_long_run_can_still_be_rewound_to_any_iteration() {
    let mut timeline = Timeline::new(scenario! {"network.nodes": 3, "signal.length": 4}).unwrap();
    play(&mut timeline, 20_000);
    let kept = points(timeline.main());
    assert!(kept.len() <= 8192 && kept[0].iteration == 0);
    timeline.seek(4321);
    settle(&mut timeline);
    let fresh = crate::support::after(timeline.scenario(), 4321);
    assert_eq!(timeline.main().simulation().estimates(), fresh.estimates());
}
