//! Takes a file of measurements to the reader for its layout.

use super::axis::Ticks;
use super::header::Frame;
use super::model::{Measurements, Nodes, check_size};
use super::stamp::Stamp;
use super::{long, recognise, turned, wide};
use crate::columns::Chosen;
use crate::error::{Error, Result, count};
use crate::gap_codes;
use crate::hints::{Hints, Role};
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
    let (mut account, nodes) = (Account::default(), Nodes { count: nodes, names });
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
    let table = parts::open(bytes, &mut account.notes)
        .and_then(|file| file.read(hints, &mut account, |part| rank(part, nodes), read, agree));
    let result = table.map(|table| {
        let (rows, columns) =
            (count(table.columns[0].len(), "row"), count(table.columns.len(), "column"));
        let notes =
            [vec![format!("Read {rows} of {columns}.")], account.notes, table.notes].concat();
        Measurements { notes, ..table }
    });
    Reading { result, preview: account.preview }
}

/// Among sheets and variables, series come before matrices, positions and single columns.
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
    check_size(array.rows.max(array.columns), array.rows.min(array.columns))?;
    let is_turned = hints.nodes_in_rows.unwrap_or(array.columns > limits::NODES + 1);
    let value = |row, column| match array.get(row, column) {
        value if value.is_infinite() && !hints.is_gap_word("inf") => Err(Error::new(format!(
            "Row {}, column {} is not a finite number.",
            row + 1,
            column + 1
        ))),
        value => Ok(if value.is_infinite() { f64::NAN } else { value }),
    };
    let columns = match is_turned {
        true => check_size(1, array.rows).and_then(|()| {
            (0..array.rows)
                .map(|row| (0..array.columns).map(|column| value(row, column)).collect())
                .collect()
        }),
        false => check_size(1, array.columns).and_then(|()| {
            (0..array.columns)
                .map(|column| (0..array.rows).map(|row| value(row, column)).collect())
                .collect()
        }),
    };
    let notes = is_turned.then(|| "Took each row as a node, and each column as a time.".to_owned());
    let table =
        Measurements { titles: None, columns: columns?, notes: notes.into_iter().collect() };
    untitled(table, if is_turned { Some(true) } else { hints.nodes_in_rows }, nodes)
}

fn from_text(
    text: &str,
    hints: &Hints,
    nodes: Nodes,
    account: &mut Account,
) -> Result<Measurements> {
    let table = Table::with_most_columns(text, COLUMNS)?;
    let chosen = Chosen::new(&table, hints)?;
    let mut frame = Frame::new(&table, &chosen, nodes)?;
    let is_turned = turned::claim(&table, &mut frame, &chosen, nodes);
    let is_long =
        if is_turned { Ok(false) } else { long::claim(&table, &mut frame, &chosen, nodes) };
    let layout = &frame.layout;
    layout.show(&table, &mut account.preview);
    layout.note_unused(&table, &mut account.notes);
    if layout.get(Role::Time).is_some() {
        account.notes.push(format!(
            "Took as times or row numbers: {}.",
            layout.list(layout.all(Role::Time))
        ));
    }
    if is_long? {
        return long::read(&table, &frame, hints);
    }
    let found = if is_turned {
        turned::read(&table, &frame, hints)
    } else {
        wide::read(&table, &frame, hints)
    }?;
    if found.titles.is_some() || hints.header == Some(false) && hints.nodes_in_rows.is_some() {
        return Ok(found);
    }
    let is_settled = is_turned || layout.get(Role::Time).is_some();
    untitled(found, hints.nodes_in_rows.or(is_settled.then_some(is_turned)), nodes)
}

/// In a table of bare numbers, finds which way the nodes run, and any ids or times among them.
fn untitled(
    mut table: Measurements,
    nodes_in_rows: Option<bool>,
    nodes: Nodes,
) -> Result<Measurements> {
    let Some(rows) = table.columns.first().map(Vec::len) else { return Ok(table) };
    let is_flat =
        nodes.count > 0 && table.columns.len() > rows && !table.has_column_for_each(nodes.count);
    if nodes_in_rows.is_none()
        && !starts_with_ids(&table.columns)
        && (is_flat || table.has_row_for_each(nodes.count))
    {
        check_size(table.columns.len(), rows)?;
        table.transpose();
    }
    if starts_with_ids(&table.columns) {
        table.titles =
            Some(table.columns.iter_mut().map(|column| column.remove(0).to_string()).collect());
        table.notes.push("Took the first number of each series as its node's id.".into());
    } else if table.columns.len() == nodes.count + 1 && nodes.count > 0 {
        let first = &table.columns[0];
        let is_clock = first.len() > 2
            && (first.is_sorted_by(|a, b| a < b) || first.is_sorted_by(|a, b| a > b));
        let stamps = first.iter().map(|&number| Stamp { number: Some(number), ..Stamp::default() });
        if let Some(ticks) = is_clock.then(|| Ticks::of(stamps.collect())).flatten() {
            table.columns.remove(0);
            table.notes.push("Took the first column as times.".into());
            ticks.arrange(&mut table.columns, &mut table.notes)?;
        }
    }
    Ok(table)
}

/// Whether each column starts with a whole number of its own, far from all that follow it.
fn starts_with_ids(columns: &[Vec<f64>]) -> bool {
    let is_id = |column: &Vec<f64>| {
        let Some((&id, rest)) = column.split_first().filter(|(_, rest)| rest.len() > 3) else {
            return false;
        };
        let (low, high) =
            rest.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        id.fract() == 0.0 && id > 0.0 && (id - high).max(low - id) > 5.0 * (high - low)
    };
    columns.len() > 1
        && columns.iter().all(is_id)
        && columns
            .iter()
            .enumerate()
            .all(|(n, column)| columns[..n].iter().all(|other| other[0] != column[0]))
}
