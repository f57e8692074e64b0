//! The true key against the rebuilt one, and the harm that the difference does against its bound.

use twinveil_engine::math::vector;
use twinveil_engine::timeline::Point;
use twinveil_state::{State, text};

use super::Panel;
use crate::app::{self, Frame};
use crate::browser::canvas::Canvas;
use crate::browser::dom::{self, ElementExt};
use crate::widgets::chart::{Chart, Line, level_range};
use crate::widgets::vectors::Figure;

pub const PANEL: Panel =
    Panel { applies: super::has_room_for_key, ..Panel::tab("key", "The key", MARKUP, mount) };

const MARKUP: &str = r#"
<div class="figures">
  <figure><h3>True key (marks) and <span class="honest">rebuilt key</span></h3><div class="drawing"><canvas id="key-values" role="img" aria-label="The true key against the rebuilt one"></canvas></div><figcaption id="key-values-note"></figcaption></figure>
  <figure><h3>Shift caused by key errors <small>dB</small></h3><div class="drawing"><canvas id="key-bound" role="img" aria-label="The actual error against its bound"></canvas></div><figcaption id="key-bound-note"></figcaption></figure>
</div>"#;

const ITERATIONS_SHOWN: u64 = 300;

fn mount() {
    let [mut values, mut bound] = ["#key-values", "#key-bound"].map(app::canvas);
    app::add_panel(move |state, frame| {
        if frame.begin(&mut values) {
            tell(frame, &values, "#key-values-note", &draw_keys(state, frame, &values));
        }
        if frame.begin(&mut bound) {
            tell(frame, &bound, "#key-bound-note", &draw_bound(state, frame, &bound));
        }
    });
}

fn tell(frame: &Frame, canvas: &Canvas, caption: &str, finding: &str) {
    if frame.retell {
        dom::find(caption).set_text(finding);
        canvas.describe(finding);
    }
}

fn draw_keys(state: &State, frame: &Frame, canvas: &Canvas) -> String {
    let simulation = state.run.timeline.main().simulation();
    if !simulation.settings().profile().keyed {
        return "This algorithm sends its messages without a key.".to_owned();
    }
    let Some(trace) = simulation.link_trace() else {
        return "Tap a link to see its key.".to_owned();
    };
    let figure =
        Figure { values: &trace.rebuilt_key, truth: Some(&trace.key), color: frame.palette.honest };
    figure.draw_bars(canvas, &frame.palette);
    let error =
        vector::squared_distance(&trace.rebuilt_key, &trace.key) / vector::energy(&trace.key);
    if let Some(hint) = simulation.hint_trace() {
        let pitch = canvas.width / hint.sent.len() as f64;
        canvas.set_font(16, true, "center");
        for entry in hint.misread() {
            let at = [(entry as f64 + 0.5) * pitch, 8.0];
            canvas.label("×", at, frame.palette.danger, frame.palette.surface);
        }
        let traffic = simulation.traffic();
        let [misread, sent] =
            [traffic.misread_symbols, traffic.hint_symbols].map(|x| text::count(x as u64));
        return format!(
            "Symbols misread (×): {} of {} here, and {misread} of {sent} in the whole run.",
            hint.misread().count(),
            hint.sent.len(),
        );
    }
    format!(
        "On the tapped link, the rebuilt key is off by {} %.",
        text::fixed(100.0 * error.sqrt(), 2)
    )
}

fn draw_bound(state: &State, frame: &Frame, canvas: &Canvas) -> String {
    let (timeline, palette) = (&state.run.timeline, &frame.palette);
    let end = timeline.cursor().max(ITERATIONS_SHOWN);
    let window = end - ITERATIONS_SHOWN..=timeline.cursor();
    let series = |index: usize| -> Vec<(f64, f64)> {
        let point = |point: &Point| Some((point.iteration as f64, point.key_error?[index]));
        timeline.main().history().points(window.clone()).filter_map(point).collect()
    };
    let (actual, bound) = (series(0), series(1));
    let (Some(&(_, now)), Some(&(_, limit))) = (actual.last(), bound.last()) else {
        return "No key is rebuilt with errors here, so there is no shift.".to_owned();
    };
    let levels = level_range(actual.iter().chain(&bound).map(|point| point.1));
    let chart = Chart::new(canvas, palette, [*window.start() as f64, end as f64], levels, 52.0);
    let lines = [
        Line {
            name: "bound".to_owned(),
            points: bound,
            color: palette.ink,
            width: 1.2,
            dash: &[4.0, 3.0],
        },
        Line {
            name: "actual".to_owned(),
            points: actual,
            color: palette.honest,
            width: 1.6,
            dash: &[],
        },
    ];
    // A quantised hint is seldom misread, and a line between those times would make up the rest.
    let is_rare = state.settings().hint_levels.is_some();
    if is_rare {
        for line in &lines {
            line.points.iter().for_each(|&(at, level)| canvas.circle(chart.place(at, level), 2.5));
            canvas.fill(line.color);
        }
    } else {
        chart.draw_lines(&lines);
    }
    chart.label_ends(&lines);
    let shift = if is_rare { "At the last misread symbol, the shift was" } else { "The shift is" };
    format!("{shift} {}; eq. (13) bounds it by {}.", text::db(now), text::db(limit))
}
