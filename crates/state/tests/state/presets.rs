//! Each preset does what its name and its note say.

use serde_json::Value;
use twinveil_engine::analysis::record_budget;
use twinveil_engine::{Overlay, Scenario, monte_carlo};
use twinveil_state::State;
use twinveil_state::outcome::Levels;
use twinveil_state::presets::{self, Preset, presets};

use crate::{level, play};

fn find(name: &str) -> (usize, &'static Preset) {
    presets().iter().enumerate().find(|(_, preset)| preset.name.starts_with(name)).expect(name)
}

fn played(name: &str) -> State {
    let mut state = State::default();
    presets::open(&mut state, find(name).0);
    let iterations = state.settings().iterations;
    play(&mut state, iterations);
    state
}

fn levels(state: &State) -> Levels {
    Levels::of(&state.run.timeline, state.run.timeline.main())
}

/// Her recent miss, as a share of what she would miss by without listening.
fn share_of_blind_miss(state: &State) -> f64 {
    let pin = state.run.timeline.main().simulation().insider().and_then(|insider| insider.pin);
    pin.map(|pin| pin.recent_miss / pin.recent_blind_miss).expect("she has a pin")
}

fn epsilon_of_target(scenario: &Scenario) -> f64 {
    let budget = record_budget(scenario, u64::MAX).expect("it has an ε");
    scenario.insider_target().and_then(|node| budget.of_node(node)).expect("a target").epsilon()
}

#[test]
fn every_listed_preset_opens_under_a_question() {
    let list = include_str!("../../../../www/presets.json");
    let groups: Vec<Value> = serde_json::from_str(list).unwrap();
    let sizes = groups.iter().map(|group| group["presets"].as_array().unwrap().len());
    assert_eq!(presets().len(), sizes.sum::<usize>());
    assert!(presets().iter().all(|it| it.question.contains('?') && it.note.ends_with('.')));
}

#[test]
fn each_plain_preset_does_what_its_name_says() {
    // The start of each name, the network's MSD (none if it diverges) and Eve's similarity.
    let expected = [
        ("Default", Some(-26.0..-22.0), 0.1..0.35),
        ("No privacy", Some(-26.0..-22.0), 0.99..1.01),
        ("Classic noise", Some(8.0..14.0), 0.3..0.8),
        ("One secret leaks", Some(-26.0..-22.0), 0.95..1.0),
        ("A patient Eve", Some(-26.0..-22.0), 0.95..1.0),
        ("Eve skips", Some(-26.0..-22.0), 0.99..1.01),
        ("Picture: Eve sees static", Some(-15.0..-11.0), 0.0..0.1),
        ("Picture: it surfaces", Some(-20.0..-14.0), 0.6..1.0),
        ("Sealed: even", Some(-24.0..-18.0), -0.15..0.15),
        ("Neighbour: she reads", Some(-26.0..-22.0), 0.1..0.35),
        ("Neighbour: a picture", Some(-30.0..-5.0), -0.1..0.1),
        ("Private records: ε = 8", Some(-19.0..-16.0), -0.1..0.1),
        ("Private records: pair noise", Some(-19.0..-16.0), -0.1..0.1),
        ("Private records: an audit", Some(-15.0..-5.0), -0.1..0.1),
        ("Sealed and private", Some(-19.0..-14.0), -0.15..0.15),
        ("Paper's numbers: the oracle", Some(-21.0..-18.0), 0.0..0.6),
        ("Paper's numbers: Version 1", None, 0.0..0.0),
        ("Paper's numbers: Version 2", Some(30.0..120.0), -1.0..1.0),
        ("Paper's numbers: one bit", Some(-21.0..-19.0), 0.0..0.6),
        ("The gain as printed", Some(30.0..50.0), -0.3..0.3),
        ("Outliers", Some(-35.0..-25.0), 0.99..1.01),
        ("200 nodes", Some(-30.0..-20.0), 0.1..0.35),
    ];
    let is_plain = |it: &&Preset| !it.name.starts_with("Town") && !it.name.starts_with("Drawing");
    assert_eq!(expected.len(), presets().iter().filter(is_plain).count());
    for (name, msd, similarity) in expected {
        let scenario = Scenario { runs: 1, ..find(name).1.experiment.scenario().clone() };
        let found = monte_carlo::run_all(&scenario).unwrap().summary();
        let Some(msd) = msd else {
            assert!(found.diverged, "{name}: {found:?}");
            continue;
        };
        assert!(msd.contains(&found.steady_state_msd_db.unwrap()), "{name}: {found:?}");
        assert!(similarity.contains(&found.eavesdropper.similarity.unwrap()), "{name}: {found:?}");
    }
}

#[test]
fn the_note_on_pair_noise_gives_the_epsilon_against_each_coalition() {
    let preset = find("Private records: pair noise").1;
    for (curious, stated) in [(&[1][..], "4.4"), (&[6], "7.8"), (&[1, 6, 11, 14], "18.3")] {
        let mut scenario = preset.experiment.scenario().clone();
        scenario.insider.nodes = curious.to_vec();
        assert_eq!(format!("{:.1}", epsilon_of_target(&scenario)), stated);
        assert!(preset.note.contains(stated) && !preset.name.contains("halves"));
    }
}

#[test]
fn on_white_data_going_alone_beats_private_cooperation_as_the_note_says() {
    let state = played("Private records: ε = 8");
    assert!(level(&state, Overlay::ALONE) < level(&state, Overlay::MAIN) - 5.0);
    assert!(find("Private records: ε = 8").1.note.contains("goes alone does better"));
}

#[test]
fn alone_each_walker_learns_its_home_and_little_of_the_town() {
    let state = played("Town: alone");
    assert!(levels(&state).baseline - levels(&state).msd < 5.0);
    let simulation = state.run.timeline.main().simulation();
    let town = simulation.town().unwrap();
    for (node, &home) in town.homes().iter().enumerate() {
        let error = town.value(simulation.estimates().row(node), home)
            - town.value(simulation.secret(), home);
        assert!(error.abs() < 0.3, "node {node} is off by {error} at home");
    }
}

#[test]
fn together_they_learn_the_whole_map() {
    let state = played("Town: together");
    assert!(level(&state, Overlay::MAIN) < -20.0 && level(&state, Overlay::ALONE) > 3.0);
}

#[test]
fn a_neighbour_finds_the_walker_while_eve_sees_static() {
    let state = played("Town: a neighbour");
    let Levels { msd, eavesdropper, .. } = levels(&state);
    assert!(msd < -17.0 && eavesdropper.unwrap()[1] < 0.35);
    assert!(share_of_blind_miss(&state) < 0.2);
}

#[test]
fn at_epsilon_4_she_is_blind_and_the_map_is_far_better_than_going_alone() {
    for name in ["Town: private at ε = 4", "Town: both listeners fail"] {
        let state = played(name);
        assert!((3.99..=4.0).contains(&epsilon_of_target(state.settings())), "{name}");
        assert!(share_of_blind_miss(&state) > 0.9, "{name}");
        assert!(level(&state, Overlay::MAIN) < level(&state, Overlay::ALONE) - 15.0, "{name}");
    }
}

#[test]
fn the_private_towns_have_a_good_map_after_ten_seconds_at_their_speed() {
    for name in ["Town: private at ε = 4", "Town: both listeners fail"] {
        let mut state = State::default();
        presets::open(&mut state, find(name).0);
        let iterations = 10 * u64::from(state.run.speed);
        play(&mut state, iterations);
        assert!(levels(&state).msd < levels(&state).baseline - 18.0, "{name}");
    }
}

#[test]
fn behind_the_seal_even_a_patient_eve_is_further_from_the_map_than_a_blank_guess() {
    let Levels { baseline, eavesdropper, .. } = levels(&played("Town: both listeners fail"));
    let [msd, similarity] = eavesdropper.unwrap();
    // One run's similarity scatters by 1/√L = 0.25 even with no leak.
    assert!(msd > baseline - 1.0 && similarity.abs() < 0.5, "{msd} dB, {similarity}");
}

#[test]
fn the_walkers_piece_together_a_picture_that_none_could_learn_alone() {
    let state = played("Town: walkers piece");
    assert!(state.settings().signal.picture.is_some());
    let blank = levels(&state).baseline;
    assert!(
        level(&state, Overlay::MAIN) < blank - 25.0 && level(&state, Overlay::ALONE) > blank - 5.0
    );
}
