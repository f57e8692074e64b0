//! Tiles that carry their own numbers, on one colour scale for every map.

use super::canvas::{Anchor, Canvas, Ink, Place};
use crate::model::{HeatMap, Level, Tile};
use crate::words;

const LEFT: f64 = 56.0;
const ROW_HEIGHT: f64 = 42.0;
const GAP: f64 = 2.0;
/// From blue, where the network has learned, through pale to red, where it is worse than a guess.
const COLOURS: [(f64, [u8; 3]); 5] = [
    (-25.0, [0, 90, 156]),
    (-15.0, [126, 184, 222]),
    (0.0, [244, 238, 226]),
    (15.0, [242, 178, 124]),
    (45.0, [166, 54, 14]),
];
const DIVERGED: [u8; 3] = [96, 28, 10];

pub fn draw(map: &HeatMap, canvas: &mut Canvas, width: f64) -> f64 {
    let column_width = (width - LEFT) / map.columns.len() as f64;
    let centre_of = |column: usize| LEFT + (column as f64 + 0.5) * column_width;
    for (index, (row, tiles)) in map.rows.iter().enumerate() {
        let y = (index as f64 + 0.5) * ROW_HEIGHT;
        canvas.text([LEFT - 4.0, y + 4.0], Anchor::End, Ink::Soft, row);
        for (index, (column, tile)) in map.columns.iter().zip(tiles).enumerate() {
            let (x_label, y_label, level) = (map.x_label, map.y_label, words::level(tile.level));
            let label = format!("{y_label} {row}, {x_label} {column}: {level}");
            let target = ([centre_of(index), y], [column_width - GAP, ROW_HEIGHT - GAP]);
            canvas.link((&label, &tile.scenario), target, |canvas| draw_tile(tile, canvas, target));
        }
    }
    let bottom = map.rows.len() as f64 * ROW_HEIGHT;
    for (index, column) in map.columns.iter().enumerate() {
        canvas.text([centre_of(index), bottom + 16.0], Anchor::Middle, Ink::Soft, column);
    }
    canvas.text([(LEFT + width) / 2.0, bottom + 36.0], Anchor::Middle, Ink::Text, map.x_label);
    canvas.upright_text([12.0, bottom / 2.0], map.y_label);
    let key = format!("Final MSD in dB.  • {}", map.dot_label);
    canvas.text([0.0, bottom + 58.0], Anchor::Start, Ink::Soft, &key);
    bottom + 64.0
}

fn draw_tile(tile: &Tile, canvas: &mut Canvas, ([x, y], size): (Place, Place)) {
    let corner = [x - size[0] / 2.0, y - size[1] / 2.0];
    let fill = match tile.level {
        Level::Pending => return canvas.tile(corner, size, Ink::Grid),
        Level::Diverged => DIVERGED,
        Level::Db(db) => colour(db),
    };
    let [red, green, blue] = fill.map(f64::from);
    let is_dark = 0.3 * red + 0.59 * green + 0.11 * blue < 118.0;
    let ink = Ink::Fixed([if is_dark { 255 } else { 0 }; 3]);
    canvas.tile(corner, size, Ink::Fixed(fill));
    match tile.level.db() {
        Some(db) => canvas.text([x, y + 4.0], Anchor::Middle, ink, &words::fixed(db, 0)),
        None => canvas.cross([x, y], ink),
    }
    if tile.dotted {
        canvas.dot([x, y + 12.0], 2.5, ink);
    }
}

fn colour(db: f64) -> [u8; 3] {
    let next = COLOURS.iter().position(|(stop, _)| db < *stop).unwrap_or(COLOURS.len() - 1).max(1);
    let ((low, from), (high, to)) = (COLOURS[next - 1], COLOURS[next]);
    let share = ((db - low) / (high - low)).clamp(0.0, 1.0);
    [0, 1, 2].map(|i| (f64::from(from[i]) * (1.0 - share) + f64::from(to[i]) * share) as u8)
}
