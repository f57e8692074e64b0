//! The symbols of a hint with M `levels`. Level m is sent as 2m / (M − 1) − 1.

use crate::math::simd::*;
use crate::math::{Matrix, entrywise};
use crate::network::Link;

/// Replaces each p by the symbol of the level floor(M |p| / `peak`).
#[inline]
pub fn encode(levels: f64, peak: f64, gradient: &mut [f64]) {
    entrywise!(gradient, (), |p| 2.0 * level(levels, levels * p.abs() / peak) / (levels - 1.0)
        - 1.0);
}

/// Replaces each symbol by (m + ½) / M, where m is the nearest level.
#[inline(never)]
pub fn decode(levels: f64, symbols: &mut [f64]) {
    entrywise!(symbols, (), |symbol| (nearest_levels(levels, symbol) + 0.5) / levels);
}

dispatched!(
    /// The level whose symbol is nearest.
    pub fn nearest<S: Simd>(simd: S, levels: f64, symbol: f64) -> f64 {
        nearest_levels(levels, f64x4::splat(simd, symbol))[0]
    }
);

dispatched!(
    /// How many entries, over all links, were heard as another level than was sent.
    pub fn misread<S: Simd>(
        simd: S,
        levels: f64,
        by_sender: &Matrix,
        links: &[Link],
        heard: &Matrix,
    ) -> usize {
        let (sent, heard, mut count) = (by_sender.view(), heard.view(), 0);
        for (place, link) in links.iter().enumerate() {
            for entry in (0..by_sender.width()).step_by(4) {
                let [sent] = sent.strips(entry).of(simd, link.sender);
                let [heard] = heard.strips(entry).of(simd, place);
                let differ = nearest_levels(levels, sent).simd_ne(nearest_levels(levels, heard));
                let in_row = (1 << (by_sender.width() - entry).min(4)) - 1;
                count += (differ.to_bitmask() & in_row).count_ones() as usize;
            }
        }
        count
    }
);

#[inline(always)]
fn nearest_levels<S: Simd>(levels: f64, symbols: f64x4<S>) -> f64x4<S> {
    level(levels, (symbols + 1.0) * (0.5 * (levels - 1.0)) + 0.5)
}

#[inline(always)]
fn level<S: Simd>(levels: f64, x: f64x4<S>) -> f64x4<S> {
    at_most(at_least(x, 0.0), levels - 1.0).floor()
}
