//! A rule on the plot wherever a setting changed, saying what it became.

use serde_json::Value;
use twinveil_engine::Scenario;
use twinveil_engine::scenario::{Control, Parameter};
use twinveil_state::text;

use crate::browser::palette::Palette;
use crate::widgets::chart::Chart;

const NEW_SECRET: &str = "New secret";
/// Rules closer than this, as from a dragged slider, are drawn as one.
const LEAST_GAP: f64 = 8.0;
const ROWS: usize = 3;

pub(super) fn draw(
    chart: &Chart<'_>,
    scenario: &Scenario,
    [start, end]: [u64; 2],
    palette: &Palette,
) {
    let (canvas, top, bottom) = (chart.canvas, chart.top_left[1], chart.bottom_right[1]);
    let mut marks: Vec<_> =
        scenario.changes.iter().map(|change| (change.at, Some(change))).collect();
    if let Some(at) = scenario.signal.change_at {
        marks.insert(marks.partition_point(|mark| mark.0 < at), (at, None));
    }
    canvas.set_font(11, false, "right");
    // From the newest back, each label takes the first row in which it has room.
    let (mut previous, mut taken_from) = (f64::MAX, [f64::MAX; ROWS]);
    for (at, change) in marks.into_iter().rev().filter(|(at, _)| (start..=end).contains(at)) {
        let x = chart.place(at as f64, 0.0)[0];
        if previous - x < LEAST_GAP {
            continue;
        }
        previous = x;
        canvas.segment([x, 0.0], [x, bottom]);
        canvas.stroke_dashed(palette.outline, 1.0, &[2.0, 3.0]);
        let label = change.map_or_else(
            || NEW_SECRET.to_owned(),
            |change| {
                let parts = change.set.iter().take(2).map(|(path, value)| describe(path, value));
                parts.collect::<Vec<_>>().join(", ")
            },
        );
        let width = canvas.text_width(&label);
        let right = if x - width - 4.0 < chart.top_left[0] { x + width + 4.0 } else { x - 4.0 };
        let right = right.min(canvas.width - 1.0);
        if let Some(row) = taken_from.iter().position(|&from| right < from) {
            taken_from[row] = right - width - 6.0;
            let y = top - 7.0 + 14.0 * row as f64;
            canvas.label(&label, [right, y], palette.ink, palette.surface);
        }
    }
}

fn describe(path: &str, value: &Value) -> String {
    let Ok(Parameter { label, control, .. }) = Parameter::find(path) else { return String::new() };
    match (control, value) {
        _ if path == "signal.draw" => NEW_SECRET.to_owned(),
        (_, Value::Bool(on)) if path == "mask.shared" => {
            (if *on { "Seed shared" } else { "Seed not shared" }).to_owned()
        }
        (Control::Menu(choices), _) => {
            let chosen = choices.iter().find(|(id, _)| value == id);
            chosen.map_or(*label, |(_, name)| name).to_owned()
        }
        (_, Value::Bool(on)) => format!("{label} {}", if *on { "on" } else { "off" }),
        (_, Value::Number(number)) => {
            format!("{label} {}", text::short(number.as_f64().unwrap_or(0.0)))
        }
        _ => (*label).to_owned(),
    }
}
