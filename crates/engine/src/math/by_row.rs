//! One number for each row of a matrix, with the bits that [`super::vector`] gives for one row.

use super::Matrix;
use super::rows::{Number, totals};
use super::simd::*;

/// Sums a term of each entry and the matching entry of `other`, for four rows at a time.
macro_rules! sum_rows {
    ($simd:ident, ($matrix:ident, $other:ident), |$x:ident, $y:ident| $term:expr, $sums:ident) => {{
        let (flat, width) = ($matrix.flat(), $matrix.width());
        let (other, other_tail) = $other[..width].as_chunks::<4>();
        let mut rest = flat;
        for sums in $sums.chunks_mut(4) {
            let mut rows = [&flat[..width]; 4];
            // The first row fills any lanes that are left.
            for row in &mut rows {
                if let Some(next) = rest.split_at_checked(width) {
                    (*row, rest) = next;
                }
            }
            let mut partials = [f64x4::splat($simd, 0.0); 4];
            for index in 0..other.len() {
                for lane in 0..4 {
                    let $x = f64::four($simd, &rows[lane].as_chunks().0[index]);
                    let $y = f64::four($simd, &other[index]);
                    partials[lane] += $term;
                }
            }
            let mut total = totals(partials);
            for (entry, y) in (4 * other.len()..).zip(other_tail) {
                let [a, b, c, d] = rows;
                let $x = f64::four($simd, &[a[entry], b[entry], c[entry], d[entry]]);
                let $y = y.alone($simd);
                total += $term;
            }
            match sums.first_chunk_mut() {
                Some(four) => *four = *total,
                None => sums.copy_from_slice(&total.as_slice()[..sums.len()]),
            }
        }
    }};
}

dispatched!(
    /// row · `other`
    pub fn dots<S: Simd>(simd: S, matrix: &Matrix, other: &[f64], sums: &mut [f64]) {
        sum_rows!(simd, (matrix, other), |x, y| x * y, sums);
    }
);

dispatched!(
    /// ‖row − `other`‖²
    pub fn squared_distances<S: Simd>(simd: S, matrix: &Matrix, other: &[f64], sums: &mut [f64]) {
        sum_rows!(simd, (matrix, other), |x, y| (x - y) * (x - y), sums);
    }
);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vector;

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
