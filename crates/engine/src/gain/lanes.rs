//! The gain of many ordinary rows at once, in single precision.
//!
//! Each row takes one lane of the vector registers, so its sums need no shuffling and any length
//! fills them. No lane reads another: a row's gain is the same whichever rows are beside it.

use std::f32::consts::LN_2;
use std::hint::black_box;

use multiversion::multiversion;

use super::Rule;
use super::tiles::{LANES, Lanes, into_lanes, out_of_lanes};
use crate::math::elementary::{at_least, at_most};
use crate::math::in_turn;
use crate::math::single::{exp2, log2, rough_inverse_cube_root, two_thirds_power};

/// A row is ordinary if no square or power of it leaves the range of single precision.
const ORDINARY_RMS: [f32; 2] = [1e-12, 1e12];
const ORDINARY_LEAST_SHARE_OF_RMS: f32 = 1e-5;
/// Beyond 2 to these powers, (μ/β)^α / Q is negligible in t or else the whole of it.
const SCALE_EXPONENTS: [f32; 2] = [-110.0, 40.0];
/// A shape below 2 to this power is far under the gain's floor.
const LEAST_SHAPE_EXPONENT: f32 = -100.0;

/// Holds one group of rows, a row in each lane.
#[derive(Clone, Debug, Default)]
pub struct Workspace {
    /// Entry r of every row. It holds p, then log2 m, |t| q, and at last the shape's part of g.
    entries: Vec<Lanes>,
    q: Vec<Lanes>,
}

impl Workspace {
    /// Works out the gains of up to [`LANES`] gradients, and tells which rows are ordinary.
    pub(super) fn load(&mut self, rule: &Rule, rows: &[f64], length: usize) -> [bool; LANES] {
        self.entries.resize(length, each(|_| 1.0));
        self.q.resize(length, each(|_| 1.0));
        load(rule, rows, &mut self.entries, &mut self.q)
    }

    /// Writes those gains. Only the ordinary rows' mean anything.
    pub(super) fn store(&self, rule: &Rule, rows: &mut [f64]) {
        store(rows, &self.entries, rule.base());
    }
}

#[multiversion(targets("x86_64+avx512f+avx512dq+avx512vl", "x86_64+avx2", "x86_64+sse4.2"))]
fn load(rule: &Rule, rows: &[f64], entries: &mut [Lanes], q: &mut [Lanes]) -> [bool; LANES] {
    into_lanes(rows, entries);
    let (least_m, ordinary) = take_logarithms(rule, entries);
    let total = weigh(rule, least_m, entries, q);
    take_roots(rule, total, entries, q);
    ordinary
}

#[multiversion(targets = "simd")]
fn store(rows: &mut [f64], entries: &[Lanes], base: f64) {
    out_of_lanes(rows, entries, base);
}

/// Turns p into log2 m, in units of the least m, so that its q is exactly 1. Returns that m.
#[inline(always)]
fn take_logarithms(rule: &Rule, entries: &mut [Lanes]) -> (Lanes, [bool; LANES]) {
    let (mut energy, mut least) = (each(|_| 0.0), each(|_| f32::MAX));
    for p in in_turn(&mut *entries) {
        *p = each(|i| p[i].abs());
        energy = each(|i| energy[i] + p[i] * p[i]);
        least = each(|i| at_most(p[i], least[i]));
    }
    let (share, softening) = (1.0 / entries.len() as f32, rule.settings.softening as f32);
    let rms = each(|i| (energy[i] * share).sqrt());
    let least_m = each(|i| least[i] + softening * rms[i]);
    let unit = each(|i| 1.0 / least_m[i]);
    for p in in_turn(entries) {
        *p = each(|i| log2((p[i] - least[i]) * unit[i] + 1.0));
    }
    let [low, high] = ORDINARY_RMS;
    let is_ordinary =
        |i| (rms[i] > low) & (rms[i] < high) & (least_m[i] >= ORDINARY_LEAST_SHARE_OF_RMS * rms[i]);
    (least_m, std::array::from_fn(is_ordinary))
}

/// Turns log2 m into |t| q, and returns their sum. The unit of t, α ln 2, cancels in the shape.
#[inline(always)]
fn weigh(rule: &Rule, least_m: Lanes, entries: &mut [Lanes], q: &mut [Lanes]) -> Lanes {
    let (alpha, log_step_ratio) = (rule.settings.alpha as f32, rule.log_step_ratio as f32);
    let [low, high] = SCALE_EXPONENTS;
    let scale =
        each(|i| exp2(at_most(at_least(alpha * (log2(least_m[i]) + log_step_ratio), low), high)));
    for (log, q) in in_turn(entries.iter().zip(&mut *q)) {
        *q = each(|i| exp2(-alpha * log[i]));
    }
    let (mut total_q, mut weighted_log) = (each(|_| 0.0), each(|_| 0.0));
    for (log, q) in in_turn(entries.iter().zip(&*q)) {
        total_q = each(|i| total_q[i] + q[i]);
        weighted_log = each(|i| weighted_log[i] + q[i] * log[i]);
    }
    // Without these barriers, the compiler packs the two sums into the same registers.
    let (total_q, weighted_log) = (black_box(total_q), black_box(weighted_log));
    let unit = 1.0 / (alpha * LN_2);
    let offset = each(|i| (scale[i] * unit - weighted_log[i]) / total_q[i]);
    let mut total = each(|_| 0.0);
    for (entry, q) in in_turn(entries.iter_mut().zip(&*q)) {
        *entry = each(|i| (entry[i] + offset[i]).abs() * q[i]);
        total = each(|i| total[i] + entry[i]);
    }
    total
}

/// Turns |t| q into strength · shape, or into more if g would fall below its floor.
#[inline(always)]
fn take_roots(rule: &Rule, total: Lanes, entries: &mut [Lanes], spare: &mut [Lanes]) {
    let (strength, least) =
        (rule.settings.strength as f32, ((rule.floor() - rule.base()) as f32).next_up());
    let unit = each(|i| 1.0 / total[i]);
    // The paper's α has a root that takes half the work.
    if rule.settings.alpha == 1.5 {
        for (term, guess) in in_turn(entries.iter().zip(&mut *spare)) {
            *guess = each(|i| rough_inverse_cube_root(term[i] * unit[i]));
        }
        for (term, guess) in in_turn(entries.iter_mut().zip(&*spare)) {
            let shape = each(|i| two_thirds_power(term[i] * unit[i], guess[i]));
            *term = each(|i| at_least(strength * shape[i], least));
        }
        return;
    }
    let root = 1.0 / rule.settings.alpha as f32;
    for term in in_turn(&mut *entries) {
        *term = each(|i| at_least(log2(term[i] * unit[i]) * root, LEAST_SHAPE_EXPONENT));
    }
    for log_shape in in_turn(entries) {
        *log_shape = each(|i| at_least(strength * exp2(log_shape[i]), least));
    }
}

#[inline(always)]
fn each(value: impl Fn(usize) -> f32) -> Lanes {
    let mut lanes = [0.0; LANES];
    for (i, lane) in lanes.iter_mut().enumerate() {
        *lane = value(i);
    }
    Lanes(lanes)
}
