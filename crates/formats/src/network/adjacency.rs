//! A square matrix in which every entry other than zero is a link.

use super::builder::{Ids, Links};
use super::{Network, detect};
use crate::array::{Array, bad_entry};
use crate::cell;
use crate::error::{Error, Result, check_limit, count, quoted};
use crate::rows::Row;
use crate::table::Table;
use twinveil_engine::limits;

pub fn entry(text: &str) -> Option<f64> {
    let truth = ["false", "true"].iter().position(|word| text.eq_ignore_ascii_case(word));
    cell::number(text).or(truth.map(|truth| truth as f64))
}

/// The rows of a pasted literal: `A = [0 1; 1 0]`, `[[0, 1], [1, 0]]` or `array([[0, 1], …])`.
pub fn without_brackets(text: &str) -> Option<String> {
    let (before, inside) = text.split_once('[')?;
    let (inside, after) = inside.rsplit_once(']')?;
    let before = before.trim();
    let opens =
        before.is_empty() || (before.ends_with(['=', '(']) && !before.contains(['\n', '"']));
    let is_plain = |c: char| c.is_ascii_digit() || c.is_whitespace() || "[](),;.+-eE".contains(c);
    if !opens || before.len() > 80 || after.trim().contains('\n') || !inside.chars().all(is_plain) {
        return None;
    }
    // NumPy wraps long rows, so with inner brackets only they end a row.
    let is_nested = inside.contains(']');
    let plain = |c| match c {
        ']' | ')' | ';' => '\n',
        '\n' if is_nested => ' ',
        '[' | '(' | ',' => ' ',
        other => other,
    };
    Some(inside.chars().map(plain).collect())
}

/// The header's place and the number of nodes, if the rows below it start with the same labels.
fn labelled_header(table: &Table) -> Option<(usize, usize)> {
    let fits = |(top, corner): (usize, usize)| {
        let (header, body) = (&table.head[top], &table.head[top + 1..]);
        let (first, side) = (body.first()?, header.width() - corner);
        let is_header = header.get(0).is_empty() || (side > 1 && entry(header.get(0)).is_none());
        let is_data = (first.width()..=first.written).contains(&(side + 1))
            && first.iter().skip(1).all(|text| text.is_empty() || entry(text).is_some());
        let repeats_labels = body.len() >= side.min(50)
            && header.iter().skip(corner).zip(body).all(|(label, row)| label == row.get(0));
        (is_header && is_data && repeats_labels).then_some((top, side))
    };
    (0..table.head.len().min(20)).flat_map(|top| [(top, 1), (top, 0)]).find_map(fits)
}

pub fn has_matching_labels(table: &Table) -> bool {
    labelled_header(table).is_some()
}

/// The header, where the entries start, and whether each row starts with a label.
fn layout<'t, 'a>(table: &'t Table<'a>) -> (Option<&'t Row<'a>>, usize, bool) {
    if let Some((top, side)) = labelled_header(table) {
        // A symmetric matrix's first row matches its first column too, but has repeats.
        let labels = table.head[top + 1..].iter().take(side).map(|row| row.get(0));
        let are_entries = labels.clone().all(|label| label.is_empty() || entry(label).is_some());
        if are_entries && !detect::are_distinct(&table.head[top + 1..][..labels.len()]) {
            return (None, top, false);
        }
        return (Some(&table.head[top]), top + 1, true);
    }
    let start = detect::numbers_start(table);
    let first = &table.head[start];
    let has_labels = table.head[start..]
        .iter()
        .all(|row| cell::is_word(row.get(0)) && entry(row.get(0)).is_none());
    if first.counts_up() && table.rows(start).count_lines() == first.width() + 1 {
        return (Some(first), start + 1, has_labels);
    }
    let above = start.checked_sub(1).map(|above| &table.head[above]);
    (above.filter(|row| !has_labels && row.width() == first.width()), start, has_labels)
}

pub fn read(table: &Table, notes: &mut Vec<String>) -> Result<Network> {
    let (header, start, has_labels) = layout(table);
    table.note_skipped(start, header, notes);
    let labels = usize::from(has_labels);
    let is_ragged = table.head[start..].iter().any(|row| row.width() != table.width);
    // A spreadsheet may leave zeros empty, and then only the separators show the width.
    let written = match labelled_header(table) {
        Some((_, side)) => side + 1,
        None if is_ragged => table.head[start].written,
        None => table.width,
    };
    let side = written.saturating_sub(labels);
    check_limit(side, limits::NODES, "nodes")?;

    let (mut matrix, mut ids, mut numbers) = (Matrix::default(), Ids::default(), table.numbers());
    let mut rows = 0;
    for row in table.rows(start) {
        let row = row?;
        if rows == side {
            return Err(not_square(table.rows(start).count_lines(), side).at(row.line));
        }
        if row.width() > written || row.written < written {
            let entries = row.width().saturating_sub(labels);
            return Err(row.error(format!("This row has {entries} entries instead of {side}.")));
        }
        for (column, text) in row.iter().enumerate().skip(labels) {
            let value = match text {
                "" | "0" => 0.0,
                _ if cell::is_one_of(text, &["true", "false"]) => entry(text).unwrap_or(0.0),
                _ => numbers.read(text, row.line, column)?,
            };
            matrix.set(rows, column - labels, value).map_err(|error| error.at(row.line))?;
        }
        let label = if has_labels { Some((&row, 0)) } else { header.map(|header| (header, rows)) };
        if let Some((holder, column)) = label {
            let name = holder.name(column)?;
            if name.is_empty() || ids.find_or_add(name.clone())? != rows {
                return Err(
                    holder.error(format!("The name {} is empty or repeated.", quoted(&name)))
                );
            }
        }
        rows += 1;
    }
    if rows != side {
        return Err(not_square(rows, side));
    }
    numbers.finish(notes)?;
    Ok(matrix.finish(side, Some(ids.list).filter(|names| !names.is_empty()), notes))
}

pub fn from_array(array: &Array, notes: &mut Vec<String>) -> Result<Network> {
    if array.rows != array.columns {
        return Err(not_square(array.rows, array.columns));
    }
    check_limit(array.rows, limits::NODES, "nodes")?;
    let mut matrix = Matrix::default();
    for row in 0..array.rows {
        for column in 0..array.columns {
            let value = Some(array.get(row, column)).filter(|value| value.is_finite());
            matrix.set(row, column, value.ok_or_else(|| bad_entry(row, column))?)?;
        }
    }
    Ok(matrix.finish(array.rows, None, notes))
}

fn not_square(rows: usize, columns: usize) -> Error {
    let (rows, columns) = (count(rows, "row"), count(columns, "column"));
    Error::new(format!("An adjacency matrix must be square, but this has {rows} and {columns}."))
}

#[derive(Default)]
struct Matrix {
    links: Links,
    is_weighted: bool,
}

impl Matrix {
    fn set(&mut self, row: usize, column: usize, value: f64) -> Result<()> {
        if value == 0.0 || row == column {
            return Ok(());
        }
        self.is_weighted |= value != 1.0;
        self.links.add(row, column)
    }

    fn finish(self, side: usize, names: Option<Vec<String>>, notes: &mut Vec<String>) -> Network {
        if self.is_weighted {
            notes.push("Every entry other than 0 is a link; its size is not used.".into());
        }
        if self.links.are_one_way() {
            notes.push("The matrix is not symmetric; each link was made two-way.".into());
        }
        self.links.into_network(side, names)
    }
}
