//! A quantised hint for Version 2, which is ours and not the paper's.
//!
//! ```text
//! level_r  = min(floor(M |p_r| / max |p|), M − 1)
//! symbol_r = 2 level_r / (M − 1) − 1         on the side channel
//! hint_r   = (level_r + ½) / M               from which both ends take the key
//! ```
//!
//! A listener takes the nearest symbol, so its key is exact unless noise carries one past halfway.

use crate::kernels::symbols;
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
        for row in gradients.rows_mut() {
            let peak = vector::peak(row).max(f64::MIN_POSITIVE);
            symbols::encode(self.0, peak, row);
        }
    }

    /// Turns symbols, with or without noise, into the hint.
    pub fn decode(self, heard: &mut [f64]) {
        symbols::decode(self.0, heard);
    }

    /// The level whose symbol is nearest.
    pub fn nearest(self, symbol: f64) -> f64 {
        symbols::nearest(self.0, symbol)
    }

    /// How many of the symbols heard on these links stand for another level than was sent.
    pub fn misread(self, by_sender: &Matrix, links: &[Link], heard: &Matrix) -> usize {
        symbols::misread(self.0, by_sender, links, heard)
    }
}
