//! The rows of data in a table of measurements, and the numbers in them.

use super::grid::Grid;
use crate::cell::{self, Numbers};
use crate::error::{Result, count};
use crate::gap_codes;
use crate::hints::{Hints, Role};
use crate::margins::{self, Found, forgiven};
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
    grid: &Grid,
    hints: &Hints,
    notes: &mut Vec<String>,
    mut take: impl FnMut(&Row, &mut Values) -> Result<()>,
) -> Result<()> {
    let mut values = Values { numbers: table.numbers(), hints };
    let margins = Margins::new(table, grid, hints);
    margins::each_row(table, grid.layout.start, notes, |row, is_last| {
        if margins.is_total(row, is_last)
            || margins.is_header(row)
            || (is_last && margins.is_end(row))
        {
            Ok(Found::Margin)
        } else if row.width() > grid.width || row.written < grid.width {
            let (cells, width) = (count(row.written, "cell"), grid.width);
            let fault = row.error(format!(
                "This row has {cells} instead of {width}. \
                 Write NaN for a gap, and put cells that hold the separator in quotes."
            ));
            let is_remark =
                (margins.timed.is_some() && row.width() == 1 && cell::is_word(row.get(0)))
                    || (margins::is_remark(row) && margins.is_untimed(row));
            forgiven(is_remark || margins.is_words(row), fault)
        } else if margins.is_words(row) {
            let fault = values.read(row, margins.first_value).err();
            Ok(Found::Footer(fault.unwrap_or_else(|| row.error("This row holds no measurements."))))
        } else {
            take(row, &mut values).map(|()| Found::Data)
        }
    })?;
    values.numbers.finish(notes)
}

/// Tells the rows that are not data.
struct Margins<'t, 'a> {
    grid: &'t Grid,
    hints: &'t Hints,
    above: &'t [Row<'a>],
    /// The first row of data, if it has a time.
    timed: Option<&'t Row<'a>>,
    first_value: usize,
}

impl<'t, 'a> Margins<'t, 'a> {
    fn new(table: &'t Table<'a>, grid: &'t Grid, hints: &'t Hints) -> Self {
        let (above, below) = table.head.split_at(grid.layout.start);
        let timed = below.first().filter(|row| grid.stamp(row).is_some());
        Self { grid, hints, above, timed, first_value: grid.layout.get(Role::Value).unwrap_or(0) }
    }

    fn is_untimed(&self, row: &Row) -> bool {
        self.grid.stamp(row).is_none()
    }

    /// `Mean,2,7`, in a row without a time.
    fn is_total(&self, row: &Row, is_last: bool) -> bool {
        (self.first_value > 0 || is_last) && margins::is_summary(row) && self.is_untimed(row)
    }

    /// Files that were joined have their headers in the middle: `t,a⏎1,5⏎t,a⏎2,6`.
    fn is_header(&self, row: &Row) -> bool {
        self.above.iter().any(|header| header.cells == row.cells) && row.iter().any(cell::is_word)
    }

    /// Whether the last row lacks the time that the others have, `,6,21.5`, or is a code, `-9999`.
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

    /// Whether a row has only words, where a time or a number should start it: `All rights reserved`.
    fn is_words(&self, row: &Row) -> bool {
        (self.timed.is_some() || self.first_value == 0 || row.written < self.grid.width)
            && cell::is_word(row.get(0))
            && !self.hints.is_gap_word(row.get(0))
            && !row.has_number()
            && self.is_untimed(row)
    }
}
