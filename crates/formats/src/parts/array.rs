//! A two-dimensional array of numbers, as the files of NumPy and MATLAB hold.

use crate::error::{Error, Result, check_limit, damaged};
use crate::hints::Role;
use crate::preview::{Account, Preview};
use crate::text::unsigned;
use std::borrow::Cow;
use twinveil_engine::limits;

#[derive(Clone, Copy)]
pub enum Kind {
    Unsigned,
    Signed,
    Float,
}

/// Numbers as a file stores them.
pub struct Packed<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub kind: Kind,
    pub size: usize,
    pub big_endian: bool,
}

impl Packed<'_> {
    pub fn of(values: &[f64]) -> Self {
        let bytes = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        Self { bytes, kind: Kind::Float, size: 8, big_endian: false }
    }

    pub fn len(&self) -> usize {
        self.bytes.len() / self.size
    }

    pub fn get(&self, index: usize) -> f64 {
        let bits = unsigned(&self.bytes[index * self.size..][..self.size], self.big_endian);
        let unused = 64 - 8 * self.size;
        match self.kind {
            Kind::Unsigned => bits as f64,
            Kind::Signed => ((bits << unused) as i64 >> unused) as f64,
            Kind::Float if self.size == 4 => f32::from_bits(bits as u32).into(),
            Kind::Float => f64::from_bits(bits),
        }
    }

    pub fn into_owned(self) -> Packed<'static> {
        Packed { bytes: self.bytes.into_owned().into(), ..self }
    }
}

/// A row, a column and the value there.
pub type Entry = ([usize; 2], f64);

enum Values<'a> {
    ByRow(Packed<'a>),
    ByColumn(Packed<'a>),
    /// Sorted by place. All other values are 0.
    Sparse(Vec<Entry>),
}

pub struct Array<'a> {
    pub rows: usize,
    pub columns: usize,
    values: Values<'a>,
}

impl<'a> Array<'a> {
    /// An array of any shape that has at most two sides longer than 1.
    pub fn dense(shape: &[usize], by_column: bool, values: Packed<'a>) -> Result<Self> {
        let sides = shape.iter().copied().filter(|&side| side != 1 || shape.len() == 2);
        let (rows, columns) = match sides.collect::<Vec<_>>()[..] {
            [] => (1, 1),
            [rows] => (rows, 1),
            [rows, columns] => (rows, columns),
            _ => return Err(Error::new("The array must have two dimensions.")),
        };
        match rows.checked_mul(columns) {
            Some(0) => Err(Error::new("The array is empty.")),
            Some(cells) if cells <= values.len() => {
                let values =
                    if by_column { Values::ByColumn(values) } else { Values::ByRow(values) };
                Ok(Self { rows, columns, values })
            }
            _ => Err(damaged()),
        }
    }

    /// Entries for one place add up, as they do in MATLAB and SciPy.
    pub fn sparse(
        [rows, columns]: [usize; 2],
        entries: impl Iterator<Item = Result<Entry>>,
    ) -> Result<Self> {
        check_limit(rows.max(columns), limits::NODES, "rows or columns in a sparse matrix")?;
        if rows * columns == 0 {
            return Err(Error::new("The array is empty."));
        }
        let mut kept = Vec::new();
        for entry in entries {
            let ([row, column], value) = entry?;
            if row >= rows || column >= columns {
                let cause = format!("An entry lies outside the {rows} × {columns} matrix.");
                return Err(Error::new(cause));
            }
            check_limit(kept.len(), 10 * limits::EDGES, "entries in a sparse matrix")?;
            kept.push(([row, column], value));
        }
        kept.sort_by_key(|&(place, _)| place);
        kept.dedup_by(|(place, value), (earlier, sum)| {
            *sum += if place == earlier { *value } else { 0.0 };
            place == earlier
        });
        Ok(Self { rows, columns, values: Values::Sparse(kept) })
    }

    /// The entries that a sparse matrix lists.
    pub fn listed(&self) -> Option<&[Entry]> {
        match &self.values {
            Values::Sparse(entries) => Some(entries),
            _ => None,
        }
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        match &self.values {
            Values::ByRow(values) => values.get(row * self.columns + column),
            Values::ByColumn(values) => values.get(column * self.rows + row),
            Values::Sparse(entries) => entries
                .binary_search_by_key(&[row, column], |&(place, _)| place)
                .map_or(0.0, |found| entries[found].1),
        }
    }

    /// The array, or its transpose, as a text table.
    pub fn to_text(&self, transposed: bool) -> String {
        let [rows, columns] =
            if transposed { [self.columns, self.rows] } else { [self.rows, self.columns] };
        let mut text = String::new();
        for row in 0..rows {
            for column in 0..columns {
                let value = if transposed { self.get(column, row) } else { self.get(row, column) };
                text += &format!("{value:?} ");
            }
            text.push('\n');
        }
        text
    }

    pub fn show(&self, preview: &mut Preview) {
        let shown = self.columns.min(Account::COLUMNS);
        let cells =
            |row| (0..shown).map(|column| format!("{:?}", self.get(row, column) as f32)).collect();
        preview.rows = (0..self.rows.min(Account::ROWS)).map(cells).collect();
        (preview.roles, preview.columns) = (vec![Role::Value; shown], self.columns);
    }
}

/// The place, from 0, that a file gives as a number from `first`. A wrong one is past any end.
pub fn place(number: f64, first: usize) -> usize {
    let place = number - first as f64;
    if place >= 0.0 && place.fract() == 0.0 { place as usize } else { usize::MAX }
}

/// The entries of a matrix that stores where each of its lines (rows or columns) starts.
pub fn compressed_entries<'p>(
    starts: &'p Packed,
    places: &'p Packed,
    lines: usize,
    value: impl Fn(usize) -> Option<f64> + Copy + 'p,
) -> Result<impl Iterator<Item = Result<Entry>> + 'p> {
    let start = |line| place(starts.get(line), 0);
    if starts.len() <= lines || !(0..=lines).map(start).is_sorted() || start(lines) > places.len() {
        return Err(damaged());
    }
    Ok((0..lines).flat_map(move |line| {
        let entry = move |n| Ok(([line, place(places.get(n), 0)], value(n).ok_or_else(damaged)?));
        (start(line)..start(line + 1)).map(entry)
    }))
}
