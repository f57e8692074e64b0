//! Turns the run's histories into named, styled lines.

use twinveil_engine::Overlay;
use twinveil_engine::timeline::{History, Point};
use twinveil_jobs::plot::{EVE, THEORY};
use twinveil_state::Run;

use super::theory;
use crate::browser::palette::{Color, Palette};
use crate::widgets::chart::Line;

const REFERENCE_DASH: &[f64] = &[5.0, 3.0];
const ALONE_DASH: &[f64] = &[9.0, 3.0, 2.0, 3.0];
const DOTS: &[f64] = &[1.5, 3.5];
/// With four colours, these tell twelve overlays apart.
const OVERLAY_DASHES: [&[f64]; 3] = [&[], &[8.0, 3.0], &[2.0, 2.0]];

/// An overlay's place in the list of all of them gives it a look that it keeps.
pub(super) fn overlay_style(overlay: Overlay) -> (usize, &'static [f64]) {
    let mut others = Overlay::all().filter(|&known| known != Overlay::ALONE);
    let Some(index) = others.position(|known| known == overlay) else { return (1, ALONE_DASH) };
    (index % 4, OVERLAY_DASHES[index / 4 % OVERLAY_DASHES.len()])
}

/// The last line is the level of knowing nothing.
pub(super) fn lines(
    run: &Run,
    [start, end]: [u64; 2],
    cursor: u64,
    columns: f64,
    palette: &Palette,
) -> Vec<Line> {
    let main = run.timeline.main().history();
    let stride = ((end - start) as f64 / columns) as u64 + 1;
    let past = [start, cursor.min(end)];
    let line = |name: &str, points, color: Color, width, dash| Line {
        name: name.to_owned(),
        points,
        color,
        width,
        dash,
    };
    let msd = |history, span| sample(history, span, stride, |point| Some(point.msd));

    let mut lines = Vec::new();
    for track in run.timeline.tracks() {
        let (color, width, dash) = match track.overlay() {
            main if main == Overlay::MAIN => (palette.honest, 2.2, &[][..]),
            reference if reference == Overlay::REFERENCE => {
                (palette.reference, 1.5, REFERENCE_DASH)
            }
            overlay => {
                let (color, dash) = overlay_style(overlay);
                (palette.overlays[color], if overlay == Overlay::ALONE { 1.8 } else { 1.4 }, dash)
            }
        };
        let fate = if track.diverged() { " diverged" } else { "" };
        let name = format!("{}{fate}", run.curve_name(track));
        lines.push(line(&name, msd(track.history(), past), color, width, dash));
    }
    let eve = sample(main, past, stride, |point| Some(point.eavesdropper?[0]));
    lines.push(line(EVE, eve, palette.eve, 1.6, &[]));
    let predicted = theory::points([start, end], stride);
    if !predicted.is_empty() {
        lines.insert(0, line(THEORY, predicted, palette.ink, 1.2, &[9.0, 4.0]));
    }
    if let Some(pinned) = &run.pinned {
        let faded = palette.honest.mix(palette.outline, 0.6);
        lines.push(line("Pinned", msd(pinned, [start, end]), faded, 1.2, &[]));
    }
    // What lies ahead of a cursor that was dragged back.
    lines.push(line(
        "",
        msd(main, [cursor, end]),
        palette.honest.mix(palette.surface, 0.7),
        1.5,
        &[],
    ));

    let mut nothing = sample(main, [start, end], stride, |point| Some(point.baseline));
    nothing.extend(nothing.last().map(|&(_, level)| (end as f64, level)));
    lines.push(line("", nothing, palette.muted, 1.0, DOTS));
    lines
}

/// The mean level of each group of `stride` iterations, or NaN where there is none.
fn sample(
    history: &History,
    [start, end]: [u64; 2],
    stride: u64,
    level: fn(&Point) -> Option<f64>,
) -> Vec<(f64, f64)> {
    let mut samples = Vec::new();
    let (mut sum, mut count) = (0.0, 0.0);
    let mut points = history.points(start..=end).peekable();
    while let Some(point) = points.next() {
        if let Some(level) = level(point) {
            (sum, count) = (sum + level, count + 1.0);
        }
        let group = point.iteration.div_ceil(stride);
        if points.peek().is_none_or(|next| next.iteration.div_ceil(stride) != group) {
            samples.push((point.iteration as f64, sum / count));
            (sum, count) = (0.0, 0.0);
        }
    }
    samples
}
