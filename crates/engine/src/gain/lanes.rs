//! The shape of many ordinary rows at once, in single precision.
//!
//! Each row takes one lane of the vector registers, so its sums need no shuffling and any length
//! fills them. No lane reads another: a row's gain is the same whichever rows are beside it.

use std::f32::consts::LN_2;

use multiversion::multiversion;

use super::Rule;
use super::tiles::{into_lanes, out_of_lanes};
use crate::math::elementary::{at_least, at_most};
use crate::math::single::{exp2, log2};

pub const LANES: usize = 16;

/// One number for each row.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Lanes(pub [f32; LANES]);

impl std::ops::Index<usize> for Lanes {
    type Output = f32;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f32 {
        &self.0[lane]
    }
}

/// A row is ordinary if no square or power of it leaves the range of single precision.
const ORDINARY_RMS: std::ops::Range<f32> = 1e-12..1e12;
const ORDINARY_LEAST_SHARE_OF_RMS: f32 = 1e-5;
/// Beyond 2 to these powers, (μ/β)^α / Q is negligible in t or else the whole of it.
const SCALE_EXPONENTS: [f32; 2] = [-110.0, 40.0];
/// A shape below 2 to this power is far under the gain's floor.
const LEAST_SHAPE_EXPONENT: f32 = -100.0;

#[derive(Clone, Debug, Default)]
pub struct Workspace {
    /// Entry r of every row. It holds p, then m, log2 m, |t| q and at last the shape.
    entries: Vec<Lanes>,
    q: Vec<Lanes>,
}

impl Workspace {
    /// Turns up to [`LANES`] gradients into their shapes. Rows that are not ordinary stay as they
    /// are, and are marked false.
    pub(super) fn shape(&mut self, rule: &Rule, rows: &mut [f64], length: usize) -> [bool; LANES] {
        self.entries.resize(length, each(|_| 1.0));
        self.q.resize(length, each(|_| 1.0));
        shape_rows(rule, rows, &mut self.entries, &mut self.q)
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2", "x86_64+sse4.2"))]
fn shape_rows(
    rule: &Rule,
    rows: &mut [f64],
    entries: &mut [Lanes],
    q: &mut [Lanes],
) -> [bool; LANES] {
    into_lanes(rows, entries);
    let ordinary = shape_lanes(rule, entries, q);
    out_of_lanes(rows, entries, &ordinary);
    ordinary
}

#[inline(always)]
fn shape_lanes(rule: &Rule, entries: &mut [Lanes], q: &mut [Lanes]) -> [bool; LANES] {
    let (alpha, softening) = (rule.settings.alpha as f32, rule.settings.softening as f32);
    let (root, log_step_ratio) = (1.0 / alpha, rule.log_step_ratio as f32);

    let (mut energy, mut least) = (each(|_| 0.0), each(|_| f32::MAX));
    for p in &*entries {
        energy = each(|i| energy[i] + p[i] * p[i]);
        least = each(|i| at_most(p[i].abs(), least[i]));
    }
    let rms = each(|i| (energy[i] / entries.len() as f32).sqrt());

    // m is in units of the rms, and its logarithm starts from the least, whose q is then exactly 1.
    let unit = each(|i| 1.0 / rms[i]);
    let least = each(|i| least[i] * unit[i] + softening);
    let log_least = each(|i| log2(least[i]));
    for p in &mut *entries {
        *p = each(|i| log2(p[i].abs() * unit[i] + softening) - log_least[i]);
    }
    let (mut total_q, mut weighted_log) = (each(|_| 0.0), each(|_| 0.0));
    for (log, q) in entries.iter().zip(&mut *q) {
        *q = each(|i| exp2(-alpha * log[i]));
        total_q = each(|i| total_q[i] + q[i]);
        weighted_log = each(|i| weighted_log[i] + q[i] * log[i]);
    }
    let offset = each(|i| {
        let [low, high] = SCALE_EXPONENTS;
        let scale =
            exp2(at_most(at_least(alpha * (log2(least[i] * rms[i]) + log_step_ratio), low), high));
        (scale - alpha * LN_2 * weighted_log[i]) / total_q[i]
    });

    let mut total = each(|_| 0.0);
    for (entry, q) in entries.iter_mut().zip(&*q) {
        *entry = each(|i| (alpha * LN_2 * entry[i] + offset[i]).abs() * q[i]);
        total = each(|i| total[i] + entry[i]);
    }
    let scale = each(|i| 1.0 / total[i]);
    for term in &mut *entries {
        *term = each(|i| at_least(log2(term[i] * scale[i]) * root, LEAST_SHAPE_EXPONENT));
    }
    for log_shape in entries {
        *log_shape = each(|i| exp2(log_shape[i]));
    }

    std::array::from_fn(|i| {
        ORDINARY_RMS.contains(&rms[i]) && least[i] >= ORDINARY_LEAST_SHARE_OF_RMS
    })
}

#[inline(always)]
fn each(value: impl Fn(usize) -> f32) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (i, lane) in lanes.iter_mut().enumerate() {
        *lane = value(i);
    }
    Lanes(lanes)
}
