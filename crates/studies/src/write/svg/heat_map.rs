//! Tiles that carry their own numbers, on one colour scale for every map.

use super::Brief;
use super::canvas::{Anchor, Canvas, Ink, Medium, Place, text_width};
use crate::model::{HeatMap, Level, Tile};
use crate::words;
use crate::write::cut::Emphasis;

const LEFT: f64 = 56.0;
const BELOW: f64 = 64.0;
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

/// A slide leaves the numbers to the colours, and gives a key to those.
pub fn draw(map: &HeatMap, canvas: &mut Canvas, brief: &Brief) -> f64 {
    let (width, rows) = (brief.width, map.rows.len() as f64);
    let row_height = brief.height.map_or(ROW_HEIGHT, |height| (height - BELOW) / rows);
    let column_width = (width - LEFT) / map.columns.len() as f64;
    let centre_of = |column: usize| LEFT + (column as f64 + 0.5) * column_width;
    for (index, (row, tiles)) in map.rows.iter().enumerate() {
        let (y, emphasis) = ((index as f64 + 0.5) * row_height, brief.emphasis(index));
        canvas.text([LEFT - 4.0, y + 4.0], Anchor::End, Ink::Soft, row);
        if emphasis == Emphasis::Hidden {
            continue;
        }
        let draw_row = |canvas: &mut Canvas| {
            for (index, (column, tile)) in map.columns.iter().zip(tiles).enumerate() {
                let (x_label, y_label, level) =
                    (map.x_label, map.y_label, words::level(tile.level));
                let label = format!("{y_label} {row}, {x_label} {column}: {level}");
                let target = ([centre_of(index), y], [column_width - GAP, row_height - GAP]);
                let link = (label.as_str(), &tile.scenario.clone().into());
                canvas.link(link, target, |canvas| draw_tile(tile, canvas, target));
            }
        };
        if canvas.medium == Medium::Slide {
            canvas.group(emphasis, draw_row)
        } else {
            draw_row(canvas)
        }
    }
    let bottom = rows * row_height;
    for (index, column) in map.columns.iter().enumerate() {
        canvas.text([centre_of(index), bottom + 16.0], Anchor::Middle, Ink::Soft, column);
    }
    canvas.text([(LEFT + width) / 2.0, bottom + 36.0], Anchor::Middle, Ink::Text, map.x_label);
    canvas.upright_text([12.0, bottom / 2.0], map.y_label);
    let y = bottom + 58.0;
    if canvas.medium == Medium::Slide {
        colour_key(canvas, [LEFT, y]);
        canvas.text([width, y], Anchor::End, Ink::Soft, &format!("• {}", map.dot_label));
    } else {
        let key = format!("Final MSD in dB.  • {}", map.dot_label);
        canvas.text([0.0, y], Anchor::Start, Ink::Soft, &key);
    }
    bottom + BELOW
}

fn colour_key(canvas: &mut Canvas, [mut x, y]: Place) {
    for (name, fill) in [("learns", COLOURS[0].1), ("fails", COLOURS[4].1), ("diverges", DIVERGED)]
    {
        canvas.tile([x, y - 11.0], [14.0, 14.0], Ink::Fixed(fill));
        if fill == DIVERGED {
            canvas.cross([x + 7.0, y - 4.0], Ink::Fixed([255; 3]));
        }
        canvas.text([x + 18.0, y], Anchor::Start, Ink::Soft, name);
        x += 28.0 + text_width(name);
    }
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
    let is_slide = canvas.medium == Medium::Slide;
    match tile.level.db() {
        Some(_) if is_slide => {}
        Some(db) => canvas.text([x, y + 4.0], Anchor::Middle, ink, &words::fixed(db, 0)),
        None => canvas.cross([x, y], ink),
    }
    if tile.dotted {
        let (below, radius) = if is_slide { (0.0, 4.5) } else { (12.0, 2.5) };
        canvas.dot([x, y + below], radius, ink);
    }
}

fn colour(db: f64) -> [u8; 3] {
    let next = COLOURS.iter().position(|(stop, _)| db < *stop).unwrap_or(COLOURS.len() - 1).max(1);
    let ((low, from), (high, to)) = (COLOURS[next - 1], COLOURS[next]);
    let share = ((db - low) / (high - low)).clamp(0.0, 1.0);
    [0, 1, 2].map(|i| (f64::from(from[i]) * (1.0 - share) + f64::from(to[i]) * share) as u8)
}
