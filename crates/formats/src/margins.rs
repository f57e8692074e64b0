//! The rows around a table's data: totals, end marks and closing remarks.

use crate::cell;
use crate::error::{Error, Result, count, quoted};
use crate::rows::Row;
use crate::table::Table;
use crate::titles::{self, Vocabulary};

const SUMMARIES: Vocabulary = "total totals subtotal grandtotal sum sums mean average avg median \
    min max minimum maximum std stdev stddev count summe gesamt insgesamt mittel mittelwert \
    durchschnitt somme moyenne totale totaal suma media promedio gemiddelde";
const END_MARKS: Vocabulary = "eof end ende fin fine eod stop endoffile endofdata enddata";

/// Whether a row starts as the totals below a spreadsheet's table do: `Total,6,21.5`.
pub fn is_summary(row: &Row) -> bool {
    let first = row.iter().find(|text| !text.is_empty()).unwrap_or("");
    first.starts_with(char::is_alphabetic)
        && (titles::is(SUMMARIES, first)
            || first.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("total ")))
}

/// Whether a row is a mark such as `EOF`, or a remark such as `(6 rows)` or `Source: a survey`.
pub fn is_remark(row: &Row) -> bool {
    let text = row.cells.join(" ");
    let words = titles::words(&text.replace(['(', '['], " "));
    let counts_rows = words.len() > 1
        && words[0].starts_with(|c: char| c.is_ascii_digit())
        && titles::is_in("row rows records lines links edges zeilen lignes", &words[1]);
    let is_prose = cell::is_word(row.get(0))
        && (row.get(0).split_whitespace().count() > 3
            || text.split(' ').next().is_some_and(|word| word.ends_with(':')));
    words.is_empty() || titles::is_in(END_MARKS, &words.concat()) || counts_rows || is_prose
}

pub fn is_margin(row: &Row) -> bool {
    is_summary(row) || is_remark(row)
}

/// What a reader made of a row.
pub enum Found {
    Data,
    /// A row to leave out wherever it stands, such as a repeated header.
    Margin,
    /// A row to leave out at the end of a table. If data follows, it is this fault.
    Footer(Error),
}

/// Gives a reader each row from `start` on, and whether it is the last. Notes those left out.
pub fn each_row(
    table: &Table,
    start: usize,
    notes: &mut Vec<String>,
    mut take: impl FnMut(&Row, bool) -> Result<Found>,
) -> Result<()> {
    let (mut first, mut fault, mut lines) = (None, None, 0);
    let mut rows = table.rows(start).peekable();
    while let Some(row) = rows.next().transpose()? {
        match take(&row, rows.peek().is_none()).map_err(|error| error.at(row.line))? {
            Found::Data => {
                fault.take().map_or(Ok(()), Err)?;
                continue;
            }
            Found::Margin => {}
            Found::Footer(error) => fault = fault.or(Some(error.at(row.line))),
        }
        first.get_or_insert_with(|| (row.line, quoted(row.cells.join(" ").trim())));
        lines += 1;
    }
    if let Some((line, text)) = first {
        let lines = count(lines, "line");
        notes.push(format!("Left out {lines} of totals or remarks, from line {line}: {text}."));
    }
    Ok(())
}

/// A fault in a row, which is forgiven at the end of a table if the row looks like a remark.
pub fn forgiven(is_remark: bool, fault: Error) -> Result<Found> {
    if is_remark { Ok(Found::Footer(fault)) } else { Err(fault) }
}
