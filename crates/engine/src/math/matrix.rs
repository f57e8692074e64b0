use wide::f64x4;

/// The paper's L, which nearly every Monte Carlo run uses.
pub const USUAL_WIDTH: usize = 20;

/// Compiles a loop over rows twice: for any width, and for [`USUAL_WIDTH`] as a constant.
/// On rows that short, counting through them would take longer than the arithmetic.
macro_rules! for_width {
    ($matrix:expr, |$width:ident| $body:expr) => {
        match $matrix.width() {
            $crate::math::USUAL_WIDTH => {
                let $width = $crate::math::USUAL_WIDTH;
                $body
            }
            $width => $body,
        }
    };
}
pub(crate) use for_width;

/// A matrix's rows, held as values that can stay in registers.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    flat: &'a [f64],
    width: usize,
}

impl<'a> Rows<'a> {
    #[inline(always)]
    pub fn get(self, index: usize) -> &'a [f64] {
        &self.flat[index * self.width..][..self.width]
    }
}

/// Rows of equal length in one flat buffer: one row per node or per link.
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    width: usize,
    entries: usize,
    /// Held as whole vector registers, so that no load straddles two cache lines.
    blocks: Vec<f64x4>,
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
        self.blocks.resize(self.blocks.len().max(self.entries.div_ceil(4)), f64x4::ZERO);
    }

    /// Takes the shape and contents of `other`, keeping the allocation.
    pub fn copy_from(&mut self, other: &Self) {
        (self.width, self.entries) = (other.width, other.entries);
        self.blocks.clone_from(&other.blocks);
    }

    /// The length of a row.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    /// Row number `index`, from 0.
    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f64] {
        self.rows_of(self.width).get(index)
    }

    /// Row number `index`, to write.
    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        let width = self.width;
        &mut self.flat_mut()[index * width..][..width]
    }

    /// `width` is the matrix's own, as [`for_width`] gives it.
    #[inline(always)]
    pub(crate) fn rows_of(&self, width: usize) -> Rows<'_> {
        Rows { flat: self.flat(), width }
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
        &bytemuck::cast_slice(&self.blocks)[..self.entries]
    }

    /// All entries, to write.
    #[inline(always)]
    pub fn flat_mut(&mut self) -> &mut [f64] {
        &mut bytemuck::cast_slice_mut(&mut self.blocks)[..self.entries]
    }
}
