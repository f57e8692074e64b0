//! How two guesses give a record away, and how the clip and the two noises hide it.

use twinveil_state::mechanisms::{Nudge, PairNoise, Point, progress, scaled, sum};
use twinveil_state::plane::between;
use twinveil_state::text::short_name;
use twinveil_state::{State, coalition};

use super::handle::{Handle, Shown};
use super::sketch::Sketch;
use crate::app::Frame;
use crate::panels::Panel;
use crate::widgets::sheet::{self, Sheet};

pub const PANEL: Panel = Panel {
    applies: |state| super::is_flat(state) && coalition::exists(state),
    ..Panel::tab("record-plane", "Record plane", "", mount)
};

const STAGES: [&str; 6] = ["guesses", "subtract", "clip", "noise", "pair", "cancel"];
const SUBTRACT: usize = 1;
const CLIP: usize = 2;
const NOISE: usize = 3;
const PAIR: usize = 4;
const CANCEL: usize = 5;
static HANDLE: Handle =
    Handle { panel: "record-plane", stages: &STAGES, usual: 1.0, pauses: true, shown: &SHOWN };

thread_local! {
    static SHOWN: Shown = Shown::default();
}

fn mount() {
    HANDLE.mount();
    sheet::mount("record-plane", render);
}

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    let settings = state.settings();
    let (records, nudge) = (&settings.records, Nudge::of(state.run.timeline.main().simulation()));
    let last = match records.clip {
        None => SUBTRACT,
        Some(_) if records.pair_noise > 0.0 => CANCEL,
        Some(_) if records.noise > 0.0 => NOISE,
        Some(_) => CLIP,
    };
    let handle = HANDLE.follow(state, frame, [0.0, last as f64]);
    let pair = nudge.as_ref().and_then(|nudge| nudge.pair.as_ref());
    if frame.retell {
        sheet.show(&[
            (STAGES[handle.ceil() as usize], nudge.is_some()),
            ("waiting", nudge.is_none()),
            ("mixed", settings.shares_data()),
            ("protected", records.clip.is_some()),
            ("known", pair.is_some_and(|pair| settings.insider.nodes.contains(&pair.neighbour))),
            ("longer", settings.signal.length > 2),
        ]);
    }
    let (true, Some(nudge)) = (frame.begin(&mut sheet.canvases[0]), &nudge) else { return };

    let from_start = |arrow: Point| sum(nudge.before, arrow);
    let step = between(nudge.raw, nudge.clipped, progress(handle, CLIP));
    let noise = progress(handle, NOISE);
    let radius = nudge.radius.unwrap_or(0.0) * progress(handle, CLIP);
    // Twice the noise's deviation takes in most of the cloud.
    let spread = 2.0 * radius * records.noise * noise;
    let mut seen = vec![scaled(nudge.raw, -0.6), nudge.raw, [radius; 2], [-radius; 2]];
    seen.extend([[spread; 2], [-spread; 2], scaled(nudge.noise, noise)].map(|to| sum(step, to)));
    seen.extend(
        pair.iter().flat_map(|pair| pair.added).map(|to| scaled(to, progress(handle, PAIR))),
    );
    let seen: Vec<_> = seen.into_iter().map(from_start).collect();

    let mut sketch = Sketch::around(&sheet.canvases[0], &frame.palette, &seen);
    sketch.grid([1.0; 2]);
    draw_step(&mut sketch, nudge, from_start(step), handle);
    if let Some(pair) = pair.filter(|_| handle > NOISE as f64) {
        let names = [nudge.node, pair.neighbour].map(|node| short_name(&settings.network, node));
        draw_pair(&mut sketch, nudge.before, pair, names, handle);
    }
}

/// `tip` is where the step ends before any noise.
fn draw_step(sketch: &mut Sketch, nudge: &Nudge, tip: Point, handle: f64) {
    let (palette, start, stage) = (sketch.palette, nudge.before, handle.ceil() as usize);
    let noise = progress(handle, NOISE);
    let noisy = sum(tip, scaled(nudge.noise, noise));
    // All this steps back for the pair.
    let strength = 1.0 - 0.65 * progress(handle, PAIR);
    let [honest, insider, clip, ink] =
        [palette.honest, palette.insider, palette.reference, palette.ink]
            .map(|color| sketch.faint(color, strength));

    let mut cloud = nudge.cloud.iter().map(|&draw| sum(tip, scaled(draw, noise)));
    sketch.dots(&mut cloud, 2.5 * noise, sketch.faint(insider, 0.3));
    sketch.line(start, nudge.record, sketch.faint(ink, 0.7 * progress(handle, SUBTRACT)));
    if let Some(radius) = nudge.radius.filter(|_| stage >= CLIP) {
        sketch.circle(start, radius, sketch.faint(clip, progress(handle, CLIP)));
        sketch.arrow(start, sum(start, nudge.raw), sketch.faint(honest, 0.25), 2.5);
        sketch.arrow(start, tip, honest, 3.0);
    }
    sketch.marker(start, sketch.faint(palette.muted, strength));
    sketch.marker(noisy, honest);
    sketch.arrow(start, between(start, noisy, progress(handle, SUBTRACT)), insider, 4.0);
    if stage > NOISE {
        return;
    }

    sketch.label("new guess", noisy, start, honest);
    sketch.label("old guess", start, noisy, palette.muted);
    if stage >= SUBTRACT {
        sketch.label_arrow("she sees", [start, noisy], insider);
        let behind = sum(start, scaled(nudge.raw, -1.2));
        sketch.label_arrow("the record's line", [start, behind], ink);
    }
    if let Some(radius) = nudge.radius.filter(|_| stage >= CLIP) {
        sketch.label("clip", sum(start, [0.0, radius]), start, clip);
    }
}

/// The neighbour's arrow slides to the tip of the node's, and so leads back to the start.
fn draw_pair(sketch: &mut Sketch, start: Point, pair: &PairNoise, names: [String; 2], handle: f64) {
    let [own, other] = pair.added.map(|noise| scaled(noise, progress(handle, PAIR)));
    let (palette, slid) = (sketch.palette, progress(handle, CANCEL));
    // A little to one side, so that neither hides the other.
    let aside = scaled([own[1], -own[0]], 0.12 * slid);
    let tail = sum(start, sum(scaled(own, slid), aside));
    let arrows = [[start, sum(start, own)], [tail, sum(tail, other)]];
    let colors = [palette.honest, palette.overlays[1]];
    for ([from, to], color) in arrows.into_iter().zip(colors) {
        sketch.arrow(from, to, color, 4.5);
    }
    sketch.marker(start, palette.ink);
    sketch.label_arrow(&format!("node {} adds", names[0]), arrows[0], colors[0]);
    sketch.label_arrow(&format!("node {} subtracts", names[1]), arrows[1], colors[1]);
    if slid > 0.9 {
        sketch.label("sum: zero", start, arrows[0][1], palette.ink);
    }
}
