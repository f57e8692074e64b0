//! Takes a file of measurements to the reader for its layout.

use super::grid::Grid;
use super::model::{Measurements, check_size};
use super::nodes::Nodes;
use super::{bare, long, recognise, turned, wide};
use crate::columns::Chosen;
use crate::error::{Error, Result, count};
use crate::gap_codes;
use crate::hints::{Hints, Role};
use crate::network;
use crate::parts::{self, Array, Body, Part};
use crate::preview::{Account, Reading};
use crate::table::Table;
use twinveil_engine::limits;

/// With a row for each node, there is a column for each time.
pub const COLUMNS: usize = 500_000;

/// Reads a table of measurements in any format and layout that `docs/formats.md` lists.
pub fn read_measurements(bytes: &[u8]) -> std::result::Result<Measurements, Error> {
    read_measurements_with(bytes, &Hints::default(), 0, None).result
}

/// As [`read_measurements`], with the user's word on the layout, and with a preview of it.
///
/// The network's number of nodes and their names help to tell the layout. Without one, give 0.
pub fn read_measurements_with(
    bytes: &[u8],
    hints: &Hints,
    nodes: usize,
    names: Option<&[String]>,
) -> Reading<Measurements> {
    let (mut account, nodes) = (Account::default(), Nodes::new(nodes, names));
    let read = |body: &Body, account: &mut Account| {
        let mut table = match body {
            Body::Array(array) if hints.columns.is_empty() => {
                from_array(array, hints, nodes, account)
            }
            Body::Array(array) => {
                check_size(array.rows, array.columns.min(limits::NODES))?;
                from_text(&array.to_text(false), hints, nodes, account)
            }
            Body::Text(text) => from_text(text, hints, nodes, account),
        }?;
        gap_codes::apply(&mut table.columns, hints, &mut table.notes)?;
        if table.columns.iter().flatten().all(|value| value.is_nan()) {
            return Err(Error::new("The table holds no measurements."));
        }
        Ok(table)
    };
    let agree = |a: &Measurements, b: &Measurements| a.columns == b.columns;
    let table = parts::open(bytes, &mut account.notes).and_then(|file| {
        let (table, part) =
            file.read(hints, &mut account, |part| rank(part, nodes), read, agree)?;
        file.note_used(&[part], &mut account.notes);
        Ok(table)
    });
    let result = table.map(|table| {
        let (rows, columns) =
            (count(table.columns[0].len(), "row"), count(table.columns.len(), "column"));
        let notes =
            [vec![format!("Read {rows} of {columns}.")], account.notes, table.notes].concat();
        Measurements { notes, ..table }
    });
    Reading { result, preview: account.preview }
}

/// Among sheets and variables, series come first: for 4 nodes, 4 × 24 before 4 × 4, 4 × 2 and 24 × 1.
fn rank(part: &Part, nodes: Nodes) -> [bool; 4] {
    match &part.body {
        Body::Array(array) => {
            let (short, long) = (array.rows.min(array.columns), array.rows.max(array.columns));
            let other_side = [(array.rows, array.columns), (array.columns, array.rows)]
                .into_iter()
                .find(|&(side, _)| side == nodes.count);
            let is_series =
                short > 1 && short < long && other_side.is_none_or(|(_, times)| times > 3);
            [
                is_series,
                if nodes.count == 0 { short > 3 } else { other_side.is_some() },
                !part.is_nested(),
                array.rows > array.columns && nodes.count == 0,
            ]
        }
        Body::Text(text) => Table::with_most_columns(text, COLUMNS).map_or([false; 4], |table| {
            let is_timed = recognise::is_timed(&table);
            [
                is_timed,
                is_timed || recognise::is_recording(&table),
                table.head.iter().any(|row| row.has_number()),
                true,
            ]
        }),
    }
}

fn from_array(
    array: &Array,
    hints: &Hints,
    nodes: Nodes,
    account: &mut Account,
) -> Result<Measurements> {
    array.show(&mut account.preview);
    let is_turned = hints.nodes_in_rows.unwrap_or(array.columns > limits::NODES + 1);
    let [nodes_found, times] =
        if is_turned { [array.rows, array.columns] } else { [array.columns, array.rows] };
    check_size(times, nodes_found)?;
    let value = |node, time| {
        let [row, column] = if is_turned { [node, time] } else { [time, node] };
        match array.get(row, column) {
            value if !value.is_infinite() => Ok(value),
            _ if hints.is_gap_word("inf") => Ok(f64::NAN),
            _ => Err(Error::new(format!(
                "Row {}, column {} is not a finite number.",
                row + 1,
                column + 1
            ))),
        }
    };
    let series = |node| (0..times).map(|time| value(node, time)).collect();
    let columns = (0..nodes_found).map(series).collect::<Result<_>>()?;
    let notes = is_turned.then(|| turned::NOTE.to_owned()).into_iter().collect();
    let is_upright = is_turned || hints.nodes_in_rows.is_some();
    bare::interpret(Measurements { titles: None, columns, notes }, is_upright, hints, nodes)
}

fn from_text(
    text: &str,
    hints: &Hints,
    nodes: Nodes,
    account: &mut Account,
) -> Result<Measurements> {
    if let Some(syntax) = network::syntax_other_than_table(text) {
        return Err(Error::new(format!(
            "Measurements are not read from {syntax}. Save the table as CSV."
        )));
    }
    let table = Table::with_most_columns(text, COLUMNS)?;
    let chosen = Chosen::new(&table, hints)?;
    let mut grid = Grid::new(&table, &chosen, nodes)?;
    let is_turned = turned::claim(&table, &mut grid, &chosen, nodes);
    let is_long = if is_turned == Ok(false) {
        long::claim(&table, &mut grid, &chosen, nodes)
    } else {
        Ok(false)
    };
    let layout = &grid.layout;
    layout.show(&table, &mut account.preview);
    layout.note_unused(&table, &mut account.notes);
    if layout.get(Role::Time).is_some() {
        account.notes.push(format!(
            "Took as times or row numbers: {}.",
            layout.list(layout.all(Role::Time))
        ));
    }
    let is_turned = is_turned?;
    let found = match (is_turned, is_long?) {
        (true, _) => turned::read(&table, &grid, hints),
        (_, true) => long::read(&table, &grid, hints),
        _ => wide::read(&table, &grid, hints),
    }?;
    if found.titles.is_some() || found.columns.iter().all(Vec::is_empty) {
        return Ok(found);
    }
    let is_upright = is_turned || hints.nodes_in_rows.is_some() || layout.get(Role::Time).is_some();
    bare::interpret(found, is_upright, hints, nodes)
}
