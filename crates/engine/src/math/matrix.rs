use std::ops::Range;

use super::Aligned;
use super::simd::{Simd, SimdBase, f64x4};

/// A whole vector can be read or written from any entry on.
const PADDING: usize = 3;

/// A matrix's rows, held as values that can stay in registers.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    /// All entries, and at least three spare ones after them.
    pub padded: &'a [f64],
    pub width: usize,
}

impl<'a> Rows<'a> {
    /// The same rows without the entries before this one.
    #[inline(always)]
    pub fn starting_at(self, entry: usize) -> Self {
        Self { padded: self.padded.get(entry..).unwrap_or_default(), ..self }
    }

    #[inline(always)]
    pub fn first(self, row: usize) -> f64 {
        self.padded[row * self.width]
    }

    /// That many vectors of each row, from this entry on.
    #[inline(always)]
    pub fn strips<const VECTORS: usize>(self, entry: usize) -> Strips<'a, VECTORS> {
        Strips(self.starting_at(entry))
    }
}

/// The same few vectors of every row. Any entries beyond a row's end are arbitrary.
#[derive(Clone, Copy)]
pub(crate) struct Strips<'a, const VECTORS: usize>(Rows<'a>);

impl<const VECTORS: usize> Strips<'_, VECTORS> {
    #[inline(always)]
    pub fn of<S: Simd>(self, simd: S, row: usize) -> [f64x4<S>; VECTORS] {
        let entries = self.0.padded[span::<VECTORS>(row, self.0.width)].as_chunks().0;
        let mut strip = [f64x4::splat(simd, 0.0); VECTORS];
        for (index, vector) in strip.iter_mut().enumerate() {
            *vector = f64x4::load_array(simd, entries[index]);
        }
        strip
    }
}

/// Where a row's first vectors lie. No matrix has 2³² entries, and in that width the range
/// takes one comparison to check.
#[inline(always)]
pub(crate) fn span<const VECTORS: usize>(row: usize, width: usize) -> Range<usize> {
    let start = (row as u32).wrapping_mul(width as u32) as usize;
    start..start + 4 * VECTORS
}

/// Rows of equal length in one flat buffer: one row per node or per link.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    width: usize,
    entries: usize,
    buffer: Aligned<f64>,
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        self.width == other.width && self.flat() == other.flat()
    }
}

impl Matrix {
    /// A matrix of zeros.
    pub fn zeros(rows: usize, width: usize) -> Self {
        let mut matrix = Self::default();
        matrix.reshape(rows, width);
        matrix
    }

    /// The matrix that holds `values`, row after row.
    ///
    /// # Panics
    /// If `values` is not a whole number of rows.
    pub fn from_flat(width: usize, values: Vec<f64>) -> Self {
        let mut matrix = Self::zeros(values.len() / width, width);
        matrix.flat_mut().copy_from_slice(&values);
        matrix
    }

    /// Changes the shape, keeping the allocation. The contents are then arbitrary.
    pub fn reshape(&mut self, rows: usize, width: usize) {
        (self.width, self.entries) = (width, rows * width);
        self.buffer.reserve(self.entries + PADDING);
    }

    /// Takes the shape and contents of `other`, keeping the allocation.
    pub fn copy_from(&mut self, other: &Self) {
        (self.width, self.entries) = (other.width, other.entries);
        self.buffer.reserve(self.entries + PADDING);
        self.flat_mut().copy_from_slice(other.flat());
    }

    /// The length of a row.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    /// Row number `index`, from 0.
    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f64] {
        &self.flat()[index * self.width..][..self.width]
    }

    /// Row number `index`, to write.
    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        let width = self.width;
        &mut self.flat_mut()[index * width..][..width]
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> Rows<'_> {
        Rows { padded: self.buffer.all(), width: self.width }
    }

    /// All entries, and at least three spare ones after them.
    #[inline(always)]
    pub(crate) fn padded_mut(&mut self) -> &mut [f64] {
        self.buffer.all_mut()
    }

    /// Every row, in order.
    #[inline(always)]
    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.flat().chunks_exact(self.width)
    }

    /// Every row, to write.
    #[inline(always)]
    pub fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        let width = self.width;
        self.flat_mut().chunks_exact_mut(width)
    }

    /// All entries, row after row.
    #[inline(always)]
    pub fn flat(&self) -> &[f64] {
        &self.buffer.all()[..self.entries]
    }

    /// All entries, to write.
    #[inline(always)]
    pub fn flat_mut(&mut self) -> &mut [f64] {
        &mut self.buffer.all_mut()[..self.entries]
    }
}
