//! A rule on the plot wherever a setting changed, saying what it became.

use twinveil_engine::Scenario;
use twinveil_state::marks::{label, marks};

use crate::browser::palette::Palette;
use crate::widgets::chart::Chart;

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
    canvas.set_font(12, false, "right");
    // From the newest back, each label takes the first row in which it has room.
    let (mut previous, mut taken_from) = (f64::MAX, [f64::MAX; ROWS]);
    for (at, change) in
        marks(scenario).into_iter().rev().filter(|(at, _)| (start..=end).contains(at))
    {
        let x = chart.place(at as f64, 0.0)[0];
        if previous - x < LEAST_GAP {
            continue;
        }
        canvas.segment([x, 0.0], [x, bottom]);
        canvas.stroke_dashed(palette.outline, 1.0, &[2.0, 3.0]);
        let label = label(change);
        let width = canvas.text_width(&label);
        let (after, wall) = (x + width + 4.0, previous.min(chart.bottom_right[0] + 4.0));
        let goes_after = after < wall.min(taken_from[0]) || x - width - 4.0 < chart.top_left[0];
        previous = x;
        let right = if goes_after { after } else { x - 4.0 };
        let right = right.min(canvas.width - 1.0);
        if let Some(row) = taken_from.iter().position(|&from| right < from) {
            taken_from[row] = right - width - 6.0;
            let y = top - 7.0 + 14.0 * row as f64;
            canvas.label(&label, [right, y], palette.ink, palette.surface);
        }
    }
}
