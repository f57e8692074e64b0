//! The error over time: this scheme, the reference, Eve and any overlays.

mod curves;
mod marks;
mod theory;
mod tools;

use js_sys::{Array, Uint8Array};
use twinveil_jobs::plot::{BASELINE, EVE};
use twinveil_state::outcome::Levels;
use twinveil_state::{State, plot, text};
use wasm_bindgen::JsCast;

use super::Panel;
use crate::app::{self, Frame};
use crate::browser::canvas::{self, Canvas, Point};
use crate::browser::dom::{self, ElementExt};
use crate::browser::palette::Palette;
use crate::widgets::chart::{Chart, Line, level_range};

pub const PANEL: Panel = Panel::standing("plot", "Plot", mount);

/// The plot starts `iterations` wide, stretches to this many times that, and then scrolls.
const MOST_STRETCH: u64 = 3;
const LEAST_WIDTH: u64 = 20;
/// As many as a printed figure can show. Each is the mean of the iterations that it stands for.
const EXPORTED_POINTS: f64 = 260.0;

fn mount() {
    tools::mount();
    let mut canvas = app::canvas("#plot");
    for (name, inside) in [("pointermove", true), ("pointerdown", true), ("pointerleave", false)] {
        let element = canvas.element.clone();
        dom::listen(&canvas.element, name, move |event| {
            let at = inside.then(|| canvas::locate(&element, event.unchecked_ref()).0);
            app::touch(move |state| state.interaction.plot_hover = at);
        });
    }
    app::add_panel(move |state, frame| {
        if frame.changed {
            theory::follow(state);
            dom::find("#plot-subject").set_text(plot::subject(state));
        }
        if frame.begin(&mut canvas) {
            draw(state, frame, &canvas);
        }
    });
}

/// The curves from the run's start to its end, as [`twinveil_jobs::plot::Curve`]s.
pub fn whole_run(state: &State) -> Array {
    let (end, palette) = (state.run.timeline.end(), Palette::default());
    let lines = curves::lines(&state.run, [0, end], end, EXPORTED_POINTS, &palette);
    let curve = |line: &Line| {
        let mut block = Vec::new();
        for (at, level) in &line.points {
            block.extend_from_slice([at.to_le_bytes(), level.to_le_bytes()].as_flattened());
        }
        Array::of2(&line.name.as_str().into(), &Uint8Array::from(&block[..]))
    };
    lines.iter().map(curve).collect()
}

/// The first and last iteration on the axis.
fn window(state: &State) -> [u64; 2] {
    let timeline = &state.run.timeline;
    let least = timeline.settings().iterations.max(LEAST_WIDTH);
    if timeline.main().diverged() && timeline.end() < least / 2 {
        return [0, (2 * timeline.end()).max(LEAST_WIDTH)];
    }
    let end = timeline.end().max(least);
    let width = if state.interaction.whole_run { end } else { end.min(MOST_STRETCH * least) };
    let start = (end - width).min(timeline.cursor().saturating_sub(width / 2));
    [start, start + width]
}

fn draw(state: &State, frame: &Frame, canvas: &Canvas) {
    let (window, palette) = (window(state), &frame.palette);
    let lines =
        curves::lines(&state.run, window, state.run.timeline.cursor(), canvas.width, palette);
    let levels = level_range(lines.iter().flat_map(|line| &line.points).map(|point| point.1));
    canvas.set_font(12, true, "left");
    let margin = lines.iter().map(|line| canvas.text_width(&line.name)).fold(0.0, f64::max) + 8.0;
    let chart = Chart::new(canvas, palette, window.map(|x| x as f64), levels, margin);
    chart.draw_lines(&lines);
    match plot::what_eves_error_hides(&state.run) {
        Some(remark) => explain_eve(&chart, &lines, remark, frame),
        None => name_baseline(&chart, &lines, margin, frame),
    }
    marks::draw(&chart, state.run.timeline.scenario(), window, palette);
    chart.label_ends(&lines);
    if let Some(pointer) = state.interaction.plot_hover {
        draw_values(&chart, &lines, pointer, frame);
    }
    if frame.retell {
        canvas.describe(&finding(state));
    }
}

/// Under the last line or else over it, wherever no curve ends or has its name.
fn name_baseline(chart: &Chart<'_>, lines: &[Line], name_width: f64, frame: &Frame) {
    let end = |line: &Line| line.points.last().map(|&(at, level)| chart.place(at, level));
    let Some((Some([x, y]), curves)) = lines.split_last().map(|(last, rest)| (end(last), rest))
    else {
        return;
    };
    chart.canvas.set_font(12, false, "right");
    let left = x - chart.canvas.text_width(BASELINE) - name_width;
    let is_free = |y: &f64| {
        !curves.iter().filter_map(end).any(|end| end[0] > left && (end[1] - y).abs() < 13.0)
    };
    if let Some(y) = [y + 9.0, y - 9.0].into_iter().find(is_free) {
        chart.canvas.label(BASELINE, [x, y], frame.palette.muted, frame.palette.surface);
    }
}

/// Stands in for the baseline's name, as "knowing nothing" would be untrue of her.
fn explain_eve(chart: &Chart<'_>, lines: &[Line], remark: &str, frame: &Frame) {
    let level = |line: &Line| line.points.last().map(|&(at, level)| chart.place(at, level)[1]);
    let eve = lines.iter().find(|line| line.name == EVE).and_then(level);
    let (Some(eve), Some(baseline)) = (eve, lines.last().and_then(level)) else { return };
    let (canvas, palette, right) = (chart.canvas, &frame.palette, chart.bottom_right[0]);
    canvas.set_font(12, false, "right");
    let y = eve.max(baseline) + 15.0;
    canvas.label(&["large error, ", remark].concat(), [right, y], palette.eve, palette.surface);
}

/// A rule under the pointer, with each line's level there.
fn draw_values(chart: &Chart<'_>, lines: &[Line], [x, _]: Point, frame: &Frame) {
    let (canvas, palette, iteration) =
        (chart.canvas, &frame.palette, chart.iteration_at(x).round());
    let mut rows = vec![(format!("Iteration {}", text::count(iteration as u64)), palette.ink)];
    for line in lines.iter().filter(|line| !line.name.is_empty()) {
        let next = line.points.partition_point(|point| point.0 < iteration);
        let within = line.points.first().is_some_and(|first| first.0 <= iteration);
        if let Some(&(_, level)) = line.points.get(next).filter(|point| within && !point.1.is_nan())
        {
            rows.push((format!("{}: {}", line.name, text::db(level)), line.color));
            canvas.circle(chart.place(iteration, level), 3.0);
            canvas.fill(line.color);
        }
    }
    if rows.len() == 1 {
        return;
    }
    let top = chart.top_left[1];
    canvas.segment([x, top], [x, chart.bottom_right[1]]);
    canvas.stroke(palette.outline, 1.0);
    canvas.set_font(12, true, "left");
    let width = rows.iter().map(|(row, _)| canvas.text_width(row)).fold(0.0, f64::max) + 14.0;
    let left = if x + 10.0 + width < canvas.width { x + 10.0 } else { (x - 10.0 - width).max(1.0) };
    canvas.rectangle([left, top], [width, 15.0 * rows.len() as f64 + 8.0]);
    canvas.context.stroke();
    canvas.fill(palette.surface);
    for (index, (row, color)) in rows.iter().enumerate() {
        canvas.text(row, [left + 7.0, top + 12.0 + 15.0 * index as f64], *color);
    }
}

fn finding(state: &State) -> String {
    let run = &state.run;
    let mut finding = "Error over time. Lately".to_owned();
    for track in run.timeline.tracks() {
        let levels = Levels::of(&run.timeline, track);
        finding += &format!(", {} is at {}", run.curve_name(track), text::db(levels.msd));
        if let Some([msd, _]) = levels.eavesdropper {
            finding += &format!(", Eve is at {}", text::db(msd));
            finding.extend(plot::what_eves_error_hides(run).map(|remark| format!(", {remark}")));
        }
    }
    finding + "." + &theory::finding()
}
