//! Whether a table that comes with no word on its content holds measurements.

use super::grid::{self, Grid};
use super::nodes::Nodes;
use super::{header, long, turned};
use crate::cell;
use crate::columns::Chosen;
use crate::hints::{Hints, Role};
use crate::rows::Row;
use crate::table::Table;
use twinveil_engine::limits;

const NO_NODES: Nodes = Nodes { count: 0, names: None };

/// Whether the table has times and values for them: `time,a,b⏎1,7,19`, but not `u,v,time⏎0,1,5`.
pub fn is_timed(table: &Table) -> bool {
    let hints = Hints::default();
    let Ok(chosen) = Chosen::new(table, &hints) else { return false };
    let Ok(mut grid) = Grid::new(table, &chosen, NO_NODES) else { return false };
    let leads = grid.times.iter().any(|&(column, _)| {
        column == 0 || grid.layout.roles[..column].iter().all(|&role| role != Role::Value)
    });
    let has_values = grid.layout.get(Role::Value).is_some();
    if turned::claim(table, &mut grid, &chosen, NO_NODES) == Ok(true) {
        return grid.layout.all(Role::Value).count() > 4;
    }
    let is_long = |grid: &mut Grid| long::claim(table, grid, &chosen, NO_NODES).unwrap_or(true);
    has_values
        && !grid.times.is_empty()
        && (leads
            || (grid.layout.header.is_some()
                && grid.width > 2
                && grid.times[0].0 < grid.width - 1
                && is_long(&mut grid)))
}

/// Whether a table without known times suits measurements better than a network.
///
/// Nine rows of `3,1,4,1,5,9` do, as does `roof;hall⏎7,5;19`. Nine rows of `3 4 0.5 7` are links.
pub fn is_recording(table: &Table) -> bool {
    let (header, start) = header::find(table, NO_NODES);
    let body = grid::sample(table, start);
    let is_value = |text: &str| cell::is_gap(text) || cell::number(text).is_some();
    if body.is_empty() || !body.iter().all(|row| is_value(row.get(table.width - 1))) {
        return false;
    }
    let first_title = header.map_or("id", |row| row.get(0));
    let is_stamp = |row: &&Row| !is_value(row.get(0)) && !cell::is_word(row.get(0));
    if header::is_clock(first_title) || body.iter().all(is_stamp) {
        return true;
    }
    let rows = table.count_rows(start);
    let values = || body.iter().flat_map(|row| row.iter().filter_map(cell::number));
    if table.width > 3 {
        // A matrix with a row too many, or links with several attributes, are networks.
        let is_binary = values().all(|value| value == 0.0 || value == 1.0);
        let has_ends = |row: &&Row| row.iter().take(2).all(|end| !cell::has_fraction(end));
        let may_be_links = table.width < 6 && body.iter().all(has_ends);
        let is_flat =
            table.width > 8 && table.width > rows + 2 && values().any(|value| value.fract() != 0.0);
        return (rows > table.width + 1 || is_flat) && !is_binary && !may_be_links;
    }
    // Fractions rule out links. Positions have no header or a known one, and are fewer.
    let has_fractions = body.iter().any(|row| cell::has_fraction(row.get(0)));
    has_fractions && (header.is_some() || table.width == 1 || rows > limits::NODES)
}
