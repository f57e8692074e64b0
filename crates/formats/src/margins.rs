//! The rows around a table's data: totals, end marks and closing remarks.

use crate::cell;
use crate::error::{Error, Result, count, quoted};
use crate::rows::Row;
use crate::titles::{self, Vocabulary};

const SUMMARIES: Vocabulary = "total totals subtotal grandtotal sum sums mean average avg median \
    min max minimum maximum std stdev stddev count summe gesamt insgesamt mittel mittelwert \
    durchschnitt somme moyenne totale totaal suma media promedio gemiddelde";
const END_MARKS: Vocabulary = "eof end ende fin fine eod stop endoffile endofdata enddata";

/// Whether a row starts as the totals do that a spreadsheet puts below a table.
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

/// Rows that are not data. They are left out at the end of a table, and are a fault within it.
#[derive(Default)]
pub struct Footer {
    first: Option<(usize, String)>,
    fault: Option<Error>,
    lines: usize,
}

impl Footer {
    /// Leaves out a row, wherever it stands.
    pub fn skip(&mut self, row: &Row) {
        self.first.get_or_insert_with(|| (row.line, quoted(row.cells.join(" ").trim())));
        self.lines += 1;
    }

    /// Leaves out a row, unless data follows it.
    pub fn hold(&mut self, row: &Row, fault: Error) {
        self.skip(row);
        self.fault.get_or_insert(fault);
    }

    /// To be called for each row of data.
    pub fn expect_none(&mut self) -> Result<()> {
        self.fault.take().map_or(Ok(()), Err)
    }

    pub fn finish(self, notes: &mut Vec<String>) {
        if let Some((line, text)) = self.first {
            let lines = count(self.lines, "line");
            notes.push(format!("Left out {lines} of totals or remarks, from line {line}: {text}."));
        }
    }
}
