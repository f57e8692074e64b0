//! One node on each line, with its coordinates. Links come from a joining rule.

use super::builder::{Ids, label_with_id};
use super::detect::{self, Header};
use super::geometry::{LATITUDES, LONGITUDES, Space, XS, YS};
use super::{Join, Network};
use crate::cell;
use crate::error::{Result, check_limit, count, quoted};
use crate::rows::Row;
use crate::table::Table;
use twinveil_engine::limits;

const IDS: &[&str] = &[
    "id",
    "nodeid",
    "stationid",
    "sensorid",
    "siteid",
    "code",
    "node",
    "station",
    "sensor",
    "site",
];
const LABELS: &[&str] = &["name", "label", "nodename", "stationname", "sensorname", "city"];

pub fn header<'t, 'a>(table: &'t Table<'a>) -> Option<(Header<'t, 'a>, Space)> {
    let find = |titles, space| {
        // “x y” may be a link, or part of a title.
        let has_numbers = |header: &Header| {
            let mut below = table.head[header.start..].iter().peekable();
            let is_point =
                |row: &Row| header.columns.iter().any(|&c| cell::number(row.get(c)).is_some());
            below.peek().is_none() || below.any(is_point)
        };
        let fitting = detect::headers(table, titles).filter(has_numbers);
        Some((fitting.min_by_key(|header| header.row.width().abs_diff(table.width))?, space))
    };
    find([LONGITUDES, LATITUDES], Space::Globe).or_else(|| find([XS, YS], Space::Plane))
}

struct Layout {
    start: usize,
    space: Space,
    coordinates: [usize; 2],
    id: Option<usize>,
    label: Option<usize>,
    width: usize,
}

fn layout(table: &Table, notes: &mut Vec<String>) -> Layout {
    let Some((Header { row, mut start, columns }, space)) = header(table) else {
        let start = detect::numbers_start(table);
        let is_id =
            |row: &Row| cell::whole(row.get(0)).is_some() || cell::number(row.get(0)).is_none();
        let x = usize::from(table.width > 2 && table.head[start..].iter().all(is_id));
        table.note_skipped(start, None, notes);
        notes.push(format!(
            "Took columns {} and {} as x and y. For degrees, title them “lat” and “lon”.",
            x + 1,
            x + 2
        ));
        let (coordinates, id, width) = ([x, x + 1], (x == 1).then_some(0), table.width);
        return Layout { start, space: Space::Plane, coordinates, id, label: None, width };
    };
    let is_units = |row: &Row| !row.iter().any(|text| text.contains(|c: char| c.is_ascii_digit()));
    start += usize::from(table.head.get(start).is_some_and(is_units));
    table.note_skipped(start, Some(row), notes);
    // R leaves out the title above its row names.
    let below = &table.head[start..];
    let shift = usize::from(
        below.iter().all(|data| data.width() == row.written + 1)
            && below.first().is_some_and(|data| data.get(0) == "1" || cell::is_word(data.get(0)))
            && table.separator != ',',
    );
    let [x, y] = columns.map(|column| quoted(row.get(column)));
    notes.push(format!("Took the positions from the columns {x} and {y}."));
    let titled = |titles| detect::column(row, titles).map(|column| column + shift);
    let (id, label) = (titled(IDS), titled(LABELS));
    let coordinates = columns.map(|column| column + shift);
    let first_names_rows = !coordinates.contains(&0)
        && below.iter().enumerate().all(|(n, data)| {
            let is_new = below[..n].iter().all(|other| other.get(0) != data.get(0));
            is_new && (cell::whole(data.get(0)).is_some() || cell::is_word(data.get(0)))
        });
    let id = id.or((label.is_none() && first_names_rows).then_some(0));
    Layout { start, space, coordinates, id, label, width: row.written + shift }
}

pub fn read(table: &Table, join: Join, notes: &mut Vec<String>) -> Result<Network> {
    let Layout { start, space, coordinates, id, label, width } = layout(table, notes);
    let (mut points, mut names) = (Vec::new(), Vec::new());
    let (mut ids, mut numbers) = (Ids::default(), table.numbers());
    for row in table.rows(start) {
        let row = row?;
        if row.is_summary() {
            notes.push(format!("Stopped at the totals on line {}.", row.line));
            break;
        }
        check_limit(points.len() + 1, limits::NODES, "nodes")?;
        if row.width() > width {
            return Err(row.error(format!(
                "This row has {} cells instead of {width}. Put cells that hold the separator in quotes.",
                row.width()
            )));
        }
        let [x, y] = coordinates.map(|column| match row.get(column) {
            "" => Err(row.error(format!("The coordinate in column {} is missing.", column + 1))),
            text => numbers.read(text, row.line, column),
        });
        points.push(space.check([x?, y?]).map_err(|error| error.at(row.line))?);
        let Some(key) = id.or(label) else { continue };
        let key = row.name(key)?;
        if key.is_empty() || ids.find_or_add(key.clone())? != names.len() {
            return Err(row.error(format!("The id {} is empty or repeated.", quoted(&key))));
        }
        names.push(label_with_id(&label.map_or(Ok(String::new()), |c| row.name(c))?, &key));
    }
    numbers.finish(notes)?;
    notes.push(match (join, space) {
        (Join::Nearest(k), _) => {
            format!("Joined each node to its {}.", count(k, "nearest neighbour"))
        }
        (Join::Radius(radius), Space::Globe) => format!("Joined nodes up to {radius} km apart."),
        (Join::Radius(radius), Space::Plane) => format!("Joined nodes up to {radius} apart."),
    });
    let names = Some(names).filter(|names| !names.is_empty());
    let network = space.join(&points, join)?.into_network(points.len(), names);
    Ok(Network { positions: Some(space.draw(&points)), ..network })
}
