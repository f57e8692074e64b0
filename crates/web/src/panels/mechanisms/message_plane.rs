//! Guesses as points that move towards the secret, and one message's journey among them.

use std::cell::RefCell;

use twinveil_engine::timeline::Timeline;
use twinveil_state::mechanisms::{Journey, Point, Trails, point, progress};
use twinveil_state::{State, text};

use super::handle::{Handle, Shown};
use super::sketch::Sketch;
use crate::app::Frame;
use crate::panels::Panel;
use crate::widgets::sheet::{self, Sheet};

pub const PANEL: Panel =
    Panel { applies: super::is_flat, ..Panel::tab("plane", "Plane", "", mount) };

const STAGES: [&str; 6] = ["guesses", "nudge", "key", "mask", "unmask", "unkey"];
static HANDLE: Handle =
    Handle { panel: "plane", stages: &STAGES, usual: 0.0, pauses: true, shown: &SHOWN };
const ORIGIN: Point = [0.0; 2];

thread_local! {
    static SHOWN: Shown = Shown::default();
    static TRAILS: RefCell<Trails> = RefCell::default();
}

fn mount() {
    HANDLE.mount();
    sheet::mount("plane", render);
}

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    let (timeline, settings) = (&state.run.timeline, state.settings());
    let simulation = timeline.main().simulation();
    let handle = HANDLE.follow(state, frame, [0.0, Journey::RECOVERED as f64]);
    let journey = Journey::of(simulation).filter(|_| handle > 0.0);
    if frame.retell {
        let stage = STAGES[journey.as_ref().map_or(0, |_| handle.ceil() as usize)];
        sheet.show(&[
            (stage, true),
            ("silent", handle > 0.0 && journey.is_none()),
            ("keyed", settings.profile().keyed),
            ("even", journey.as_ref().is_some_and(Journey::is_even)),
            ("masked", settings.is_masked()),
            ("shared", settings.mask.shared),
            ("longer", settings.signal.length > 2),
        ]);
        sheet.fact("miss", &text::fixed(journey.as_ref().map_or(0.0, Journey::miss), 3));
    }
    if !frame.begin(&mut sheet.canvases[0]) {
        return;
    }

    let secret = point(simulation.secret());
    let nodes = 0..simulation.graph().nodes();
    let guesses: Vec<_> = nodes.map(|node| point(simulation.estimates().row(node))).collect();
    let mut seen = [&[ORIGIN, secret], &guesses[..]].concat();
    if let Some(journey) = &journey {
        seen.extend([journey.place(handle), journey.place(handle.min(Journey::KEYED as f64))]);
    }
    let mut sketch = Sketch::around(&sheet.canvases[0], &frame.palette, &seen);
    sketch.grid(journey.as_ref().map_or([1.0; 2], |journey| journey.stretch_at(handle)));
    // The crowd steps back while one message is followed.
    let strength = if journey.is_some() { 1.0 - 0.8 * progress(handle, 1) } else { 1.0 };
    draw_crowd(&sketch, timeline, &guesses, strength);
    sketch.star(secret);
    match &journey {
        Some(journey) => draw_journey(&mut sketch, state, journey, handle),
        None => sketch.label("guesses", guesses[0], secret, frame.palette.honest),
    }
    sketch.label("secret", secret, ORIGIN, frame.palette.ink);
}

fn draw_crowd(sketch: &Sketch, timeline: &Timeline, guesses: &[Point], strength: f64) {
    let honest = sketch.palette.honest;
    TRAILS.with_borrow_mut(|trails| {
        let trails = trails.of(timeline);
        for node in 0..guesses.len() {
            sketch.path(
                &mut trails.iter().map(|all| all[node]),
                sketch.faint(honest, 0.3 * strength),
            );
        }
    });
    sketch.dots(&mut guesses.iter().copied(), 5.5, sketch.palette.surface);
    sketch.dots(&mut guesses.iter().copied(), 4.5, sketch.faint(honest, strength));
}

fn draw_journey(sketch: &mut Sketch, state: &State, journey: &Journey, handle: f64) {
    let (palette, stops, place) = (sketch.palette, journey.stops, journey.place(handle));
    let (stage, is_masked) = (handle.ceil() as usize, state.settings().is_masked());
    let on_the_wire = progress(handle, Journey::MASKED) - progress(handle, Journey::UNMASKED);
    if is_masked && on_the_wire > 0.0 {
        let mut heard = state.run.timeline.wire().iter().map(|message| point(message));
        sketch.dots(&mut heard, 3.5, sketch.faint(palette.eve, 0.45 * on_the_wire));
    }
    let (key, mask) = (palette.reference, palette.eve);
    let colors = [palette.honest, palette.honest, key, mask, mask, key];
    for done in 1..stage {
        sketch.arrow(stops[done - 1], stops[done], sketch.faint(colors[done], 0.4), 2.5);
    }
    if stage > Journey::NUDGED {
        sketch.ring(stops[Journey::NUDGED], palette.honest);
    }
    sketch.marker(place, if on_the_wire > 0.5 { palette.eve } else { palette.honest });
    sketch.arrow(stops[stage - 1], place, colors[stage], 3.5);

    let times = |[x, y]: Point| format!("↔×{} ↕×{}", text::fixed(x, 2), text::fixed(y, 2));
    let (arrow, arrival) = match stage {
        Journey::NUDGED => ("nudge".to_owned(), "new guess"),
        Journey::KEYED => (times(journey.stretch), "keyed"),
        Journey::MASKED => ("+ mask".to_owned(), "Eve hears this"),
        Journey::UNMASKED => ("− mask".to_owned(), "unmasked"),
        _ => (times(journey.shrink), "neighbour gets"),
    };
    if progress(handle, stage) > 0.9 {
        sketch.label(arrival, place, stops[stage - 1], colors[stage]);
    }
    let is_about_mask = matches!(stage, Journey::MASKED | Journey::UNMASKED);
    let removes = stage == Journey::MASKED || state.settings().mask.shared;
    if !is_about_mask || (is_masked && removes) {
        sketch.label_arrow(&arrow, [stops[stage - 1], place], colors[stage]);
    }
}
