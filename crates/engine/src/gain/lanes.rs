//! The gain of many ordinary rows at once, in single precision.
//!
//! Each row takes one lane of the vector registers, so its sums need no shuffling and any length
//! fills them. No lane reads another: a row's gain is the same whichever rows are beside it.
//!
//! The rows in one register are a group. Each stage goes through all the groups of a batch, so
//! that the processor can work on one while it waits for another's sums.

use std::f32::consts::LN_2;

use super::Formula;
use super::tiles::{Entry, Lanes, into_lanes, out_of_lanes};
use crate::math::simd::*;
use crate::math::singles::{Exp2, Log2, TwoThirdsPower};

/// A row is ordinary if no square or power of it leaves the range of single precision.
const ORDINARY_RMS: [f32; 2] = [1e-12, 1e12];
const ORDINARY_LEAST_SHARE_OF_RMS: f32 = 1e-5;
/// Beyond 2 to these powers, (μ/β)^α / Q is negligible in t or else the whole of it.
const SCALE_EXPONENTS: [f32; 2] = [-110.0, 40.0];
/// A shape below 2 to this power is far under the gain's floor.
const LEAST_SHAPE_EXPONENT: f32 = -100.0;

const MOST_GROUPS: usize = 80 / LANES;
/// A larger batch would not stay in the nearest cache.
const BATCH_NUMBERS: usize = 2048;

/// How many rows to [`Workspace::load`] at a time.
pub fn batch_rows(length: usize) -> usize {
    LANES * (BATCH_NUMBERS / (LANES * length)).clamp(1, MOST_GROUPS)
}

/// Holds one batch of rows.
#[derive(Clone, Debug, Default)]
pub struct Workspace {
    /// Group after group. A value is p, then log2 m, |t| q, and at last the shape's part of g.
    entries: Vec<Entry>,
    groups: Vec<Group>,
}

/// What the stages learn about each row of a group.
#[derive(Clone, Copy, Debug, Default)]
struct Group {
    least_p: Lanes,
    least_m: Lanes,
    /// What the next stage adds to each entry, or multiplies it by.
    operand: Lanes,
    /// Bit i says that row i is ordinary.
    ordinary: u32,
}

impl Workspace {
    /// Works out the gains of a batch of gradients, and tells whether all are ordinary.
    pub(super) fn load(&mut self, formula: &Formula, rows: &[f64], length: usize) -> bool {
        let count = rows.len().div_ceil(LANES * length);
        if self.entries.len() < count * length {
            self.entries.resize(count * length, Entry::default());
            self.groups.resize(MOST_GROUPS, Group::default());
        }
        let groups = &mut self.groups[..count];
        load(formula, rows, length, &mut self.entries[..count * length], groups);
        groups.iter().all(|group| group.ordinary == (1 << LANES) - 1)
    }

    pub(super) fn is_ordinary(&self, row: usize) -> bool {
        self.groups[row / LANES].ordinary >> (row % LANES) & 1 == 1
    }

    /// Writes those gains. Only the ordinary rows' mean anything.
    pub(super) fn store(&self, formula: &Formula, rows: &mut [f64], length: usize) {
        out_of_lanes(rows, length, &self.entries, formula.base());
    }
}

struct Batch<'a, S> {
    simd: S,
    formula: &'a Formula,
    length: usize,
    entries: &'a mut [Entry],
    groups: &'a mut [Group],
}

dispatched!(
    fn load<S: Simd>(
        simd: S,
        formula: &Formula,
        rows: &[f64],
        length: usize,
        entries: &mut [Entry],
        groups: &mut [Group],
    ) {
        into_lanes(rows, length, entries);
        let mut batch = Batch { simd, formula, length, entries, groups };
        batch.measure();
        batch.take_logarithms();
        batch.weigh();
        batch.take_roots();
    }
);

impl<S: Simd> Batch<'_, S> {
    /// Finds each row's least m, and whether it is ordinary.
    #[inline(always)]
    fn measure(&mut self) {
        let Self { simd, formula, length, .. } = *self;
        for (index, group) in self.groups.iter_mut().enumerate() {
            let (mut energy, mut least) = (Singles::splat(simd, 0.0), Words::splat(simd, u32::MAX));
            for entry in &self.entries[index * length..][..length] {
                let p = entry.value.get(simd).abs();
                energy += p * p;
                // The bits of magnitudes are in the same order as they are.
                least = least.min(p.to_bits());
            }
            let rms = (energy * (1.0 / length as f32)).sqrt();
            let least_p = Singles::from_bits(least);
            let least_m = least_p + formula.settings.softening as f32 * rms;
            let [low, high] = ORDINARY_RMS;
            let in_range = rms.simd_gt(low) & rms.simd_lt(high);
            let ordinary = in_range & least_m.simd_ge(ORDINARY_LEAST_SHARE_OF_RMS * rms);
            group.ordinary = ordinary.to_bitmask() as u32;
            group.least_p.set(least_p);
            group.least_m.set(least_m);
            group.operand.set(1.0 / least_m);
        }
    }

    /// Turns p into log2 m, in units of the least m, so that its q is exactly 1.
    #[inline(always)]
    fn take_logarithms(&mut self) {
        let Self { simd, length, .. } = *self;
        let (log2, one) = (Log2::new(), hoisted(1.0));
        for (index, group) in self.groups.iter().enumerate() {
            let (least_p, unit) = (group.least_p.get(simd), group.operand.get(simd));
            for entry in &mut self.entries[index * length..][..length] {
                let m = (entry.value.get(simd).abs() - least_p) * unit + one;
                entry.set(log2.begin(m));
            }
        }
        for entry in &mut *self.entries {
            entry.value.set(log2.finish(entry.get(simd)));
        }
    }

    /// Turns log2 m into |t| q. The unit of t, α ln 2, cancels in the shape.
    #[inline(always)]
    fn weigh(&mut self) {
        let Self { simd, formula, length, .. } = *self;
        let (alpha, zero) = (formula.settings.alpha as f32, Singles::splat(simd, 0.0));
        let exp2 = Exp2::new();
        for Entry { value: log, spare } in &mut *self.entries {
            spare.set(exp2.begin(-alpha * log.get(simd)));
        }
        for Entry { value: log, spare: q } in &mut *self.entries {
            q.set(exp2.finish([-alpha * log.get(simd), q.get(simd)]));
        }
        let log2 = Log2::new();
        for group in &mut *self.groups {
            let [low, high] = SCALE_EXPONENTS;
            let exponent =
                alpha * (log2.of(group.least_m.get(simd)) + formula.log_step_ratio as f32);
            group
                .operand
                .set(exp2.of(at_most(at_least(exponent, low), high)) * (1.0 / (alpha * LN_2)));
        }
        for (index, Group { operand, .. }) in self.groups.iter_mut().enumerate() {
            let (mut total_q, mut weighted_log) = (zero, zero);
            for Entry { value: log, spare: q } in &self.entries[index * length..][..length] {
                total_q += q.get(simd);
                weighted_log += q.get(simd) * log.get(simd);
            }
            operand.set((operand.get(simd) - weighted_log) / total_q);
        }
        for (index, Group { operand, .. }) in self.groups.iter_mut().enumerate() {
            let (offset, mut total) = (operand.get(simd), zero);
            for Entry { value, spare: q } in &mut self.entries[index * length..][..length] {
                let term = (value.get(simd) + offset).abs() * q.get(simd);
                value.set(term);
                total += term;
            }
            operand.set(1.0 / total);
        }
    }

    /// Turns |t| q into strength · shape, or into more if g would fall below its floor.
    #[inline(always)]
    fn take_roots(&mut self) {
        let Self { simd, formula, length, .. } = *self;
        let strength = formula.settings.strength as f32;
        let least = ((formula.floor() - formula.base()) as f32).next_up();
        // The general root would round differently, and change the curves saved at this α.
        if formula.settings.alpha == 1.5 {
            let power = TwoThirdsPower::new();
            for (index, group) in self.groups.iter().enumerate() {
                let unit = group.operand.get(simd);
                for entry in &mut self.entries[index * length..][..length] {
                    let share = entry.value.get(simd) * unit;
                    entry.set([share, power.begin(share)]);
                }
            }
            for entry in &mut *self.entries {
                entry.value.set(lift(strength * power.finish(entry.get(simd)), least));
            }
            return;
        }
        let (log2, root) = (Log2::new(), 1.0 / formula.settings.alpha as f32);
        for (index, group) in self.groups.iter().enumerate() {
            let unit = group.operand.get(simd);
            for entry in &mut self.entries[index * length..][..length] {
                entry.set(log2.begin(entry.value.get(simd) * unit));
            }
        }
        for entry in &mut *self.entries {
            entry.value.set(log2.finish(entry.get(simd)) * root);
        }
        let (exp2, lowest) = (Exp2::new(), hoisted(LEAST_SHAPE_EXPONENT.to_bits()));
        for entry in &mut *self.entries {
            // The further below zero a number is, the greater its bits.
            let log_shape = Singles::from_bits(entry.value.get(simd).to_bits().min(lowest));
            entry.set([log_shape, exp2.begin(log_shape)]);
        }
        for entry in &mut *self.entries {
            entry.value.set(lift(strength * exp2.finish(entry.get(simd)), least));
        }
    }
}

/// The greater of the two, for x ≥ 0. Comparing bits takes one instruction on every processor.
#[inline(always)]
fn lift<S: Simd>(x: Singles<S>, least: f32) -> Singles<S> {
    x.to_bits().cast_signed().max(least.to_bits().cast_signed()).bitcast()
}
