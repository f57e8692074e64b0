//! How well one person's walks cover each pattern of the map.

use super::{Town, basis, cell_centres};
use crate::math::{Matrix, vector};
use crate::network::Position;

/// Points along an axis over which a walk is averaged. They lie closer than the least `roam`.
const POINTS: usize = 64;
const SWEEPS: usize = 6;

impl Town {
    /// The eigenvalues of E[u uᵀ] / ‖u‖² for someone who lives at `home`. They add up to 1, and
    /// each is the share of the measurements that bears on one pattern of the map.
    pub(crate) fn modes(&self, home: Position) -> Vec<f64> {
        let points = cell_centres(POINTS);
        let bumps = basis(self.side, &points);
        // The axes are independent, so the matrix is a Kronecker product of one for each.
        let [across, down] = home.map(|home| {
            let weights: Vec<f64> = points.iter().map(|&x| self.density(home, x)).collect();
            let (mut moments, total) = (Matrix::zeros(self.side, self.side), vector::sum(&weights));
            for (b, weight) in bumps.rows().zip(&weights) {
                for (row, b_j) in moments.rows_mut().zip(b) {
                    vector::add_multiple(row, b_j * weight / total, b);
                }
            }
            eigenvalues(moments)
        });
        down.iter().flat_map(|a| across.iter().map(move |b| a * b)).collect()
    }

    /// How often a walk from `home` ends at `x` along one axis, up to a factor. The town's edges
    /// act as mirrors, which show the home at 2n ± `home`.
    fn density(&self, home: f64, x: f64) -> f64 {
        let images =
            [-2.0, 0.0, 2.0, 4.0].into_iter().flat_map(|shift| [shift - home, shift + home]);
        images.map(|image| (x - image) / self.roam).map(|z| libm::exp(-0.5 * z * z)).sum()
    }
}

/// Of a small symmetric matrix without negative ones, by Jacobi's rotations. The linear algebra
/// crate's routine would add far more to the page's download.
fn eigenvalues(mut matrix: Matrix) -> Vec<f64> {
    let size = matrix.width();
    let a = matrix.flat_mut();
    for _ in 0..SWEEPS {
        for (p, q) in (0..size).flat_map(|q| (0..q).map(move |p| (p, q))) {
            if a[p * size + q].abs() < 1e-14 {
                continue;
            }
            let gap = (a[q * size + q] - a[p * size + p]) / (2.0 * a[p * size + q]);
            let tangent = gap.signum() / (gap.abs() + (gap * gap + 1.0).sqrt());
            let cosine = 1.0 / (tangent * tangent + 1.0).sqrt();
            // Rows p and q, and then those columns.
            for (between, along) in [(size, 1), (1, size)] {
                for k in 0..size {
                    let (i, j) = (p * between + k * along, q * between + k * along);
                    (a[i], a[j]) =
                        (cosine * (a[i] - tangent * a[j]), cosine * (a[j] + tangent * a[i]));
                }
            }
        }
    }
    (0..size).map(|k| a[k * size + k].max(0.0)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rotations_find_the_eigenvalues_of_a_path() {
        let path = vec![2.0, -1.0, 0.0, -1.0, 2.0, -1.0, 0.0, -1.0, 2.0];
        let mut found = eigenvalues(Matrix::from_flat(3, path));
        found.sort_by(f64::total_cmp);
        for (found, exact) in found.iter().zip([2.0 - 2f64.sqrt(), 2.0, 2.0 + 2f64.sqrt()]) {
            assert!((found - exact).abs() < 1e-12, "{found} is not {exact}");
        }
    }
}
