//! Where the insider thinks that her target stands in a town. She knows its home, which is public.
//!
//! With c the cosine between her guess and the regressor of a cell,
//!
//! ```text
//! belief ∝ exp(−‖cell − home‖² / (2 roam²)) · max(1 − c², 1e-9)^(−(L − 1)/2)
//! ```
//!
//! Her pin is the mean of the cells under that belief.

mod kernels;

use std::f64::consts::LOG2_E;

use self::kernels::{Grid, Line};
use crate::math::vector;
use crate::network::Position;
use crate::signal::town::{Raster, Town, cell_centres};

/// Cells along each side of the grid that holds her belief.
pub const BELIEF_CELLS: usize = 32;
/// Far below what single precision resolves. Smaller factors would give slow, subnormal products.
const NEGLIGIBLE: f64 = 1e-9;

/// The insider's pin in the latest iteration. Distances are shares of the town's width.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pin {
    /// Where the target lives.
    pub home: Position,
    /// Where it stood.
    pub place: Position,
    /// Where she put her pin.
    pub guess: Position,
    /// Where she would put it without listening.
    pub blind_guess: Position,
    /// The distance from `guess` to `place`.
    pub miss: f64,
    /// The distance from `blind_guess` to `place`.
    pub blind_miss: f64,
    /// The mean `miss` over about the last 100 iterations, and none before a change of settings.
    pub recent_miss: f64,
    /// The same for `blind_miss`.
    pub recent_blind_miss: f64,
}

/// Turns a guess at the regressor into a place. It holds only public knowledge.
pub(super) struct Locator {
    pub home: Position,
    /// Her pin while her guess is zero.
    pub blind_guess: Position,
    /// b_j in each cell along an axis.
    bumps: Vec<Line>,
    /// log2 of the belief that the home alone gives, along x and along y.
    prior: [Line; 2],
}

impl Locator {
    pub fn new(town: &Town, target: usize) -> Self {
        let (home, raster) = (town.homes()[target], Raster::new(town.side(), BELIEF_CELLS));
        let bump = |j| std::array::from_fn(|cell| single(raster.bump(j)[cell]));
        let centres = cell_centres(BELIEF_CELLS);
        let prior = home.map(|home| {
            std::array::from_fn(|cell| {
                let z = (centres[cell] - home) / town.roam();
                (-0.5 * LOG2_E * z * z) as f32
            })
        });
        let mut locator =
            Self { home, blind_guess: home, bumps: (0..town.side()).map(bump).collect(), prior };
        locator.blind_guess = locator.pin(&[0.0]);
        locator
    }

    /// The belief in each cell, top row first, scaled so that the largest is 1.
    pub fn belief(&self, guess: &[f64]) -> Grid {
        let side = self.bumps.len();
        let scale = 1.0 / (vector::rms(guess) * side as f64);
        let mut direction = [0.0; kernels::MOST_BUMPS * kernels::MOST_BUMPS];
        if scale.is_normal() {
            direction.iter_mut().zip(guess).for_each(|(unit, x)| *unit = single(x * scale));
        }
        let mut grid = [[0.0; BELIEF_CELLS]; BELIEF_CELLS];
        kernels::cosines(&self.bumps, &direction, &mut grid);
        kernels::believe(&self.prior, (side * side - 1) as f32 / 2.0, &mut grid);
        grid
    }

    pub fn pin(&self, guess: &[f64]) -> Position {
        kernels::mean_cell(&self.belief(guess)).map(|cell| (cell + 0.5) / BELIEF_CELLS as f64)
    }
}

fn single(x: f64) -> f32 {
    if x.abs() < NEGLIGIBLE { 0.0 } else { x as f32 }
}

pub(super) fn distance(a: Position, b: Position) -> f64 {
    let [x, y] = [a[0] - b[0], a[1] - b[1]];
    (x * x + y * y).sqrt()
}
