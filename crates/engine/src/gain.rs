//! The proportionate gain g of eqs. (2) and (3), which is also the key.
//!
//! With m_r = max(|p_r| + softening · rms(p), 1e-100), q_r = m_r^−α and Q = Σ q_r:
//!
//! ```text
//! t_r     = α (ln m_r − Σ_j q_j ln m_j / Q) + (μ/β)^α / Q
//! shape_r = (|t_r| q_r / Σ_j |t_j| q_j)^(1/α)
//! g_r     = max((1 − strength) · flat + strength · shape_r, 1e-6 · flat),  flat = L^(−1/α)
//! ```
//!
//! `docs/model.md` says why this differs from the printed formula. `tests/gain.rs` has a plain
//! version. This one divides q by its largest entry, so that nothing overflows, and takes each
//! logarithm and power in one pass over many rows, so that the passes vectorise.

use std::f64::consts::LN_2;

use multiversion::multiversion;

use crate::math::elementary::{at_least, at_most, exp2, log2};
use crate::math::{Matrix, vector};
use crate::scenario::{GainSettings, Scenario};

const LEAST_MAGNITUDE: f64 = 1e-100;
const LEAST_SHARE_OF_FLAT: f64 = 1e-6;
/// Powers of two stay within 2^±this, clear of overflow and of slow subnormal numbers.
const EXPONENT_RANGE: f64 = 900.0;
/// Entries per pass, chosen to stay in the first-level cache.
const PASS_ENTRIES: usize = 640;

/// The public rule that turns a gradient into a gain.
#[derive(Clone, Debug)]
pub struct Gain {
    settings: GainSettings,
    /// log2(μ/β)
    log_step_ratio: f64,
    flat: f64,
    scratch: Vec<f64>,
    row_floors: Vec<f64>,
}

impl Gain {
    pub fn new(settings: GainSettings, step_size: f64, length: usize) -> Self {
        Self {
            settings,
            log_step_ratio: libm::log2(step_size) - libm::log2(settings.beta),
            flat: settings.flat(length),
            scratch: Vec::new(),
            row_floors: Vec::new(),
        }
    }

    pub fn of(scenario: &Scenario) -> Self {
        Self::new(scenario.algorithm.gain, scenario.algorithm.step_size, scenario.signal.length)
    }

    /// Replaces each row of `rows`, a gradient, by its gain.
    pub fn apply(&mut self, rows: &mut Matrix) {
        let length = rows.width();
        let rows_per_pass = (PASS_ENTRIES / length).max(1);
        self.scratch.resize(rows_per_pass * length, 0.0);
        self.row_floors.resize(rows_per_pass, 0.0);
        for pass in rows.flat_mut().chunks_mut(rows_per_pass * length) {
            if self.settings.as_printed {
                pass.chunks_exact_mut(length).for_each(|row| self.apply_as_printed(row));
            } else {
                apply_repaired(self, pass, length);
            }
        }
    }

    /// (β/μ) |t_r|^(1/α) / |p_r|: the paper's formula in magnitudes, with nothing rescaled.
    fn apply_as_printed(&mut self, row: &mut [f64]) {
        if vector::peak(row) == 0.0 {
            return row.fill(self.flat);
        }
        let alpha = self.settings.alpha;
        vector::map(row, |p| log2(at_least(p.abs(), LEAST_MAGNITUDE)));
        let floor = vector::least(row);
        let q = &mut self.scratch[..row.len()];
        vector::map(row, |log| log - floor);
        vector::update(q, row, |_, excess| bounded_exp2(-alpha * excess));
        let offset = t_offset(row, q, floor + self.log_step_ratio, alpha);
        vector::map(row, |excess| {
            let t = at_least((alpha * LN_2 * excess + offset).abs(), f64::MIN_POSITIVE);
            let gain = bounded_exp2(log2(t) / alpha - self.log_step_ratio - (excess + floor));
            at_least(gain, LEAST_SHARE_OF_FLAT * self.flat)
        });
    }
}

#[multiversion(targets = "simd")]
fn apply_repaired(gain: &mut Gain, values: &mut [f64], length: usize) {
    let GainSettings { alpha, strength, softening, .. } = gain.settings;
    let q = &mut gain.scratch[..values.len()];

    // p becomes log2 m, then its excess over the least in the row.
    for row in values.chunks_exact_mut(length) {
        let lift = softening * vector::rms(row);
        vector::map(row, |p| at_most(at_least(p.abs() + lift, LEAST_MAGNITUDE), f64::MAX));
    }
    vector::map(values, log2);
    for (row, floor) in values.chunks_exact_mut(length).zip(&mut gain.row_floors) {
        let least = vector::least(row);
        vector::map(row, |log| log - least);
        *floor = least;
    }
    vector::update(q, values, |_, excess| exp2(at_least(-alpha * excess, -EXPONENT_RANGE)));

    // The excess becomes |t| q, then its share of the row.
    let rows = values.chunks_exact_mut(length).zip(q.chunks_exact(length));
    for ((row, q), floor) in rows.zip(&gain.row_floors) {
        let offset = t_offset(row, q, floor + gain.log_step_ratio, alpha);
        vector::update(row, q, |excess, q| (alpha * LN_2 * excess + offset).abs() * q);
    }
    for row in values.chunks_exact_mut(length) {
        let scale = 1.0 / vector::sum(row);
        vector::map(row, |term| at_least(term * scale, 1e-150));
    }

    // The share becomes the shape, then the gain.
    let (root, base) = (1.0 / alpha, (1.0 - strength) * gain.flat);
    let least_gain = LEAST_SHARE_OF_FLAT * gain.flat;
    vector::map(values, |share| log2(share) * root);
    vector::map(values, |log_shape| at_least(base + strength * exp2(log_shape), least_gain));
}

/// The part of t_r that all entries share. `log_scale` is log2 of (μ/β) times the least m.
#[inline(always)]
fn t_offset(excess: &[f64], q: &[f64], log_scale: f64, alpha: f64) -> f64 {
    (bounded_exp2(alpha * log_scale) - alpha * LN_2 * vector::dot(q, excess)) / vector::sum(q)
}

#[inline(always)]
fn bounded_exp2(x: f64) -> f64 {
    exp2(at_most(at_least(x, -EXPONENT_RANGE), EXPONENT_RANGE))
}

impl GainSettings {
    /// L^(−1/α): the gain of a gradient whose entries are all alike. It is public knowledge.
    pub fn flat(&self, length: usize) -> f64 {
        libm::pow(length as f64, -1.0 / self.alpha)
    }

    /// The least value that an entry of the gain can take.
    pub fn least(&self, length: usize) -> f64 {
        let share = if self.as_printed { 0.0 } else { 1.0 - self.strength };
        share.max(LEAST_SHARE_OF_FLAT) * self.flat(length)
    }
}
