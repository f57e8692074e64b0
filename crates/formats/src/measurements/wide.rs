//! Tables with a column for each node and a row for each time.

use super::axis::Ticks;
use super::body::each_row;
use super::grid::Grid;
use super::model::{Measurements, check_size};
use crate::cell;
use crate::error::{Error, Result};
use crate::hints::{Hints, Role};
use crate::table::Table;

pub fn read(table: &Table, grid: &Grid, hints: &Hints) -> Result<Measurements> {
    let (layout, mut notes) = (&grid.layout, Vec::new());
    let kept: Vec<_> = layout.all(Role::Value).collect();
    if kept.is_empty() {
        return Err(table.head[layout.start].error("No column holds plain numbers."));
    }
    let length = table.count_rows(layout.start);
    check_size(length, kept.len())?;
    let mut columns: Vec<_> = kept.iter().map(|_| Vec::with_capacity(length)).collect();
    let (mut stamps, mut unreadable) = (Vec::new(), None);
    each_row(table, grid, hints, &mut notes, |row, values| {
        for (series, &column) in columns.iter_mut().zip(&kept) {
            series.push(values.read(row, column)?);
        }
        if !grid.times.is_empty() && unreadable.is_none() {
            match grid.stamp(row) {
                Some(stamp) => stamps.push(stamp),
                None => unreadable = Some(row.line),
            }
        }
        Ok(())
    })?;
    if !grid.times.is_empty() {
        match unreadable.is_none().then(|| Ticks::of(stamps)).flatten() {
            Some(ticks) => ticks.arrange(&mut columns, &mut notes)?,
            None => notes.push(format!(
                "The times could not be read{}, so the rows were taken as evenly spaced and oldest first.",
                unreadable.map_or_else(String::new, |line| format!(" on line {line}"))
            )),
        }
    }
    let title = |&column: &usize| cell::name(layout.title(column));
    let titles = layout.header.map(|line| {
        kept.iter().map(title).collect::<Result<_>>().map_err(|error: Error| error.at(line))
    });
    Ok(Measurements { titles: titles.transpose()?, columns, notes })
}
