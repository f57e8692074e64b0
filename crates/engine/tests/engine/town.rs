//! The town: places, regressors, maps, and what cannot go with them.

use serde_json::json;
use twinveil_engine::algorithms::{Algorithm, Round, Rule};
use twinveil_engine::analysis::normal::upper_tail;
use twinveil_engine::math::vector;
use twinveil_engine::scenario::Effect;
use twinveil_engine::signal::town::Raster;
use twinveil_engine::timeline::Timeline;
use twinveil_engine::{Choice, Experiment, Overlay, Simulation};

use crate::support::{
    assert_all_near, assert_distributed, assert_near, changed_at, edited, experiment, go_to,
};

pub fn town() -> Experiment {
    experiment! {
        "signal.map.side": 4, "mask.enabled": false, "link_noise_var": 0, "runs": 4,
        "algorithm": {"kind": "dlms", "step_size": 0.05, "share_data": false},
    }
}

/// The model's formula as it is written, with a norm of 1.
pub fn regressor_by_the_book(side: usize, place: [f64; 2]) -> Vec<f64> {
    let [across, down] = place.map(|x| {
        let bump = |j: usize| (-2.0 * (x * side as f64 - j as f64 - 0.5).powi(2)).exp();
        let norm = (0..side).map(|j| bump(j).powi(2)).sum::<f64>().sqrt();
        (0..side).map(|j| bump(j) / norm).collect::<Vec<_>>()
    });
    down.iter().flat_map(|y| across.iter().map(move |x| x * y)).collect()
}

#[test]
fn a_regressor_worked_by_hand() {
    // x = 1/4 is the centre of the first of two bumps, so they are as 1 to e⁻²: 0.990966 and
    // 0.134113 at norm 1. y = 1/2 lies between the two, so each is √½.
    let town = experiment! {"signal.map.side": 2}.town().unwrap();
    let by_hand = [0.700_719, 0.094_832, 0.700_719, 0.094_832];
    assert_all_near(&town.regressor([0.25, 0.5]), &by_hand, 1e-6);
    assert_near(town.value(&[1.0, 2.0, 3.0, 4.0], [0.25, 0.5]), 3.371_867, 1e-5);
}

#[test]
fn each_node_measures_the_map_at_its_place_on_maps_of_every_size() {
    for side in 2..=16 {
        let values =
            json!({"signal.map.side": side, "signal.regressor_var": 4, "signal.noise_var": 0});
        let mut simulation = Simulation::of(&edited(&town(), values), 0).unwrap();
        assert_eq!(simulation.places(), simulation.town().unwrap().homes());
        simulation.step();
        let samples = simulation.samples();
        for (node, &place) in simulation.places().iter().enumerate() {
            let mut wanted = regressor_by_the_book(side, place);
            vector::map(&mut wanted, |entry| 2.0 * side as f64 * entry);
            assert_all_near(samples.regressors.row(node), &wanted, 1e-8);
            assert_near(samples.targets[node], vector::dot(&wanted, simulation.secret()), 1e-7);
        }
    }
}

#[test]
fn places_are_normal_about_home_and_fold_back_at_the_edge() {
    let corner = json!({"network.nodes": 1, "network.positions": [[0.5, 0.0]]});
    let mut simulation = Simulation::of(&edited(&town(), corner), 0).unwrap();
    let mut walk = || (simulation.step(), simulation.places()[0]).1;
    let (across, down) = (0..4000).map(|_| walk().into()).unzip();
    assert_distributed(across, |x| upper_tail((0.5 - x) / 0.1));
    assert_distributed(down, |y| 1.0 - 2.0 * upper_tail(y / 0.1));
}

#[test]
fn positions_outside_the_square_are_scaled_into_it() {
    let wide = json!({"network.nodes": 2, "network.positions": [[10, 5], [50, 25]]});
    assert_eq!(edited(&town(), wide).town().unwrap().homes(), [[0.0, 0.25], [1.0, 0.75]]);
}

#[test]
fn a_raster_holds_the_maps_value_at_the_centre_of_each_cell() {
    let map: Vec<f64> = (0..25).map(|entry| f64::from(entry).sin()).collect();
    let mut values = vec![f64::NAN; 3];
    Raster::new(5, 7).draw(&map, &mut values);
    let centre = |cell: usize| [cell % 7, cell / 7].map(|index| (index as f64 + 0.5) / 7.0);
    let value = |cell| vector::dot(&regressor_by_the_book(5, centre(cell)), &map);
    assert_all_near(&values, &(0..49).map(value).collect::<Vec<_>>(), 1e-9);
}

#[test]
fn every_algorithm_that_cooperates_learns_more_of_the_town_than_nodes_alone() {
    let level = |kind: Algorithm| {
        let mut varied = edited(
            &town(),
            json!({"algorithm.step_size": 0.02, "algorithm.key": "oracle", "runs": 1}),
        );
        varied.scenario_mut().switch_algorithm(kind);
        varied.run_all().unwrap().summary().steady_state_msd_db.unwrap()
    };
    let alone = level(Algorithm::NoCooperation);
    for &kind in Algorithm::ALL.iter().filter(|kind| kind.profile().cooperates) {
        assert!(level(kind) < alone - 3.0, "{kind:?}: {} against {alone}", level(kind));
    }
}

#[test]
fn a_rule_of_your_own_runs_in_the_town() {
    #[derive(Clone)]
    struct Lms;
    impl Rule for Lms {
        fn iterate(&mut self, round: &mut Round<'_>) {
            round.gradient_with(|measurement| measurement.error);
        }
    }
    let (own, built_in) = (town().run_all_with(&Lms).unwrap(), town().run_all().unwrap());
    assert_all_near(&own.msd_db(), &built_in.msd_db(), 1e-6);
}

#[test]
fn an_iteration_in_a_town_allocates_nothing() {
    let mut simulation =
        Simulation::of(&edited(&town(), json!({"insider.nodes": [1]})), 0).unwrap();
    (0..3).for_each(|_| assert!(!simulation.step().diverged()));
    let memory = allocation_counter::measure(|| assert!(!simulation.step().diverged()));
    assert_eq!(memory.count_total, 0);
}

#[test]
fn moving_a_home_acts_at_once_and_is_replayed_by_a_link_and_a_rewind() {
    let mut timeline = Timeline::of(edited(&town(), json!({"insider.nodes": [1]}))).unwrap();
    timeline.set_overlays(&[Overlay::ALONE]).unwrap();
    go_to(&mut timeline, 200);
    let mut homes = town().town().unwrap().homes().to_vec();
    homes[0] = [0.9, 0.9];
    let moved = json!({"network.positions": homes, "signal.map.roam": 0.02});
    assert_eq!(timeline.change_experiment(edited(timeline.experiment(), moved)), Ok(Effect::Live));
    timeline.advance();
    assert_all_near(&timeline.main().simulation().places()[0], &[0.9, 0.9], 0.1);

    let state = |timeline: &mut Timeline, iteration| {
        go_to(timeline, iteration);
        let [main, alone] = [0, 1].map(|track| timeline.tracks()[track].simulation());
        (main.reading(), alone.reading(), alone.places().to_vec(), main.insider().unwrap().pin)
    };
    let mut linked =
        Timeline::of(Experiment::from_link(&timeline.script().to_link().unwrap()).unwrap())
            .unwrap();
    linked.set_overlays(&[Overlay::ALONE]).unwrap();
    let forwards = [0, 192, 208, 400].map(|iteration| state(&mut linked, iteration));
    let backwards = [400, 208, 192, 0].map(|iteration| state(&mut timeline, iteration));
    assert!(forwards.iter().eq(backwards.iter().rev()));
}

#[test]
fn off_the_map_positions_stay_a_matter_of_drawing() {
    let (plain, moved) =
        (Experiment::default(), json!({"network.positions": vec![[0.5, 0.5]; 16]}));
    let mut timeline = Timeline::of(plain.clone()).unwrap();
    timeline.advance();
    assert_eq!(timeline.change_experiment(edited(&plain, moved.clone())), Ok(Effect::Cosmetic));
    assert!(timeline.scenario().changes.is_empty());
    let refusal = changed_at(&plain, 5, moved).validate().unwrap_err();
    assert!(refusal.to_string().contains("except in a town"), "{refusal}");
    let too_few = changed_at(&town(), 5, json!({"network.positions": [[0, 0]]})).validate();
    assert!(too_few.unwrap_err().to_string().contains("has 1 items"));
}

#[test]
fn what_cannot_go_with_a_map_is_named_and_has_a_way_out() {
    let series = vec![[1, 5, 2, 7]; 16];
    let watched = edited(&town(), json!({"signal.map.side": 16, "insider.nodes": [1]}));
    for (mut broken, path) in [
        (edited(&town(), json!({"signal.measurements": series})), "signal.measurements"),
        (edited(&watched, json!({"insider.picture": "heart"})), "insider.picture"),
        (changed_at(&watched, 9, json!({"insider.picture": "heart"})), "insider.picture"),
        (edited(&town(), json!({"signal.picture": "heart"})), "signal.picture"),
        (edited(&town(), json!({"signal.length": 20})), "signal.length"),
        (edited(&town(), json!({"signal.nonzero": 17})), "signal.nonzero"),
    ] {
        let (conflict, error) = (broken.map_conflict().unwrap(), broken.validate().unwrap_err());
        assert_eq!((conflict.path(), conflict.to_string()), (path, error.to_string()));
        assert!(error.to_string().contains("map"), "{error}");
        conflict.resolve(&mut broken);
        assert_eq!((broken.validate(), broken.map().is_some()), (Ok(()), true), "{path}");
    }
}

#[test]
fn the_theory_refuses_a_map() {
    assert!(town().theory().unwrap_err().to_string().starts_with("signal.map is set"));
    assert_eq!(town().theory_obstacle(), town().theory().err());
    assert!(edited(&town(), json!({"signal.map.side": null})).theory().is_ok());
}
