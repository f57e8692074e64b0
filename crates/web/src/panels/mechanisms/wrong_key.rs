//! Why a slightly wrong key is so harmful: it misses by more, the further a point is from the origin.

use twinveil_state::mechanisms::{Journey, Point, point, scaled};
use twinveil_state::plane::distance;
use twinveil_state::{State, text};

use super::handle::{Handle, Shown};
use super::sketch::Sketch;
use crate::app::Frame;
use crate::panels::Panel;
use crate::widgets::sheet::{self, Sheet};

pub const PANEL: Panel = Panel {
    applies: |state| super::is_flat(state) && state.settings().key_rule().is_some(),
    ..Panel::tab("wrong-key", "Wrong key", "", mount)
};

/// The handle moves a point from the origin (0) through the secret (1) and on to this.
const FURTHEST: f64 = 1.5;
static HANDLE: Handle =
    Handle { panel: "wrong-key", stages: &[], usual: 1.0, pauses: true, shown: &SHOWN };
const ORIGIN: Point = [0.0; 2];

thread_local! {
    static SHOWN: Shown = Shown::default();
}

fn mount() {
    HANDLE.mount();
    sheet::mount("wrong-key", render);
}

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    let (simulation, palette) = (state.run.timeline.main().simulation(), &frame.palette);
    let (secret, journey) = (point(simulation.secret()), Journey::of(simulation));
    let sent = scaled(secret, HANDLE.follow(state, frame, [0.0, FURTHEST]));
    let error = journey.as_ref().map_or(0.0, Journey::key_error);
    if frame.retell {
        sheet.show(&[
            ("message", journey.is_some()),
            ("wrong", error > 1e-9),
            ("longer", state.settings().signal.length > 2),
        ]);
        sheet.fact("error", &text::fixed(100.0 * error, 1));
        sheet.fact("nudge", &text::fixed(journey.as_ref().map_or(0.0, Journey::nudge), 3));
    }
    if !frame.begin(&mut sheet.canvases[0]) {
        return;
    }

    let furthest = scaled(secret, FURTHEST);
    let rebuilt = |sent: Point| journey.as_ref().map_or(sent, |journey| journey.rebuilt(sent));
    let seen = [ORIGIN, furthest, rebuilt(furthest)];
    let mut sketch = Sketch::around(&sheet.canvases[0], palette, &seen);
    sketch.grid([1.0; 2]);
    for point in sketch.grid_points() {
        sketch.arrow(point, rebuilt(point), sketch.faint(palette.danger, 0.5), 1.5);
    }
    sketch.star(secret);
    sketch.ring(sent, palette.honest);
    sketch.marker(rebuilt(sent), palette.danger);
    sketch.arrow(sent, rebuilt(sent), palette.danger, 3.5);
    let miss = ["misses by ", &text::fixed(distance(sent, rebuilt(sent)), 3)].concat();
    sketch.label(&miss, rebuilt(sent), sent, palette.danger);
    sketch.label("sent", sent, rebuilt(sent), palette.honest);
    sketch.label("origin", ORIGIN, secret, palette.muted);
    sketch.label("secret", secret, sent, palette.ink);
}
