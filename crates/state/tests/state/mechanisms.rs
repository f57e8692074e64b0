//! The drawings of the mechanisms show what they say they show.

use twinveil_state::State;
use twinveil_state::mechanisms::{Journey, Masks, Nudge, Point, Trails, point, scaled, sum};
use twinveil_state::plane::distance;

use crate::{opened, play};

fn flat(settings: &str, iterations: u64) -> State {
    let mut state = opened(&format!(r#"{{"signal.length": 2, "link_noise_var": 0, {settings}}}"#));
    play(&mut state, iterations);
    state
}

fn length(arrow: Point) -> f64 {
    distance(arrow, [0.0; 2])
}

fn sine(a: Point, b: Point) -> f64 {
    (a[0] * b[1] - a[1] * b[0]) / (length(a) * length(b))
}

#[test]
fn the_mask_throws_a_message_far_and_the_neighbour_brings_it_back() {
    let state = flat(r#""algorithm.key": "oracle""#, 4);
    let journey = Journey::of(state.run.timeline.main().simulation()).unwrap();
    let [_, nudged, keyed, masked, unmasked, _] = journey.stops;
    let stretched = [0, 1].map(|axis| nudged[axis] * journey.stretch[axis]);
    assert!(distance(keyed, stretched) < 1e-6 && distance(keyed, unmasked) < 1e-9);
    assert!(distance(keyed, masked) > 3.0 * length(keyed));
    assert!(journey.miss() < 1e-6 && journey.key_error() < 1e-9);
    assert!(distance(journey.place(3.0), masked) < 1e-9);
    assert!(distance(journey.stretch_at(5.0), [1.0; 2]) < 1e-9);
}

#[test]
fn a_wrong_key_misses_in_proportion_to_the_distance_from_the_origin() {
    let state = flat(
        r#""algorithm": {"key": "v1", "step_size": 0.1, "side_channel": {"noise_var": 0.05},
                         "gain": {"beta": 0.01}}"#,
        30,
    );
    let journey = Journey::of(state.run.timeline.main().simulation()).unwrap();
    let sent = journey.stops[Journey::NUDGED];
    let miss = |sent| distance(sent, journey.rebuilt(sent));
    assert!(journey.miss() > 1e-3 && (miss(sent) - journey.miss()).abs() < 1e-6);
    assert!((miss(scaled(sent, 2.0)) - 2.0 * miss(sent)).abs() < 1e-9);
}

#[test]
fn a_step_lies_along_the_record_until_noise_is_added() {
    let state = flat(
        r#""algorithm.kind": "dlms", "algorithm.share_data": false, "algorithm.step_size": 0.1,
           "insider.nodes": [1], "records": {"clip": 0.01, "noise": 1, "pair_noise": 3}"#,
        2,
    );
    let nudge = Nudge::of(state.run.timeline.main().simulation()).unwrap();
    assert!(
        sine(nudge.raw, nudge.record).abs() < 1e-6
            && sine(nudge.clipped, nudge.record).abs() < 1e-6
    );
    let radius = nudge.radius.unwrap();
    assert!(length(nudge.raw) > radius && (length(nudge.clipped) / radius - 1.0).abs() < 1e-6);
    assert!(sine(sum(nudge.clipped, nudge.noise), nudge.record).abs() > 0.01);
    let spread = nudge.cloud.iter().map(|&draw| length(draw).powi(2)).sum::<f64>();
    assert!((spread / (2 * nudge.cloud.len()) as f64 / (radius * radius) - 1.0).abs() < 0.2);
    let pair = nudge.pair.unwrap();
    assert_ne!(pair.neighbour, 1, "an honest neighbour is preferred");
    assert!(length(pair.added[0]) > 0.0 && sum(pair.added[0], pair.added[1]) == [0.0; 2]);
}

#[test]
fn samples_pile_up_around_the_secret_on_the_line_and_nowhere_on_the_clock() {
    let masks = Masks::new(1).unwrap();
    let count = Masks::MESSAGES as f64;
    for number in [-80.0, 0.0, 50.0] {
        assert!((masks.on_the_line(number).sum::<f64>() / count - number).abs() < 4.0);
        for quarter in 0..4 {
            let inside = masks.on_the_clock(number).filter(|turns| (4.0 * turns) as u32 == quarter);
            assert!((inside.count() as f64 / count - 0.25).abs() < 0.06);
        }
    }
}

#[test]
fn trails_lead_from_zero_to_the_present_guesses() {
    let (state, mut trails) = (flat(r#""seed": 3"#, 7), Trails::default());
    let trails = trails.of(&state.run.timeline);
    assert_eq!((trails.len(), trails[0][5]), (8, [0.0; 2]));
    assert_eq!(trails[7][5], point(state.run.timeline.main().simulation().estimates().row(5)));
}
