//! One number for each row of a matrix, with the bits that [`super::vector`] gives for one row.

use super::rows::{Number, totals};
use super::simd::*;
use super::{Matrix, vector};

/// Sums a term of each entry and the matching entry of `other`, for four rows at a time.
/// Gives the rows that are left, each with the place for its sum.
macro_rules! sum_rows {
    ($simd:ident, ($matrix:ident, $other:ident), |$x:ident, $y:ident| $term:expr, $sums:ident) => {{
        let (mut rest, width) = ($matrix.flat(), $matrix.width());
        let (other, (fours, last_sums)) = (&$other[..width], $sums.as_chunks_mut::<4>());
        for sums in fours {
            let mut rows = [other; 4];
            for row in &mut rows {
                (*row, rest) = rest.split_at(width);
            }
            let mut partials = [f64x4::splat($simd, 0.0); 4];
            for index in 0..width / 4 {
                for lane in 0..4 {
                    let $x = f64::four($simd, &rows[lane].as_chunks().0[index]);
                    let $y = f64::four($simd, &other.as_chunks().0[index]);
                    partials[lane] += $term;
                }
            }
            let mut total = totals(partials);
            for entry in width / 4 * 4..width {
                let [a, b, c, d] = rows;
                let $x = f64::four($simd, &[a[entry], b[entry], c[entry], d[entry]]);
                let $y = other[entry].alone($simd);
                total += $term;
            }
            *sums = *total;
        }
        last_sums.iter_mut().zip(rest.chunks_exact(width))
    }};
}

dispatched!(
    /// row · `other`
    pub fn dots<S: Simd>(simd: S, matrix: &Matrix, other: &[f64], sums: &mut [f64]) {
        let left = sum_rows!(simd, (matrix, other), |x, y| x * y, sums);
        left.for_each(|(sum, row)| *sum = vector::dot(row, other));
    }
);

dispatched!(
    /// ‖row − `other`‖²
    pub fn squared_distances<S: Simd>(simd: S, matrix: &Matrix, other: &[f64], sums: &mut [f64]) {
        let left = sum_rows!(simd, (matrix, other), |x, y| (x - y) * (x - y), sums);
        left.for_each(|(sum, row)| *sum = vector::squared_distance(row, other));
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_shape_gives_the_bits_of_one_row_at_a_time() {
        for (rows, width) in (1..10).flat_map(|rows| (1..14).map(move |width| (rows, width))) {
            let numbers = (0..rows * width).map(|x| (x as f64).sin());
            let matrix = Matrix::from_flat(width, numbers.collect());
            let (other, mut found) = (matrix.row(rows / 2), [vec![0.0; rows], vec![0.0; rows]]);
            dots(&matrix, other, &mut found[0]);
            squared_distances(&matrix, other, &mut found[1]);
            for (index, row) in matrix.rows().enumerate() {
                assert_eq!(found[0][index], vector::dot(row, other));
                assert_eq!(found[1][index], vector::squared_distance(row, other));
            }
        }
    }
}
