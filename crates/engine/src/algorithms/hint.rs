//! A quantised hint for Version 2, which is ours and not the paper's.
//!
//! ```text
//! level_r  = min(floor(M |p_r| / max |p|), M − 1)
//! symbol_r = 2 level_r / (M − 1) − 1         on the side channel
//! hint_r   = (level_r + ½) / M               from which both ends take the key
//! ```
//!
//! A listener takes the nearest symbol, so its key is exact unless noise carries one past halfway.

use crate::math::simd::*;
use crate::math::{Matrix, entrywise, vector};
use crate::network::Link;

/// M, which is 2 or more.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels(f64);

impl Levels {
    pub fn new(count: usize) -> Self {
        Self(count as f64)
    }

    pub fn count(self) -> f64 {
        self.0
    }

    /// Turns each row from a gradient into symbols.
    pub fn encode(self, gradients: &mut Matrix) {
        for row in gradients.rows_mut() {
            let peak = vector::peak(row).max(f64::MIN_POSITIVE);
            entrywise!(row, (), |p| 2.0 * self.level(self.0 * p.abs() / peak) / (self.0 - 1.0)
                - 1.0);
        }
    }

    /// Turns symbols, with or without noise, into the hint.
    #[inline(never)]
    pub fn decode(self, symbols: &mut [f64]) {
        entrywise!(symbols, (), |symbol| (self.nearest_levels(symbol) + 0.5) / self.0);
    }

    /// The level whose symbol is nearest.
    pub fn nearest(self, symbol: f64) -> f64 {
        nearest(self, symbol)
    }

    /// How many of the symbols heard on these links stand for another level than was sent.
    pub fn misread(self, by_sender: &Matrix, links: &[Link], heard: &Matrix) -> usize {
        misread(self, by_sender, links, heard)
    }

    #[inline(always)]
    fn nearest_levels<S: Simd>(self, symbols: f64x4<S>) -> f64x4<S> {
        self.level((symbols + 1.0) * (0.5 * (self.0 - 1.0)) + 0.5)
    }

    #[inline(always)]
    fn level<S: Simd>(self, x: f64x4<S>) -> f64x4<S> {
        at_most(at_least(x, 0.0), self.0 - 1.0).floor()
    }
}

dispatched!(
    fn nearest<S: Simd>(simd: S, levels: Levels, symbol: f64) -> f64 {
        levels.nearest_levels(f64x4::splat(simd, symbol))[0]
    }
);

dispatched!(
    fn misread<S: Simd>(
        simd: S,
        levels: Levels,
        by_sender: &Matrix,
        links: &[Link],
        heard: &Matrix,
    ) -> usize {
        let (sent, heard, mut count) = (by_sender.view(), heard.view(), 0);
        for (place, link) in links.iter().enumerate() {
            for entry in (0..by_sender.width()).step_by(4) {
                let [sent] = sent.strips(entry).of(simd, link.sender);
                let [heard] = heard.strips(entry).of(simd, place);
                let differ = levels.nearest_levels(sent).simd_ne(levels.nearest_levels(heard));
                let in_row = (1 << (by_sender.width() - entry).min(4)) - 1;
                count += (differ.to_bitmask() & in_row).count_ones() as usize;
            }
        }
        count
    }
);
