use twinveil_state::film::Film;
use twinveil_state::{Rest, State};

use crate::{opened, play};

/// The iteration and the MSD that the film shows at a share of its length.
fn frame(film: &mut Film, state: &mut State, share: f64) -> (u64, f64) {
    let mut seen = (0, 0.0);
    film.show(state, share, &|| 0.0, &mut |state, progress| {
        assert!(!progress.busy);
        let simulation = state.run.timeline.main().simulation();
        seen = (simulation.iteration(), simulation.reading().msd);
    });
    seen
}

#[test]
fn a_film_replays_the_run_with_its_changes_and_leaves_it_alone() {
    let mut state = opened(r#"{"iterations": 200}"#);
    play(&mut state, 60);
    state.set("algorithm.key", "v1".into());
    play(&mut state, 40);
    let live = state.run.timeline.main().simulation().reading().msd;
    let mut film = Film::of(&state).unwrap();
    assert_eq!(frame(&mut film, &mut state, 0.5), (100, live));
    assert_eq!(frame(&mut film, &mut state, 1.0).0, 200);
    assert_eq!((state.run.timeline.end(), state.run.playing), (100, true));
}

#[test]
fn a_film_of_a_scene_runs_from_its_start_to_its_rest() {
    let mut state = State::default();
    state.run.rest = Some(Rest { at: 70, after_change: 30 });
    let mut film = Film::of(&state).unwrap();
    assert_eq!([0.0, 1.0].map(|share| frame(&mut film, &mut state, share).0), [40, 70]);
}

#[test]
fn a_film_of_a_diverged_run_ends_where_it_did() {
    let mut state = opened(r#"{"algorithm": {"step_size": 20}}"#);
    play(&mut state, 500);
    let (mut film, end) = (Film::of(&state).unwrap(), state.run.timeline.end());
    assert!(frame(&mut film, &mut state, 0.5).0 < end);
    assert_eq!(frame(&mut film, &mut state, 1.0).0, end);
}
