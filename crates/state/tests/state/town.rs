//! The network's drawing, and the town.

use twinveil_engine::Experiment;
use twinveil_state::plane::{Area, distance};
use twinveil_state::town::seating::{NUMBERED_RADIUS, Seating};
use twinveil_state::town::stroll::Stroll;
use twinveil_state::town::{self, Search, metres};
use twinveil_state::{State, Target, editor, taps};

use crate::play;

const PICTURE: &str = r#""signal": {"picture": "heart"}, "mask": {"std": 1000}"#;
const TOWN: &str = r#""signal": {"map": {"side": 4}}"#;
const NUMBERS: &str = r#""signal": {}"#;
/// From a projector's canvas down to the strip that a short window leaves.
const SIZES: [[f64; 2]; 7] = [
    [1200.0, 540.0],
    [700.0, 300.0],
    [510.0, 450.0],
    [340.0, 330.0],
    [270.0, 480.0],
    [280.0, 240.0],
    [380.0, 140.0],
];

fn opened(parts: &[&str]) -> State {
    let json = ["{", &parts.join(","), "}"].concat();
    let mut state = State::default();
    assert!(state.restart_with(Experiment::from_json(&json).expect("a valid scenario")));
    frame(&mut state);
    state
}

/// Lets the drawing catch up with the settings, without playing.
fn frame(state: &mut State) {
    let playing = std::mem::take(&mut state.run.playing);
    state.advance(0.0, &|| 0.0);
    state.run.playing = playing;
}

/// Each network at each size, as pictures, as a town and as plain dots.
fn every_seating(check: impl Fn(&State, &Seating, Area, &str)) {
    let heap = format!(r#""nodes": 12, "positions": [{}]"#, ["[0.5, 0.5]"; 12].join(","));
    let networks = [
        r#""nodes": 16"#,
        r#""nodes": 2"#,
        r#""nodes": 40"#,
        r#""nodes": 200"#,
        r#""nodes": 30, "topology": "ring""#,
        r#""nodes": 100, "topology": "grid""#,
        &heap,
    ];
    for network in networks {
        for signal in [PICTURE, TOWN, NUMBERS] {
            let network = format!(r#""network": {{{network}}}"#);
            let state = opened(&[signal, &network, r#""insider": {"nodes": [1]}"#]);
            for size in SIZES {
                let case = format!("{signal}, {network} at {size:?}");
                check(&state, &Seating::new(&state, size), Area::at([0.0; 2], size), &case);
            }
        }
    }
}

#[test]
fn no_tile_covers_another_or_leaves_the_canvas() {
    every_seating(|_, seating, canvas, case| {
        let tiles = seating.seats.iter().filter(|seat| seat.is_tile);
        let tiles: Vec<_> = tiles.map(|seat| seat.area()).collect();
        assert_eq!(tiles.is_empty(), case.starts_with(NUMBERS), "{case}");
        for (index, &tile) in tiles.iter().enumerate() {
            assert!(canvas.holds(tile), "{case}");
            assert!(!tiles[..index].iter().any(|other| other.meets(tile)), "{case}");
        }
    });
}

#[test]
fn eve_is_in_view_and_covers_no_node() {
    every_seating(|_, seating, canvas, case| {
        let eve = seating.eve.expect("she taps the first link");
        assert!(canvas.holds(eve), "{case}");
        assert!(!seating.seats.iter().any(|seat| seat.area().meets(eve)), "{case}");
    });
}

#[test]
fn every_node_that_a_caption_names_has_room_for_its_number() {
    every_seating(|state, seating, canvas, case| {
        let [sender, receiver] = state.settings().taps()[0];
        let target = state.settings().insider_target().expect("node 1 has a neighbour");
        for node in [sender, receiver, target, 1] {
            let seat = seating.seats[node];
            assert!(seating.named.contains(&node), "{case}");
            assert!(seat.reach >= NUMBERED_RADIUS && canvas.holds(seat.area()), "{case}");
            // Only a tile or another named node is drawn over it.
            let mut above = seating.seats.iter().enumerate().filter(|&(other, it)| {
                other != node && (it.is_tile || seating.named.contains(&other))
            });
            assert!(!above.any(|(_, other)| other.area().meets(seat.area())), "{case}");
            assert_eq!(seating.target(state, seat.centre), Some(Target::Node(node)), "{case}");
        }
    });
}

#[test]
fn sixteen_nodes_all_show_their_guess_even_on_a_phone_and_of_two_hundred_a_sample_do() {
    for signal in [PICTURE, TOWN] {
        let tiles = |network: &str| {
            let seating = Seating::new(&opened(&[signal, network]), [340.0, 330.0]);
            seating.seats.iter().filter(|seat| seat.is_tile).count()
        };
        assert_eq!(tiles(r#""network": {}"#), 16);
        assert_eq!(tiles(r#""network": {"nodes": 200}"#), 8);
    }
}

#[test]
fn a_house_stands_on_its_home_when_it_has_room() {
    let state = opened(&[TOWN]);
    let seating = Seating::new(&state, [450.0, 430.0]);
    for (seat, &home) in seating.seats.iter().zip(&state.run.positions) {
        let home = Area::square(seating.square.point(home), 3.0);
        assert!(seat.area().meets(home), "{seat:?} is off {home:?}");
    }
}

fn watched_town() -> State {
    let scheme = r#""algorithm": {"kind": "dlms", "step_size": 0.05}, "mask": {"enabled": false}"#;
    opened(&[TOWN, scheme, r#""insider": {"nodes": [1], "target": 0}"#])
}

#[test]
fn at_any_speed_walkers_stand_where_the_engine_put_them_in_the_iteration_of_her_pin() {
    for iterations_a_frame in [1, 17] {
        let (mut state, mut stroll) = (watched_town(), Stroll::default());
        let (mut played, mut rests) = (vec![None], Vec::new());
        for frame in 1..=250 {
            for _ in 0..iterations_a_frame {
                play(&mut state, 1);
                let simulation = state.run.timeline.main().simulation();
                let pin = simulation.insider().and_then(|it| it.pin).expect("she listens").guess;
                played.push(Some((simulation.places().to_vec(), pin)));
            }
            stroll.follow(&state, 20.0 * f64::from(frame), false);
            // She reads the raw record, so her pin is never a cell away, even on the way.
            let [walker, pin] = [stroll.place(0), stroll.pin()].map(|it| it.expect("a town"));
            assert!(distance(walker, pin) < 1.0 / 32.0);
            if stroll.progress == 1.0 {
                let places = (0..16).filter_map(|node| stroll.place(node)).collect();
                assert_eq!(Some((places, pin)), played[stroll.to.iteration as usize]);
                rests.push(stroll.to.iteration);
            }
        }
        rests.dedup();
        assert_eq!(rests.len(), 4, "five seconds hold as many walks at any speed");
    }
}

#[test]
fn a_paused_or_rewound_town_shows_the_iteration_at_the_cursor() {
    let (mut state, mut stroll) = (watched_town(), Stroll::default());
    play(&mut state, 10);
    stroll.follow(&state, 0.0, false);
    let tenth = stroll.to.clone();
    play(&mut state, 5);
    stroll.follow(&state, 16.0, false);
    assert_eq!(stroll.to.iteration, 10);
    state.run.playing = false;
    stroll.follow(&state, 16.0, false);
    assert_eq!((stroll.to.iteration, stroll.progress), (15, 1.0));
    state.run.timeline.seek(10);
    play(&mut state, 0);
    stroll.follow(&state, 16.0, false);
    assert_eq!(stroll.to, tenth);
}

#[test]
fn her_first_pin_appears_with_the_walker_and_a_new_scene_is_shown_at_once() {
    let (mut state, mut stroll) = (watched_town(), Stroll::default());
    stroll.follow(&state, 0.0, false);
    assert_eq!((stroll.place(0), stroll.pin()), (Some([0.1, 0.1]), None));
    play(&mut state, 1);
    stroll.follow(&state, 16.0, false);
    assert_eq!((stroll.to.iteration, stroll.progress), (1, 1.0));
    // Print draws every scene at one and the same time.
    play(&mut state, 99);
    stroll.follow(&state, 16.0, false);
    assert_eq!((stroll.to.iteration, stroll.progress), (100, 1.0));
}

#[test]
fn a_moved_home_takes_its_walker_along_without_a_restart_and_undo_brings_both_back() {
    let mut state = watched_town();
    play(&mut state, 30);
    let mean_place = |state: &mut State| {
        frame(state);
        let places = (0..100).map(|_| {
            play(state, 1);
            state.run.timeline.main().simulation().places()[0]
        });
        places.fold([0.0; 2], |sum, place| [0, 1].map(|axis| sum[axis] + place[axis] / 100.0))
    };
    state.run.positions[0] = [0.7, 0.7];
    editor::keep_positions(&mut state);
    assert!(distance(mean_place(&mut state), [0.7, 0.7]) < 0.04);
    assert_eq!(state.run.timeline.cursor(), 130);
    state.undo();
    assert!(distance(mean_place(&mut state), [0.1, 0.1]) < 0.06);
}

#[test]
fn a_close_up_holds_the_streets_within_two_deviations_of_the_home() {
    let view = Area::at([10.0, 30.0], [300.0, 220.0]);
    for home in [[0.0, 0.0], [0.5, 0.5], [1.0, 0.3]] {
        let square = town::around(home, 0.1, view);
        assert!(square.half[1] > 2.0 * view.half[1], "it is a close-up");
        for by in [-0.2, 0.2] {
            let place = home.map(|x: f64| (x + by).clamp(0.0, 1.0));
            assert!(view.grown(0.01).holds(Area::square(square.point(place), 0.0)));
        }
    }
}

#[test]
fn a_miss_is_told_in_metres_and_judged_against_the_blind_one() {
    assert_eq!(metres(0.1042), "104\u{a0}m");
    let searches = [0.011, 0.05, 0.107].map(|miss| Search::of(miss, 0.104));
    assert_eq!(searches, [Search::Found, Search::Narrowed, Search::Blind]);
}

#[test]
fn the_tap_says_static_only_while_eve_sees_static_and_explains_a_shape_with_a_large_error() {
    let caption = |eve: &str, iterations| {
        let mut state = opened(&[PICTURE, &format!(r#""eavesdropper": {{{eve}}}"#)]);
        play(&mut state, iterations);
        taps::caption(&state)
    };
    assert!(caption("", 200).contains("new static"));
    assert!(!caption(r#""knows_mask": true"#, 200).contains("static"));
    // Her mean now holds about as much noise as picture.
    assert!(caption(r#""strategy": "average""#, 700).contains("the shape shows through"));
    assert_eq!(caption(r#""taps": []"#, 1), "Click a link to let Eve tap it.");
}

#[test]
fn the_tap_claims_no_cover_and_no_message_where_there_is_none() {
    let plain = opened(&[r#""algorithm": {"kind": "dlms"}, "mask": {"enabled": false}"#]);
    assert_eq!(taps::cover(plain.settings()), "in the clear");
    assert_eq!(taps::cover(State::default().settings()), "keyed and masked");
    let alone = opened(&[TOWN, r#""algorithm": {"kind": "no-cooperation"}"#]);
    assert!(taps::caption(&alone).starts_with("The nodes send nothing"));
}
