//! Two-dimensional arrays from the binary files of NumPy and MATLAB.

mod mat;
mod npy;

use crate::error::{Error, Result};
use crate::text::unsigned;
use std::borrow::Cow;

#[derive(Clone, Copy)]
enum Kind {
    Unsigned,
    Signed,
    Float,
}

/// Numbers as a file stores them.
struct Packed<'a> {
    bytes: Cow<'a, [u8]>,
    kind: Kind,
    size: usize,
    big_endian: bool,
}

impl Packed<'_> {
    fn len(&self) -> usize {
        self.bytes.len() / self.size
    }

    fn get(&self, index: usize) -> f64 {
        let bits = unsigned(&self.bytes[index * self.size..][..self.size], self.big_endian);
        let unused = 64 - 8 * self.size;
        match self.kind {
            Kind::Unsigned => bits as f64,
            Kind::Signed => ((bits << unused) as i64 >> unused) as f64,
            Kind::Float if self.size == 4 => f32::from_bits(bits as u32).into(),
            Kind::Float => f64::from_bits(bits),
        }
    }
}

pub struct Array<'a> {
    pub rows: usize,
    pub columns: usize,
    by_column: bool,
    values: Packed<'a>,
}

impl<'a> Array<'a> {
    /// The array in a binary file, or `None` for any other file. `suits` picks among the
    /// variables of a MATLAB file by their rows and columns.
    pub fn read(
        bytes: &'a [u8],
        suits: fn(usize, usize) -> bool,
        notes: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        if bytes.starts_with(npy::MAGIC) {
            npy::read(bytes).map(Some)
        } else if mat::is_mat(bytes) {
            mat::read(bytes, suits, notes).map(Some)
        } else {
            Ok(None)
        }
    }

    fn new(rows: usize, columns: usize, by_column: bool, values: Packed<'a>) -> Result<Self> {
        match rows.checked_mul(columns) {
            Some(0) => Err(Error::new("The array is empty.")),
            Some(cells) if cells <= values.len() => Ok(Self { rows, columns, by_column, values }),
            _ => Err(damaged()),
        }
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        let index =
            if self.by_column { column * self.rows + row } else { row * self.columns + column };
        self.values.get(index)
    }
}

pub fn bad_entry(row: usize, column: usize) -> Error {
    Error::new(format!("Row {}, column {} is not a finite number.", row + 1, column + 1))
}

fn damaged() -> Error {
    Error::new("The file is damaged or cut short.")
}
