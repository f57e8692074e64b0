//! Tables with one column for each node and one row for each time.

use crate::array::{Array, bad_entry};
use crate::cell;
use crate::error::{Error, Result, check_file_size, check_limit, count, listed};
use crate::rows::Row;
use crate::table::{Table, commonest};
use crate::text;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use twinveil_engine::limits;

const TIMES: &[&str] = &[
    "time",
    "times",
    "date",
    "datetime",
    "timestamp",
    "utc",
    "epoch",
    "year",
    "month",
    "day",
    "hour",
    "minute",
    "second",
    "seconds",
    "index",
    "step",
    "iteration",
    "sample",
    "unnamed0",
];
/// These could name a node, so they mean a time only in the first column.
const TIMES_IF_FIRST: &[&str] = &["", "t", "k", "n", "i", "id", "row"];

/// The columns of a table, before they are given to nodes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Measurements {
    /// One for each column, if the table has a header.
    pub titles: Option<Vec<String>>,
    /// At least one column, all of one length, oldest value first, with NaN for a gap.
    #[serde(with = "gaps")]
    pub columns: Vec<Vec<f64>>,
    /// Sentences for the user. The first gives the size.
    pub notes: Vec<String>,
}

/// Reads a table of measurements from text, or from a NumPy or MATLAB file.
pub fn read_measurements(bytes: &[u8]) -> std::result::Result<Measurements, Error> {
    check_file_size(bytes.len() as u64)?;
    let mut notes = Vec::new();
    let is_table = |rows, columns| columns > 1 && rows > columns;
    let (titles, columns) = match Array::read(bytes, is_table, &mut notes)? {
        Some(array) => (None, from_array(&array)?),
        None => from_table(&Table::new(&text::decode(bytes, &mut notes)?)?, &mut notes)?,
    };
    if columns.iter().flatten().all(|value| value.is_nan()) {
        return Err(Error::new("The table holds no measurements."));
    }
    let size = format!("{} of {}", count(columns[0].len(), "row"), count(columns.len(), "column"));
    notes.insert(0, format!("Read {size}."));
    Ok(Measurements { titles, columns, notes })
}

fn check_size(rows: usize, columns: usize) -> Result<()> {
    check_limit(columns, limits::NODES, "columns (one for each node)")?;
    check_limit(rows.saturating_mul(columns), limits::TABLE_CELLS, "cells")
}

fn from_array(array: &Array) -> Result<Vec<Vec<f64>>> {
    check_size(array.rows, array.columns)?;
    let value = |row, column| match array.get(row, column) {
        value if value.is_infinite() => Err(bad_entry(row, column)),
        value => Ok(value),
    };
    (0..array.columns)
        .map(|column| (0..array.rows).map(|row| value(row, column)).collect())
        .collect()
}

fn is_time(title: &str, column: usize) -> bool {
    let title = cell::keyword(title);
    TIMES.contains(&title.as_str()) || (column == 0 && TIMES_IF_FIRST.contains(&title.as_str()))
}

/// Whether a first column with this title counts times, where it might otherwise count nodes.
pub(crate) fn is_clock(title: &str) -> bool {
    let counts_anything = cell::is_one_of(&cell::keyword(title), &["index", "unnamed0"]);
    title == "t" || (is_time(title, 1) && !counts_anything)
}

/// The header, and where the data starts in the table's head.
pub(crate) fn find_header<'t, 'a>(table: &'t Table<'a>) -> (Option<&'t Row<'a>>, usize) {
    let top = table.top();
    let rows = &table.head[top..];
    let is_header = |&(n, row): &(usize, &Row)| {
        let has_number = row.iter().any(|text| cell::number(text).is_some());
        let has_ids = row
            .iter()
            .skip(1)
            .all(|text| cell::whole(text).is_some() || cell::number(text).is_none());
        let first = row.get(0);
        let below = rows.get(n + 1).map_or("", |row| row.get(0));
        let heads_times = (first.is_empty() && n == 0 && counts_rows(&rows[1..]))
            || (cell::is_word(first) && (is_time(first, 0) || (has_ids && !cell::is_word(below))));
        let is_words = row.iter().skip(usize::from(row.width() > 1)).any(cell::is_word);
        if has_number {
            heads_times || (n == 0 && row.width() > 2 && row.counts_up())
        } else {
            is_words
        }
    };
    let headers = rows.iter().enumerate().take_while(is_header).count();
    // Of a title, group names, node names and units, the node names differ the most.
    let variety =
        |row: &&Row| row.iter().filter(|text| !text.is_empty()).collect::<HashSet<_>>().len();
    let commented = table.commented.as_ref().filter(|row| row.width() == table.width);
    // Unquoted decimal commas make a header look as short as a title. Keeping it shows the fault.
    let short = table.head[..top]
        .last()
        .filter(|row| table.separator == ',' && row.width() > 1 && row.line + 1 == rows[0].line);
    (rows[..headers].iter().max_by_key(variety).or(short).or(commented), top + headers)
}

/// Whether the first column holds times or counts up, as below the empty title that pandas writes.
fn counts_rows(rows: &[Row]) -> bool {
    let is_stamp = |text| cell::number(text).is_none() && !cell::is_gap(text);
    let counts =
        |first| rows.iter().zip(first..).all(|(row, n)| cell::whole(row.get(0)) == Some(n));
    counts(0) || counts(1) || rows.iter().all(|row| is_stamp(row.get(0)))
}

/// One title for each column of the file, empty where there is none.
fn titles(header: Option<&Row>, body: &[Row]) -> Result<Vec<String>> {
    let Some(header) = header else {
        return Ok(vec![
            String::new();
            commonest(body.iter().map(|row| row.written)).min(limits::NODES + 1)
        ]);
    };
    // R gives its row names no title, and a date and a time may share one.
    let is_short = body.iter().all(|row| row.width() == header.written + 1) && counts_rows(body);
    let untitled = is_short.then(|| Ok(String::new()));
    untitled.into_iter().chain((0..header.width()).map(|column| header.name(column))).collect()
}

type Columns = (Option<Vec<String>>, Vec<Vec<f64>>);

fn from_table(table: &Table, notes: &mut Vec<String>) -> Result<Columns> {
    let (header, start) = find_header(table);
    table.note_skipped(start, header, notes);
    let body = &table.head[start..];
    if body.is_empty() {
        return Err(Error::new("The table has no rows of numbers."));
    }
    let titles = titles(header, body)?;
    let is_text = |column: usize| {
        let cells = body.iter().map(|row| row.get(column)).filter(|text| !cell::is_gap(text));
        let mut cells = cells.peekable();
        cells.peek().is_some() && cells.all(|text| cell::number(text).is_none())
    };
    let is_measured = |&column: &usize| {
        !is_text(column) && (header.is_none() || !is_time(&titles[column], column))
    };
    let (mut kept, others): (Vec<_>, Vec<_>) = (0..titles.len()).partition(is_measured);
    if !others.is_empty() {
        let title = |&column: &usize| match titles[column].as_str() {
            "" => format!("column {}", column + 1),
            title => title.to_owned(),
        };
        let others = listed(&others.iter().map(title).collect::<Vec<_>>());
        notes.push(format!("Left out as times or text: {others}."));
    }
    if kept.is_empty() {
        return Err(body[0].error("No column holds plain numbers."));
    }
    let mut columns = read_columns(table, start, titles.len(), &kept, notes)?;
    // A separator at the end of each line is not a column.
    while header.is_none() && columns.pop_if(|last| last.iter().all(|x| x.is_nan())).is_some() {
        kept.pop();
    }
    Ok((header.map(|_| kept.iter().map(|&column| titles[column].clone()).collect()), columns))
}

fn read_columns(
    table: &Table,
    start: usize,
    width: usize,
    kept: &[usize],
    notes: &mut Vec<String>,
) -> Result<Vec<Vec<f64>>> {
    let rows = table.rows(start);
    let length = rows.count_lines();
    check_size(length, kept.len())?;
    let mut columns: Vec<_> = kept.iter().map(|_| Vec::with_capacity(length)).collect();
    let mut numbers = table.numbers();
    let mut totals = None;
    for row in rows {
        let row = row?;
        if row.is_summary() {
            totals.get_or_insert(row.line);
            continue;
        }
        if row.width() > width || row.written < width {
            return Err(row.error(format!(
                "This row has {} instead of {width}. \
                 Write NaN for a gap, and put cells that hold the separator in quotes.",
                count(row.written, "cell")
            )));
        }
        for (values, &column) in columns.iter_mut().zip(kept) {
            values.push(match row.get(column) {
                text if cell::is_gap(text) => f64::NAN,
                text => numbers.read(text, row.line, column)?,
            });
        }
    }
    notes.extend(totals.map(|line| format!("Left out the totals on line {line}.")));
    numbers.finish(notes)?;
    Ok(columns)
}

/// JSON has no NaN, so a gap travels as null.
pub(crate) mod gaps {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(columns: &[Vec<f64>], to: S) -> Result<S::Ok, S::Error> {
        let present = |&value: &f64| (!value.is_nan()).then_some(value);
        to.collect_seq(columns.iter().map(|column| column.iter().map(present).collect::<Vec<_>>()))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Vec<f64>>, D::Error> {
        let filled =
            |column: Vec<Option<f64>>| column.iter().map(|x| x.unwrap_or(f64::NAN)).collect();
        Ok(Vec::deserialize(from)?.into_iter().map(filled).collect())
    }
}
