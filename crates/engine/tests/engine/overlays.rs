//! The two curves against which a price is stated: no privacy, and going alone.

use std::panic::{RefUnwindSafe, UnwindSafe};

use serde_json::json;
use twinveil_engine::timeline::{Timeline, Track};
use twinveil_engine::{Experiment, Overlay, Simulation, Variant};

use crate::insider::watched;
use crate::support::{assert_near, edited, go_to};
use crate::town::town;

fn private() -> Experiment {
    edited(
        &watched().into(),
        json!({"records.clip": 1, "records.noise": 1.2, "algorithm.step_size": 0.01}),
    )
}

fn level(experiment: &Experiment) -> f64 {
    experiment.run_all().unwrap().summary().steady_state_msd_db.unwrap_or(f64::INFINITY)
}

fn step(experiment: &Experiment) -> f64 {
    experiment.scenario().algorithm.step_size
}

#[test]
fn the_reference_has_no_clip_and_so_learns_where_the_protected_run_cannot() {
    let picture = edited(&private(), json!({"signal.length": 256, "iterations": 1000, "runs": 1}));
    let reference = Overlay::REFERENCE.of(&picture);
    assert_eq!((reference.scenario().records, step(&reference)), (Default::default(), 1.0 / 256.0));
    assert!(level(&reference) < level(&picture) - 20.0);
    // A smaller step stays, and so does any step where no clip is dropped.
    assert_eq!(step(&Overlay::REFERENCE.of(&private())), 0.01);
    assert_eq!(
        step(&Overlay::REFERENCE.of(&edited(&picture, json!({"records.clip": null})))),
        0.01
    );
}

#[test]
fn going_alone_sends_nothing_adds_no_noise_and_wins_on_white_data() {
    let long = edited(&private(), json!({"iterations": 8000, "runs": 2}));
    let alone = Overlay::ALONE.of(&long);
    assert_eq!(alone.scenario().records, Default::default());
    assert_eq!(alone.run(0).unwrap().traffic.messages, 0.0);
    assert_near(level(&alone), -33.0, 1.0);
    assert!(level(&long) > level(&alone) + 6.0);
}

#[test]
fn no_other_step_serves_a_node_alone_much_better() {
    for values in [
        json!({}),
        json!({"signal.map.roam": 0.25}),
        json!({"signal.map.roam": 0.5, "iterations": 4000}),
        json!({"signal.map.side": 2, "signal.noise_var": 1}),
        json!({"signal.map.side": 8, "signal.regressor_var": 9}),
        json!({"signal.map.side": null}),
        json!({"signal.map.side": null, "iterations": 60}),
        json!({"signal.map.side": null, "signal.change_at": 500, "signal.nonzero": 2}),
        json!({"signal.map.side": null, "signal.impulses.probability": 0.1}),
    ] {
        let alone = Overlay::ALONE.of(&edited(&town(), values.clone()));
        let at = |factor: f64| {
            level(&edited(&alone, json!({"algorithm.step_size": factor * step(&alone)})))
        };
        let best = [0.25, 0.5, 0.7, 1.4, 1.8, 3.0].map(at).into_iter().fold(f64::MAX, f64::min);
        assert!(at(1.0) < best + 0.5, "{values}: {} against {best}", at(1.0));
    }
}

#[test]
fn a_timeline_keeps_going_alone_as_its_link_would_replay_it() {
    let mut timeline = Timeline::of(private()).unwrap();
    timeline.set_overlays(&[Overlay::ALONE, Variant::Reference.into()]).unwrap();
    go_to(&mut timeline, 50);
    timeline.change_experiment(edited(&private(), json!({"iterations": 9000}))).unwrap();
    go_to(&mut timeline, 80);
    let mut replay = Simulation::of_overlay(timeline.script(), Overlay::ALONE, 0).unwrap();
    let replayed = (0..80).map(|_| replay.step()).last();
    assert_eq!(timeline.track(Overlay::ALONE).map(|track| track.simulation().reading()), replayed);
    timeline.restart_experiment(town()).unwrap();
    assert!(timeline.tracks().iter().map(Track::overlay).eq([
        Overlay::MAIN,
        Overlay::ALONE,
        Overlay::REFERENCE
    ]));
}

#[test]
fn each_overlay_is_found_by_its_own_id() {
    assert!(Overlay::all().all(|overlay| Overlay::from_id(overlay.id()) == Some(overlay)));
    assert_eq!(Overlay::from_id("nothing"), None);
}

// Programs that were written for the first release may rely on each of these.
const _: () = {
    const fn has_the_auto_traits<T: Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    has_the_auto_traits::<(Simulation, Timeline, Track)>();
};
