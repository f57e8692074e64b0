//! Operations on one vector. They inline into callers compiled for each instruction set.

use super::elementary::{at_least, at_most};
use super::single::widen;

/// Reductions keep this many partial results, however wide the registers are.
const LANES: usize = 4;
/// Sums of rows are taken this many entries at a time: as many as stay in registers.
const STRIDE: usize = 20;

#[inline(always)]
fn reduce(
    a: &[f64],
    b: &[f64],
    start: f64,
    term: impl Fn(f64, f64) -> f64,
    join: impl Fn(f64, f64) -> f64,
) -> f64 {
    let mut partial = [start; LANES];
    let (a_blocks, a_tail) = a.as_chunks::<LANES>();
    let (b_blocks, b_tail) = b[..a.len()].as_chunks::<LANES>();
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..LANES {
            partial[lane] = join(partial[lane], term(a[lane], b[lane]));
        }
    }
    // Without this barrier, the compiler keeps the sums in narrow registers to suit the last lines.
    let partial = std::hint::black_box(partial);
    let mut total = join(join(partial[0], partial[2]), join(partial[1], partial[3]));
    for (&a, &b) in a_tail.iter().zip(b_tail) {
        total = join(total, term(a, b));
    }
    total
}

/// a·b
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    reduce(a, b, 0.0, |a, b| a * b, |x, y| x + y)
}

/// Σ a_r
#[inline(always)]
pub fn sum(a: &[f64]) -> f64 {
    reduce(a, a, 0.0, |a, _| a, |x, y| x + y)
}

/// ‖a‖²
#[inline(always)]
pub fn energy(a: &[f64]) -> f64 {
    dot(a, a)
}

/// ‖a‖² for many entries, with enough partial sums that no addition waits for the one before.
#[inline(always)]
pub fn long_energy(a: &[f64]) -> f64 {
    let (blocks, tail) = a.as_chunks::<{ 4 * LANES }>();
    let mut partial = [0.0; 4 * LANES];
    for block in blocks {
        update(&mut partial, block, |total, x| total + x * x);
    }
    sum(&partial) + energy(tail)
}

/// ‖a − b‖²
#[inline(always)]
pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    reduce(a, b, 0.0, |a, b| (a - b) * (a - b), |x, y| x + y)
}

/// The least entry, or infinity if there is none.
#[inline(always)]
pub fn least(a: &[f64]) -> f64 {
    reduce(a, a, f64::INFINITY, |a, _| a, at_most)
}

/// ‖a‖∞
#[inline(always)]
pub fn peak(a: &[f64]) -> f64 {
    reduce(a, a, 0.0, |a, _| a.abs(), at_least)
}

/// The root mean square, also where the squares would overflow or vanish.
#[inline(always)]
pub fn rms(a: &[f64]) -> f64 {
    let energy = energy(a);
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

/// As [`update`], for a short row. Each block is read before it is written, so the compiler need
/// not prove the two apart to vectorise it.
#[inline(always)]
pub fn update_row(target: &mut [f64], other: &[f64], f: impl Fn(f64, f64) -> f64) {
    let (other_blocks, other_tail) = other[..target.len()].as_chunks::<LANES>();
    let (blocks, tail) = target.as_chunks_mut::<LANES>();
    for (block, other) in blocks.iter_mut().zip(other_blocks) {
        *block = std::array::from_fn(|lane| f(block[lane], other[lane]));
    }
    update(tail, other_tail, f);
}

/// Sets `noisy` to `clean` + `std` · `draws`, a block at a time as [`update_row`] does.
#[inline(always)]
pub fn add_noise(noisy: &mut [f64], clean: &[f64], draws: &[f32], std: f64) {
    let (clean_blocks, clean_tail) = clean[..noisy.len()].as_chunks::<LANES>();
    let (draw_blocks, draw_tail) = draws[..noisy.len()].as_chunks::<LANES>();
    let (blocks, tail) = noisy.as_chunks_mut::<LANES>();
    for (block, (clean, &draws)) in blocks.iter_mut().zip(clean_blocks.iter().zip(draw_blocks)) {
        let draws = widen(draws);
        *block = std::array::from_fn(|lane| clean[lane] + std * draws[lane]);
    }
    for (noisy, (clean, &draw)) in tail.iter_mut().zip(clean_tail.iter().zip(draw_tail)) {
        *noisy = clean + std * f64::from(draw);
    }
}

/// A weight and the row that it multiplies.
pub type Term<'a> = (f64, &'a [f64]);

/// Sets `out` to the sum of `first` and the `rest`, keeping the running sums in registers.
#[inline(always)]
pub fn weighted_sum<'a>(
    out: &mut [f64],
    first: Term,
    rest: impl Iterator<Item = Term<'a>> + Clone,
) {
    let done = weighted_blocks::<STRIDE>(out, 0, first, &rest);
    let done = weighted_blocks::<4>(out, done, first, &rest);
    weighted_blocks::<1>(out, done, first, &rest);
}

#[inline(always)]
fn weighted_blocks<'a, const WIDTH: usize>(
    out: &mut [f64],
    mut offset: usize,
    first: Term,
    rest: &(impl Iterator<Item = Term<'a>> + Clone),
) -> usize {
    while offset + WIDTH <= out.len() {
        let mut block = [0.0; WIDTH];
        update(&mut block, &first.1[offset..offset + WIDTH], |_, x| first.0 * x);
        for (weight, row) in rest.clone() {
            update(&mut block, &row[offset..offset + WIDTH], |sum, x| sum + weight * x);
        }
        out[offset..offset + WIDTH].copy_from_slice(&block);
        offset += WIDTH;
    }
    offset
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
