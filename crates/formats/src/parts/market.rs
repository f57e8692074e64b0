//! Matrix Market files: a banner, a line with the size, then the entries.

use super::array::{Array, Entry, Packed, place};
use crate::error::{Error, Result, count, quoted};

pub fn is_market(text: &str) -> bool {
    let banner =
        text.trim_start().strip_prefix('%').map(|rest| rest.trim_start_matches(['%', ' ']));
    banner
        .and_then(|rest| rest.get(..12))
        .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// The numbers on a line.
pub fn numbers((text, line): (&str, usize)) -> Result<Vec<f64>> {
    let number = |word: &str| match word.parse() {
        Err(_) if word == "NA" => Ok(f64::NAN),
        other => {
            other.map_err(|_| Error::new(format!("{} is not a number.", quoted(word))).at(line))
        }
    };
    text.split_whitespace().map(number).collect()
}

/// A line with a row and a column, both from 1, and perhaps a value.
pub fn entry(line: (&str, usize), shape: [usize; 2]) -> Result<Entry> {
    let (at, value) = match numbers(line)?[..] {
        [row, column] => ([row, column], 1.0),
        [row, column, value] => ([row, column], value),
        _ => return Err(Error::new("An entry is a row, a column and a real value.").at(line.1)),
    };
    let (at, [rows, columns]) = (at.map(|number| place(number, 1)), shape);
    if at[0] >= rows || at[1] >= columns {
        let cause =
            format!("This entry lies outside the {rows} × {columns} matrix, which counts from 1.");
        return Err(Error::new(cause).at(line.1));
    }
    Ok((at, value))
}

pub fn check_count(found: usize, declared: usize) -> Result<()> {
    if found != declared {
        let found = count(found, "value");
        return Err(Error::new(format!("The matrix has {found}, but declares {declared}.")));
    }
    Ok(())
}

pub fn read(text: &str) -> Result<Array<'static>> {
    let banner = text.trim_start().lines().next().unwrap_or("").to_ascii_lowercase();
    if banner.contains("complex") {
        return Err(Error::new("The matrix is complex. Save its real part or its magnitude."));
    }
    let is_skew = banner.contains("skew");
    let mirror = banner.contains("symmetric").then_some(if is_skew { -1.0 } else { 1.0 });
    let is_data = |(text, _): &(&str, usize)| !text.is_empty() && !text.starts_with(['%', '#']);
    let mut lines = text.lines().map(str::trim).zip(1..).filter(is_data);
    let size = lines.next().ok_or_else(|| Error::new("The file holds no data."))?;
    let sides: Vec<_> = numbers(size)?.into_iter().map(|side| place(side, 0)).collect();
    match (banner.contains("array"), &sides[..]) {
        (false, &[rows, columns, declared]) => {
            check_count(lines.clone().count(), declared)?;
            let entries = lines.flat_map(|line| {
                let entry = entry(line, [rows, columns]);
                let other = entry.as_ref().ok().zip(mirror).filter(|(([a, b], _), _)| a != b);
                let other = other.map(|(&([a, b], value), sign)| Ok(([b, a], sign * value)));
                [entry].into_iter().chain(other)
            });
            Array::sparse([rows, columns], entries)
        }
        (true, &[rows, columns]) if mirror.is_none() || rows == columns => {
            let mut values = Vec::new();
            for line in lines {
                values.extend(numbers(line)?);
            }
            let cells = rows.saturating_mul(columns);
            let Some(sign) = mirror else {
                check_count(values.len(), cells)?;
                return Array::dense(&sides, true, Packed::of(&values));
            };
            // Only the lower triangle is written, column by column.
            check_count(values.len(), (cells - rows) / 2 + if is_skew { 0 } else { rows })?;
            let places =
                (0..rows).flat_map(|c| (c + usize::from(is_skew)..rows).map(move |r| (r, c)));
            let mut full = vec![0.0; cells];
            for ((row, column), value) in places.zip(values) {
                (full[row * rows + column], full[column * rows + row]) = (sign * value, value);
            }
            Array::dense(&sides, true, Packed::of(&full))
        }
        _ => Err(Error::new("This line should give the size of the matrix.").at(size.1)),
    }
}
