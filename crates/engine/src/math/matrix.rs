/// Rows of equal length in one flat buffer: one row per node or per link.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix {
    width: usize,
    values: Vec<f64>,
}

impl Matrix {
    pub fn zeros(rows: usize, width: usize) -> Self {
        Self { width, values: vec![0.0; rows * width] }
    }

    /// # Panics
    /// If `values` is not a whole number of rows.
    pub fn from_flat(width: usize, values: Vec<f64>) -> Self {
        assert!(values.len().is_multiple_of(width), "the last row is incomplete");
        Self { width, values }
    }

    /// Changes the shape, keeping the allocation. The contents are then arbitrary.
    pub fn reshape(&mut self, rows: usize, width: usize) {
        self.width = width;
        self.values.resize(rows * width, 0.0);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.width = other.width;
        self.values.clone_from(&other.values);
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn row(&self, index: usize) -> &[f64] {
        &self.values[index * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.values[index * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.width)
    }

    #[inline(always)]
    pub fn rows_mut(&mut self) -> std::slice::ChunksExactMut<'_, f64> {
        self.values.chunks_exact_mut(self.width)
    }

    #[inline(always)]
    pub fn flat(&self) -> &[f64] {
        &self.values
    }

    #[inline(always)]
    pub fn flat_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }
}
