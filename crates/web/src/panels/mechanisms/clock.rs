//! What Eve hears of one number: a pile around it under an ordinary mask, an even ring under the seal.

use std::cell::RefCell;

use twinveil_engine::algorithms::Algorithm;
use twinveil_state::State;
use twinveil_state::mechanisms::{Masks, scaled, sum};

use super::handle::{Handle, Shown};
use super::sketch::{heading, star};
use crate::app::Frame;
use crate::browser::canvas::Canvas;
use crate::browser::palette::Palette;
use crate::panels::Panel;
use crate::widgets::sheet::{self, Sheet};

pub const PANEL: Panel = Panel {
    applies: |state| state.settings().algorithm.kind == Algorithm::Sealed,
    ..Panel::tab("clock", "The seal", "", mount)
};

/// The handle moves the secret number as far as this share of the clock, either way.
const REACH: f64 = 0.4;
/// The line spans this many turns of the clock, so that the pile stays on it.
const LINE_TURNS: f64 = 1.6;
/// Samples are stacked in this many columns for each turn.
const COLUMNS: usize = 48;
/// The tallest stacks that there is room for.
const LINE_STACK: f64 = 42.0;
const CLOCK_STACK: f64 = 18.0;
static HANDLE: Handle =
    Handle { panel: "clock", stages: &[], usual: 0.7, pauses: false, shown: &SHOWN };

thread_local! {
    static SHOWN: Shown = Shown::default();
    static MASKS: RefCell<Option<Masks>> = RefCell::default();
}

fn mount() {
    HANDLE.mount();
    sheet::mount("clock", render);
}

fn render(sheet: &mut Sheet, state: &State, frame: &Frame) {
    let (seed, turns) = (state.settings().seed, REACH * HANDLE.follow(state, frame, [-1.0, 1.0]));
    let heard = state.run.timeline.cursor().min(Masks::MESSAGES as u64) as usize;
    if frame.retell {
        sheet.fact("heard", &heard.to_string());
    }
    let kept = MASKS.take().filter(|masks| masks.seed == seed);
    let Some(masks) = kept.or_else(|| Masks::new(seed).ok()) else { return };
    let number = turns * masks.width;
    if frame.begin(&mut sheet.canvases[0]) {
        let samples = masks.on_the_line(number).take(heard).map(|sample| sample / masks.width);
        draw_line(&sheet.canvases[0], &frame.palette, turns, &samples.collect::<Vec<_>>());
    }
    if frame.begin(&mut sheet.canvases[1]) {
        let samples: Vec<_> = masks.on_the_clock(number).take(heard).collect();
        draw_clock(&sheet.canvases[1], &frame.palette, turns, &samples);
    }
    MASKS.set(Some(masks));
}

/// Each sample's column, as turns to its middle, and its height in that column from 0.
fn stacked(samples: &[f64]) -> impl Iterator<Item = (f64, f64)> {
    let mut heights = [0.0; 2 * COLUMNS];
    samples.iter().filter_map(move |turns| {
        let column = (turns * COLUMNS as f64).floor();
        let height = heights.get_mut(usize::try_from(column as isize + COLUMNS as isize).ok()?)?;
        *height += 1.0;
        Some(((column + 0.5) / COLUMNS as f64, *height - 1.0))
    })
}

/// The secret and the samples are in turns of the clock, here too.
fn draw_line(canvas: &Canvas, palette: &Palette, secret: f64, samples: &[f64]) {
    let (floor, across) =
        (canvas.height - 40.0, |turns: f64| (0.5 + turns / LINE_TURNS) * canvas.width);
    let rise = (floor - 26.0).max(1.0) / LINE_STACK;
    let radius = 0.5 * canvas.width / LINE_TURNS / COLUMNS as f64;
    for (turns, height) in stacked(samples) {
        canvas.circle([across(turns), floor - 4.0 - height * rise], radius.min(0.6 * rise));
    }
    canvas.fill(palette.surface.mix(palette.eve, 0.7));
    canvas.segment([0.0, floor], [canvas.width, floor]);
    canvas.stroke(palette.outline, 2.0);
    canvas.set_font(14, true, "center");
    if !samples.is_empty() {
        let mean = across(samples.iter().sum::<f64>() / samples.len() as f64);
        canvas.segment([mean, 22.0], [mean, floor]);
        canvas.stroke(palette.eve, 2.5);
        canvas.label("Eve's average", [mean, 10.0], palette.eve, palette.surface);
    }
    star(canvas, [across(secret), floor + 8.0], palette);
    canvas.text("secret", [across(secret), floor + 29.0], palette.ink);
}

fn draw_clock(canvas: &Canvas, palette: &Palette, secret: f64, samples: &[f64]) {
    let (centre, outer) =
        ([canvas.width / 2.0, canvas.height / 2.0], canvas.width.min(canvas.height) / 2.0);
    let (face, rise) = (0.6 * outer, 0.38 * outer / CLOCK_STACK);
    let at = |turns: f64, radius: f64| sum(centre, scaled(heading(turns), radius));
    for (turns, height) in stacked(samples) {
        canvas.circle(at(turns, face + (height + 1.5) * rise), 0.7 * rise);
    }
    canvas.fill(palette.surface.mix(palette.eve, 0.7));
    canvas.circle(centre, face);
    (0..12)
        .map(|hour| f64::from(hour) / 12.0)
        .for_each(|hour| canvas.segment(at(hour, 0.9 * face), at(hour, face)));
    canvas.stroke(palette.outline, 2.0);
    canvas.segment(centre, at(secret, 0.74 * face));
    canvas.stroke(palette.ink, 2.5);
    star(canvas, at(secret, 0.74 * face), palette);
    if samples.is_empty() {
        return;
    }
    // The mean of the samples as points on the rim. If they leaned to one hour, it would too.
    let mean = [0, 1].map(|axis| {
        samples.iter().map(|&turns| at(turns, face)[axis]).sum::<f64>() / samples.len() as f64
    });
    canvas.circle(mean, 5.0);
    canvas.fill(palette.eve);
    canvas.set_font(14, true, "center");
    let side = if secret.abs() < 0.25 { 18.0 } else { -18.0 };
    canvas.label("Eve's average", [centre[0], centre[1] + side], palette.eve, palette.surface);
}
