//! One row in double precision, for any finite gradient.
//!
//! m is taken in units of its least entry, and as a logarithm, so that nothing overflows.

use std::f64::consts::LN_2;

use super::Formula;
use crate::math::doubles::{logarithms, powers};
use crate::math::simd::*;
use crate::math::{entrywise, vector};

const LEAST_MAGNITUDE: f64 = 1e-100;
/// Powers of two stay within 2^±this, clear of overflow and of slow subnormal numbers.
const EXPONENT_RANGE: f64 = 900.0;

/// Turns p into its shape. `q` is working space of the same length.
pub(super) fn shape(formula: &Formula, row: &mut [f64], q: &mut [f64]) {
    let alpha = formula.settings.alpha;
    let (_, offset) = take_logarithms(formula, row, q, formula.settings.softening);
    entrywise!(row, (q), |log, q| (alpha * LN_2 * log + offset).abs() * q);
    let total = vector::sum(row);
    entrywise!(row, (), |term| at_least(term / total, 1e-150));
    logarithms(row);
    entrywise!(row, (), |log| log / alpha);
    powers(row);
}

/// (β/μ) |t_r|^(1/α) / |p_r|: the paper's formula in magnitudes, with nothing rescaled.
pub(super) fn as_printed(formula: &Formula, row: &mut [f64], q: &mut [f64]) {
    if vector::peak(row) == 0.0 {
        return row.fill(formula.flat);
    }
    let alpha = formula.settings.alpha;
    let (log_least, offset) = take_logarithms(formula, row, q, 0.0);
    entrywise!(q, (row), |_, log| at_least((alpha * LN_2 * log + offset).abs(), f64::MIN_POSITIVE));
    logarithms(q);
    let log_step_ratio = formula.log_step_ratio;
    entrywise!(row, (q), |log, log_t| log_t / alpha - log_step_ratio - (log + log_least));
    bounded_powers(row);
}

/// Turns p into log2(m / least m), and fills in q. Returns log2 of the least m, and the part of
/// t_r that all entries share.
fn take_logarithms(
    formula: &Formula,
    row: &mut [f64],
    q: &mut [f64],
    softening: f64,
) -> (f64, f64) {
    let (alpha, lift) = (formula.settings.alpha, softening * vector::rms(row));
    entrywise!(row, (), |p| at_most(at_least(p.abs() + lift, LEAST_MAGNITUDE), f64::MAX));
    logarithms(row);
    let log_least = vector::least(row);
    entrywise!(row, (), |log| log - log_least);
    entrywise!(q, (row), |_, log| -alpha * log);
    bounded_powers(q);
    let mut scale = [alpha * (log_least + formula.log_step_ratio)];
    bounded_powers(&mut scale);
    (log_least, (scale[0] - alpha * LN_2 * vector::dot(q, row)) / vector::sum(q))
}

fn bounded_powers(values: &mut [f64]) {
    entrywise!(values, (), |x| at_most(at_least(x, -EXPONENT_RANGE), EXPONENT_RANGE));
    powers(values);
}
