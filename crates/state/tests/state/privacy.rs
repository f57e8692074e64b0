//! What the page says about privacy, and what its controls choose.

use twinveil_engine::signal::picture::Picture;
use twinveil_state::narration::{budget_sentence, sentence};
use twinveil_state::pictures::{self, Role};
use twinveil_state::records::audit::{Audit, switch_bug};
use twinveil_state::records::{self, Pace, Price, Winner};
use twinveil_state::{State, coalition, csv};

use crate::insiders::budgets;
use crate::{opened, play};

const TOWN: &str = r#"{"signal": {"map": {"side": 4}}, "insider": {"nodes": [1], "target": 0},
    "algorithm": {"share_data": false, "side_channel": {"noise_var": 1e-8}}}"#;

/// DLMS on clean links with a curious node 1, and these settings besides.
fn private(more: &str) -> State {
    opened(&format!(
        r#"{{"iterations": 4000, "link_noise_var": 0, "network": {{"weights": "metropolis"}},
            "algorithm": {{"kind": "dlms", "step_size": 0.01, "share_data": false}},
            "insider": {{"nodes": [1], "target": 0}}, {more}}}"#
    ))
}

/// Plays as the page does, with every curve that it adds.
fn watch(state: &mut State, iterations: u64) -> Price {
    state.run.playing = false;
    state.advance(0.0, &|| 0.0);
    play(state, iterations);
    Price::of(&state.run.timeline)
}

fn news(state: &State) -> String {
    state.notice.as_ref().map(|notice| notice.text.clone()).unwrap_or_default()
}

fn plant(state: &mut State) {
    pictures::set(state, Role::Record, Picture::parse("smile"));
}

/// Fails unless the run learns within about the time foretold, and was said to be slow if it is.
#[track_caller]
fn assert_learns(state: &mut State, case: &str) {
    let (pace, said) = (Pace::of(state.experiment()).expect(case), news(state));
    assert_eq!(pace.is_long(), said.contains("It will take long"), "{case}: {said}");
    assert!(pace.is_long() || pace.iterations <= 8 * u64::from(state.run.speed), "{case}");
    let price = watch(state, pace.iterations * 13 / 10);
    assert!(price.ours < price.nothing - 10.0, "{case}: {price:?} after {pace:?}");
}

#[test]
fn every_control_that_protects_chooses_settings_that_learn() {
    type Control = fn(&mut State);
    let controls: [(&str, Control); 5] = [
        ("button", records::protect),
        ("switch", records::switch_noise),
        ("pairs", records::switch_pair_noise),
        ("audit", records::switch_audit),
        ("slider", |state| records::choose_epsilon(state, 2.0)),
    ];
    for start in [r#"{"insider": {"nodes": [1]}}"#, TOWN] {
        for (name, control) in controls {
            let mut state = opened(start);
            control(&mut state);
            assert_learns(&mut state, &format!("{name} on {start}"));
        }
    }
}

#[test]
fn protection_learns_from_settings_that_are_hostile_to_it() {
    for start in [
        r#"{"link_noise_var": 0.05, "algorithm": {"key": "v1", "gain": {"strength": 1, "softening": 0},
            "side_channel": {"noise_var": 0.05, "normalize": false}}}"#,
        r#"{"algorithm": {"kind": "dlms"}, "mask": {"shared": false}, "link_noise_var": 0.05}"#,
        r#"{"algorithm": {"kind": "pgcdlms", "gain": {"as_printed": true}}}"#,
        r#"{"algorithm": {"kind": "homomorphic", "step_size": 0.01}}"#,
        r#"{"algorithm": {"kind": "pr-dlms"}}"#,
        r#"{"algorithm": {"kind": "sealed"}, "records": {"clip": 100}}"#,
        r#"{"network": {"nodes": 3}, "signal": {"length": 40}}"#,
        r#"{"signal": {"length": 2}}"#,
    ] {
        let mut state = opened(start);
        records::protect(&mut state);
        assert_learns(&mut state, start);
    }
}

#[test]
fn a_clip_on_messages_that_prevents_learning_is_named() {
    let mut state = opened(r#"{"mask": {"clip": 0.5}}"#);
    records::protect(&mut state);
    assert!(news(&state).contains("clipped shorter than the secret"), "{}", news(&state));
    let price = watch(&mut state, 4000);
    assert!(price.ours > price.nothing - 3.0 && !sentence(&state.run).contains("is learning"));
}

#[test]
fn a_planted_picture_is_protected_at_a_step_that_learns_and_has_a_true_price() {
    let mut state = State::default();
    coalition::switch(&mut state);
    plant(&mut state);
    records::protect(&mut state);
    assert!(news(&state).contains("promises little"), "{}", news(&state));
    assert_learns(&mut state, "a picture");
    let price = Price::of(&state.run.timeline);
    assert!(price.decibels().unwrap() > 15.0, "{price:?}");
    let said = coalition::sentence(&state.run);
    assert!(said.ends_with("record, by pooling many guesses."), "{said}");
}

#[test]
fn a_picture_at_a_small_epsilon_is_said_to_take_long_and_why() {
    let mut state = private(r#""records": {"clip": 1, "noise": 1.2005}"#);
    plant(&mut state);
    records::choose_epsilon(&mut state, 8.0);
    let said = news(&state);
    assert!(said.contains("take long, about 32,000 iterations") && said.contains("256 numbers"));
    play(&mut state, 300);
    assert!(sentence(&state.run).contains("need about 32,000 iterations"));
}

#[test]
fn the_town_is_well_mapped_at_epsilon_4_within_ten_seconds_and_the_speed_is_announced() {
    let mut state = opened(TOWN);
    watch(&mut state, 400);
    assert!(coalition::sentence(&state.run).contains("can tell where person 0 is standing"));
    records::protect(&mut state);
    assert!(news(&state).contains("raised the speed to 1,000"), "{}", news(&state));
    let epsilon = budgets(&mut state).unwrap().run.of_node(0).unwrap().epsilon();
    assert!((3.999..=4.0).contains(&epsilon), "{epsilon}");
    let seven_seconds = 7 * u64::from(state.run.speed);
    let price = watch(&mut state, seven_seconds);
    assert!(price.share(price.ours) < 0.06 && price.share(price.alone.unwrap()) > 0.4, "{price:?}");
    assert_eq!(price.winner().unwrap().0, Winner::Together);
    let said = sentence(&state.run) + &coalition::sentence(&state.run);
    assert!(said.contains(" alone") && said.contains("no better than"), "{said}");
    assert!(!said.contains("dB"), "{said}");
}

#[test]
fn the_town_still_beats_going_alone_at_epsilon_1() {
    let mut state = opened(TOWN);
    records::protect(&mut state);
    records::choose_epsilon(&mut state, 1.0);
    let epsilon = budgets(&mut state).unwrap().run.of_node(0).unwrap().epsilon();
    assert!((0.999..=1.0).contains(&epsilon), "{epsilon}");
    let (winner, lead) = watch(&mut state, 9000).winner().unwrap();
    assert!(winner == Winner::Together && lead > 10.0, "{lead}");
}

#[test]
fn a_person_with_no_honest_neighbour_gets_no_pair_noise() {
    let mut state = opened(&TOWN.replace("[1]", "[1, 6, 11, 14]"));
    records::protect(&mut state);
    let epsilon = budgets(&mut state).unwrap().run.epsilon_any_coalition;
    assert!(state.settings().records.pair_noise == 0.0 && (3.999..=4.0).contains(&epsilon));
}

#[test]
fn on_white_data_going_alone_beats_private_cooperation() {
    let price = watch(&mut private(r#""records": {"clip": 1, "noise": 1.2005}"#), 4000);
    let (winner, lead) = price.winner().unwrap();
    assert!(winner == Winner::Alone && (6.0..16.0).contains(&lead), "{price:?}");
    assert!(price.is_settled && (14.0..19.0).contains(&price.decibels().unwrap()), "{price:?}");
}

#[test]
fn a_run_that_is_not_learning_is_never_said_to_be() {
    let drowned = r#""records": {"clip": 1, "noise": 30}"#;
    let swamped = r#""records": {"clip": 1}, "mask": {"shared": false, "std": 0.3}"#;
    for (settings, from, why) in [(drowned, 0, "outweighs"), (swamped, 1500, "")] {
        let mut state = private(settings);
        play(&mut state, from);
        for _ in 0..60 {
            let said = sentence(&state.run);
            assert!(!said.contains("is learning") && said.contains(why), "{said}");
            play(&mut state, 50);
        }
    }
}

#[test]
fn the_promise_against_any_coalition_comes_from_the_whole_run() {
    let mut state = private(
        r#""records": {"clip": 1, "noise": 0.62, "pair_noise": 3},
           "changes": [{"at": 10, "set": {"records.noise": 1.2005, "records.pair_noise": 0}}]"#,
    );
    play(&mut state, 20);
    let run = budgets(&mut state).unwrap().run;
    let named = records::guarantee(state.settings(), &run);
    assert!((named.epsilon() - 8.0).abs() < 0.01 && (run.epsilon_any_coalition - 18.3).abs() < 0.1);
    assert!(records::is_weaker(run.any_coalition(), named));
}

#[test]
fn pair_noise_gains_least_against_node_6() {
    let mut state = private(r#""records": {"clip": 1, "noise": 0.62, "pair_noise": 3}"#);
    let (node, against) = budgets(&mut state).unwrap().what_if.worst_neighbour.unwrap();
    assert!(node == 6 && (against.epsilon() - 7.84).abs() < 0.01, "{node}: {against:?}");
}

#[test]
fn the_masks_epsilon_counts_every_sender_and_the_whole_run_and_needs_a_secret_seed() {
    let mut state = opened(
        r#"{"algorithm": {"kind": "dlms", "step_size": 0.05}, "mask": {"clip": 1},
            "eavesdropper": {"taps": [[0, 1], [0, 6], [1, 0], [2, 6]]}}"#,
    );
    play(&mut state, 100);
    let said = budget_sentence(&state.run);
    assert!(said.contains("for the 300 so far, as Eve hears up to 3 senders"), "{said}");
    for (has_seed, ending) in [(true, "."), (false, "Reset starts one with an ε.")] {
        state.set("eavesdropper.knows_mask", has_seed.into());
        play(&mut state, 10);
        let said = budget_sentence(&state.run);
        assert!(said.starts_with("No ε for the messages") && said.ends_with(ending), "{said}");
    }
}

#[test]
fn a_planted_bug_leaves_the_claim_in_place_and_the_curve_crosses_it() {
    for noises in [r#""noise": 2.1624"#, r#""noise": 2.1624, "pair_noise": 0.1"#] {
        let mut state = private(&format!(r#""records": {{"clip": 1, {noises}}}"#));
        play(&mut state, 100);
        state.set("insider.audit", true.into());
        play(&mut state, 3000);
        budgets(&mut state);
        let honest = Audit::of(&state).unwrap();
        assert!(honest.bound > 2.5 && !honest.is_caught() && !honest.is_weakened);

        switch_bug(&mut state);
        play(&mut state, 2000);
        let promised = budgets(&mut state).unwrap().run.worst().epsilon();
        let audit = Audit::of(&state).unwrap();
        assert!(promised > 8.0 && audit.claim == honest.claim && audit.is_caught());
        let curve = audit.curve(&state);
        let stretches: Vec<_> = curve.split(|point| point.1.is_nan()).collect();
        assert_eq!((stretches.len(), stretches[1][0]), (2, (3000.0, 0.0)));
        assert_eq!(curve.last(), Some(&(5000.0, audit.bound)));

        switch_bug(&mut state);
        assert!(!Audit::of(&state).unwrap().is_weakened);
    }
}

#[test]
fn new_columns_of_the_table_come_after_the_old() {
    let mut state = opened(TOWN);
    watch(&mut state, 5);
    let pinned = state.run.timeline.main().history().clone();
    let table = csv::curves(&state.run.timeline, Some(&pinned));
    let old = "iterations_done,msd_db,eavesdropper_msd_db,eavesdropper_similarity,\
               reference_msd_db,pinned_msd_db,insider_recovery";
    let header = format!("{old},alone_msd_db,insider_miss,insider_blind_miss");
    assert_eq!(table.lines().next(), Some(&header[..]));
    assert!(table.lines().last().unwrap().split(',').all(|cell| cell.parse::<f64>().is_ok()));
}
