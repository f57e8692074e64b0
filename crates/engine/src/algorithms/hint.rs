//! A quantised hint for Version 2, which is ours and not the paper's.
//!
//! ```text
//! level_r  = min(floor(M |p_r| / max |p|), M − 1)
//! symbol_r = 2 level_r / (M − 1) − 1         on the side channel
//! hint_r   = (level_r + ½) / M               from which both ends take the key
//! ```
//!
//! A listener takes the nearest symbol, so its key is exact unless noise carries one past halfway.

use multiversion::multiversion;

use crate::math::elementary::{at_least, at_most};
use crate::math::{Matrix, vector};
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
        encode(self, gradients);
    }

    /// Turns symbols, with or without noise, into the hint.
    pub fn decode(self, symbols: &mut [f64]) {
        decode(self, symbols);
    }

    /// The level whose symbol is nearest.
    #[inline(always)]
    pub fn nearest(self, symbol: f64) -> f64 {
        self.level((symbol + 1.0) * (0.5 * (self.0 - 1.0)) + 0.5)
    }

    /// How many of the symbols heard on these links stand for another level than was sent.
    pub fn misread(self, by_sender: &Matrix, links: &[Link], heard: &Matrix) -> usize {
        misread(self, by_sender, links, heard)
    }

    #[inline(always)]
    fn level(self, x: f64) -> f64 {
        at_most(at_least(x, 0.0), self.0 - 1.0).floor()
    }
}

#[multiversion(targets = "simd")]
fn encode(levels: Levels, gradients: &mut Matrix) {
    for row in gradients.rows_mut() {
        let peak = vector::peak(row).max(f64::MIN_POSITIVE);
        vector::map(row, |p| {
            2.0 * levels.level(levels.0 * p.abs() / peak) / (levels.0 - 1.0) - 1.0
        });
    }
}

#[multiversion(targets = "simd")]
fn decode(levels: Levels, symbols: &mut [f64]) {
    vector::map(symbols, |symbol| (levels.nearest(symbol) + 0.5) / levels.0);
}

#[multiversion(targets = "simd")]
fn misread(levels: Levels, by_sender: &Matrix, links: &[Link], heard: &Matrix) -> usize {
    let mut count = 0;
    for (heard, link) in heard.rows().zip(links) {
        for (&heard, &sent) in heard.iter().zip(by_sender.row(link.sender)) {
            count += usize::from(levels.nearest(heard) != levels.nearest(sent));
        }
    }
    count
}
