//! Operations on one vector.

use super::rows::{self, Number};
use super::simd::*;

dispatched!(
    /// a·b
    pub fn dot<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
        rows::dot(simd, a, b)
    }
);

dispatched!(
    /// Σ a_r
    pub fn sum<S: Simd>(simd: S, a: &[f64]) -> f64 {
        rows::sum(simd, a)
    }
);

/// ‖a‖²
#[inline]
pub fn energy(a: &[f64]) -> f64 {
    dot(a, a)
}

dispatched!(
    /// ‖a‖² for many entries, with enough partial sums that no addition waits for the one before.
    pub fn long_energy<S: Simd>(simd: S, a: &[f64]) -> f64 {
        let (blocks, tail) = a.as_chunks::<16>();
        let mut partial = [f64x4::splat(simd, 0.0); 4];
        for block in blocks {
            for (index, partial) in partial.iter_mut().enumerate() {
                let x = f64::four(simd, &block.as_chunks().0[index]);
                *partial += x * x;
            }
        }
        let [a, b, c, d] = partial;
        rows::sum(simd, &*(a + b + c + d)) + rows::dot(simd, tail, tail)
    }
);

dispatched!(
    /// ‖a − b‖²
    pub fn squared_distance<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
        rows::squared_distance(simd, a, b)
    }
);

dispatched!(
    /// The least entry, or infinity if there is none.
    pub fn least<S: Simd>(simd: S, a: &[f64]) -> f64 {
        rows::least(simd, a)
    }
);

dispatched!(
    /// ‖a‖∞
    pub fn peak<S: Simd>(simd: S, a: &[f64]) -> f64 {
        rows::peak(simd, a)
    }
);

/// The root mean square, also where the squares would overflow or vanish.
#[inline(always)]
pub fn rms(a: &[f64]) -> f64 {
    rms_with_energy(a, energy(a))
}

#[inline(always)]
pub(crate) fn rms_with_energy(a: &[f64], energy: f64) -> f64 {
    if (1e-250..1e250).contains(&energy) { (energy / a.len() as f64).sqrt() } else { scaled_rms(a) }
}

#[cold]
fn scaled_rms(a: &[f64]) -> f64 {
    let peak = peak(a);
    if peak == 0.0 {
        return 0.0;
    }
    let energy: f64 = a.iter().map(|x| (x / peak) * (x / peak)).sum();
    peak * (energy / a.len() as f64).sqrt()
}

/// The cosine of the angle between two vectors; 0 if either has no direction.
pub fn cosine(a: &[f64], b: &[f64]) -> f64 {
    let cosine = dot(a, b) / (energy(a).sqrt() * energy(b).sqrt());
    if cosine.is_finite() { cosine.clamp(-1.0, 1.0) } else { 0.0 }
}

/// Multiplies each entry by `factor`.
#[inline(never)]
pub(crate) fn scale(target: &mut [f64], factor: f64) {
    rows::entrywise!(target, (), |x| x * factor);
}

/// Adds `factor` times `other`, as far as the shorter of the two reaches.
#[inline(never)]
pub(crate) fn add_multiple(target: &mut [f64], factor: f64, other: &[f64]) {
    let count = target.len().min(other.len());
    rows::entrywise!(&mut target[..count], (other), |x, y| x + factor * y);
}

/// Replaces each entry of `target` by `f` of it.
#[inline(always)]
pub fn map(target: &mut [f64], f: impl Fn(f64) -> f64) {
    for x in target {
        *x = f(*x);
    }
}

/// Replaces each entry of `target` by `f` of it and the matching entry of `other`.
#[inline(always)]
pub fn update(target: &mut [f64], other: &[f64], f: impl Fn(f64, f64) -> f64) {
    for (x, &y) in target.iter_mut().zip(other) {
        *x = f(*x, y);
    }
}

/// As [`update`], where `other` must be at least as long.
#[doc(hidden)]
pub fn update_row(target: &mut [f64], other: &[f64], f: impl Fn(f64, f64) -> f64) {
    update(target, &other[..target.len()], f);
}

/// Sets `noisy` to `clean` + `std` · `draws`.
pub fn add_noise(noisy: &mut [f64], clean: &[f64], draws: &[f32], std: f64) {
    rows::entrywise!(noisy, (clean, draws), |_, x, draw| x + std * draw);
}

/// A weight and the row that it multiplies.
pub type Term<'a> = (f64, &'a [f64]);

/// Sets `out` to the sum of `first` and the `rest`.
pub fn weighted_sum<'a>(
    out: &mut [f64],
    first: Term,
    rest: impl Iterator<Item = Term<'a>> + Clone,
) {
    out.copy_from_slice(&first.1[..out.len()]);
    scale(out, first.0);
    rest.for_each(|(weight, row)| add_multiple(out, weight, row));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_gives_the_schoolbook_result() {
        for length in 1..40 {
            let a: Vec<f64> = (0..length).map(f64::from).collect();
            let b: Vec<f64> = a.iter().map(|x| 3.0 - x).collect();
            assert_eq!(dot(&a, &b), a.iter().zip(&b).map(|(a, b)| a * b).sum::<f64>());
            assert_eq!(least(&b), f64::from(4 - length));
            let mut out = vec![f64::NAN; a.len()];
            weighted_sum(&mut out, (2.0, &a), [(2.0, &b[..])].into_iter());
            assert!(out.iter().all(|&x| x == 6.0));
        }
    }

    #[test]
    fn rms_survives_the_ends_of_the_range() {
        assert_eq!(rms(&[1e300, -1e300]), 1e300);
        assert_eq!(rms(&[1e-300, 1e-300]), 1e-300);
        assert_eq!(rms(&[0.0; 3]), 0.0);
    }
}
