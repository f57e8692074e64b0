//! The rows of data in a table of measurements, and the numbers in them.

use super::header::Frame;
use crate::cell::{self, Numbers};
use crate::error::{Result, count};
use crate::gap_codes;
use crate::hints::{Hints, Role};
use crate::margins::{self, Footer};
use crate::rows::Row;
use crate::table::Table;

pub struct Values<'h> {
    numbers: Numbers,
    hints: &'h Hints,
}

impl Values<'_> {
    pub fn read(&mut self, row: &Row, column: usize) -> Result<f64> {
        let text = row.get(column);
        let is_gap_word = || self.hints.is_gap_word(text) && cell::number(text).is_none();
        if cell::is_gap(text) || is_gap_word() {
            return Ok(f64::NAN);
        }
        self.numbers.read(text, row.line, column).map_err(|mut error| {
            error.cause += " If it means a gap, say so (--gap).";
            error
        })
    }
}

/// Gives each row of data to `take`, and notes the others.
pub fn each_row(
    table: &Table,
    frame: &Frame,
    hints: &Hints,
    notes: &mut Vec<String>,
    mut take: impl FnMut(&Row, &mut Values) -> Result<()>,
) -> Result<()> {
    let (mut values, mut footer) = (Values { numbers: table.numbers(), hints }, Footer::default());
    let margins = Margins::new(table, frame, hints);
    let mut rows = table.rows(frame.layout.start).peekable();
    while let Some(row) = rows.next() {
        let (row, is_last) = (row?, rows.peek().is_none());
        let fits = row.width() <= frame.width && row.written >= frame.width;
        if margins.is_total(&row, is_last)
            || margins.is_header(&row)
            || (is_last && margins.is_end(&row))
        {
            footer.skip(&row);
        } else if !fits {
            let (cells, width) = (count(row.written, "cell"), frame.width);
            let fault = row.error(format!(
                "This row has {cells} instead of {width}. \
                 Write NaN for a gap, and put cells that hold the separator in quotes."
            ));
            let is_dated_remark =
                margins.timed.is_some() && row.width() == 1 && cell::is_word(row.get(0));
            if !(is_dated_remark
                || margins.is_words(&row)
                || (margins::is_remark(&row) && margins.is_untimed(&row)))
            {
                return Err(fault);
            }
            footer.hold(&row, fault);
        } else if margins.is_words(&row) {
            let fault = values.read(&row, margins.first_value).err();
            footer
                .hold(&row, fault.unwrap_or_else(|| row.error("This row holds no measurements.")));
        } else {
            footer.expect_none()?;
            take(&row, &mut values)?;
        }
    }
    footer.finish(notes);
    values.numbers.finish(notes)
}

/// Tells the rows that are not data.
struct Margins<'t, 'a> {
    frame: &'t Frame,
    hints: &'t Hints,
    above: &'t [Row<'a>],
    /// The first row of data, if it has a time.
    timed: Option<&'t Row<'a>>,
    first_value: usize,
}

impl<'t, 'a> Margins<'t, 'a> {
    fn new(table: &'t Table<'a>, frame: &'t Frame, hints: &'t Hints) -> Self {
        let (above, below) = table.head.split_at(frame.layout.start);
        let timed = below.first().filter(|row| frame.stamp(row).is_some());
        Self { frame, hints, above, timed, first_value: frame.layout.get(Role::Value).unwrap_or(0) }
    }

    fn is_untimed(&self, row: &Row) -> bool {
        self.frame.stamp(row).is_none()
    }

    fn is_total(&self, row: &Row, is_last: bool) -> bool {
        (self.first_value > 0 || is_last) && margins::is_summary(row) && self.is_untimed(row)
    }

    /// Files that were joined have their headers in the middle.
    fn is_header(&self, row: &Row) -> bool {
        self.above.iter().any(|header| header.cells == row.cells) && row.iter().any(cell::is_word)
    }

    /// Whether the last row lacks the time that the others have, or holds only a code such as -9999.
    fn is_end(&self, row: &Row) -> bool {
        let first = row.get(0);
        let is_code = cell::number(first).is_some_and(gap_codes::is_usual)
            && row.iter().all(|text| text == first);
        self.timed.is_some_and(|timed| {
            (self.is_untimed(row) && !cell::is_stamp(first))
                || first.starts_with("9999-")
                || (is_code && timed.get(0).len() > first.len())
        })
    }

    /// Whether a row has only words, where a time or a number should start it.
    fn is_words(&self, row: &Row) -> bool {
        (self.timed.is_some() || self.first_value == 0 || row.written < self.frame.width)
            && cell::is_word(row.get(0))
            && !self.hints.is_gap_word(row.get(0))
            && !row.has_number()
            && self.is_untimed(row)
    }
}
