//! Where the insider thinks that her target stands in a town. She knows its home, which is public.
//!
//! With c the cosine between her guess and the regressor of a cell,
//!
//! ```text
//! belief ∝ exp(−‖cell − home‖² / (2 roam²)) · max(1 − c², 1e-9)^(−(L − 1)/2)
//! ```
//!
//! Her pin is the mean of the cells under that belief. Written out, it would overflow. So each
//! cell first gets its ((L − 1)/2)-th root, and the roots are divided by the largest before the
//! power is taken.

mod kernels;

use self::kernels::{Line, Workspace};
use crate::math::vector;
use crate::network::Position;
use crate::signal::town::{Raster, Town, cell_centres};

/// Cells along each side of the grid that holds her belief.
pub const BELIEF_CELLS: usize = 32;
/// No cell is given less than e to this power, beside the largest. Fainter ones would be slow to
/// work with in single precision, and would not move the pin.
const FAINTEST_LOG_BELIEF: f64 = -40.0;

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
#[derive(Clone)]
pub(super) struct Locator {
    pub home: Position,
    /// Her pin while her guess is zero.
    pub blind_guess: Position,
    /// b_j in each cell along an axis.
    bumps: Vec<Line>,
    /// The root of the belief that the home alone gives, along x and along y.
    prior_roots: [Line; 2],
    /// A root below this share of the largest stands for a belief too faint to matter.
    faintest_root: f32,
    workspace: Box<Workspace>,
}

impl Locator {
    pub fn new(town: &Town, target: usize) -> Self {
        let (home, side) = (town.homes()[target], town.side());
        let (raster, centres) = (Raster::new(side, BELIEF_CELLS), cell_centres(BELIEF_CELLS));
        let power = (side * side - 1) as f64 / 2.0;
        let prior_root = |home: f64, cell: usize| {
            let z = (centres[cell] - home) / town.roam();
            libm::exp(-0.5 * z * z / power)
        };
        let mut locator = Self {
            home,
            blind_guess: home,
            bumps: (0..side).map(|j| Line::new(&|cell| raster.bump(j)[cell])).collect(),
            prior_roots: home.map(|home| Line::new(&|cell| prior_root(home, cell))),
            faintest_root: libm::exp(FAINTEST_LOG_BELIEF / power) as f32,
            workspace: Box::default(),
        };
        locator.blind_guess = locator.pin(&vec![0.0; side * side]);
        locator
    }

    /// Her pin for this guess at the regressor.
    pub fn pin(&mut self, guess: &[f64]) -> Position {
        let side = self.bumps.len();
        let scale = 1.0 / (vector::rms(guess) * side as f64);
        let direction = (guess, if scale.is_finite() { scale } else { 0.0 });
        let peak = kernels::roots(&self.bumps, &self.prior_roots, direction, &mut self.workspace);
        let grid = &mut self.workspace.grid;
        kernels::raise(grid, 1.0 / peak, self.faintest_root, (side * side - 1) as u32);
        kernels::mean_cell(grid).map(|cell| (cell + 0.5) / BELIEF_CELLS as f64)
    }

    /// The belief in each cell, top row first, scaled so that the largest is 1.
    pub fn belief(&self, guess: &[f64]) -> Vec<f64> {
        let mut copy = self.clone();
        copy.pin(guess);
        copy.workspace.grid.iter().flat_map(|line| line.0).map(|x| f64::from(x).min(1.0)).collect()
    }
}

pub(super) fn distance(a: Position, b: Position) -> f64 {
    let [x, y] = [a[0] - b[0], a[1] - b[1]];
    (x * x + y * y).sqrt()
}
