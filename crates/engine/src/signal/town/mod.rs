//! A town, which is ours and not the paper's. Each node is a person who walks near home with a
//! sensor, and the secret is a map of the unit square.
//!
//! ```text
//! place  = fold(home + roam · z)                 z ~ N(0, I); fold reflects at the town's edges
//! b_j(x) ∝ exp(−2 (x · side − j − ½)²)           scaled so that Σ_j b_j² = 1
//! u[row · side + column] = σu · side · b_row(y) · b_column(x)
//! ```
//!
//! So a vector holds the heights of side × side bumps, and a regressor says where someone stood.

mod kernels;
mod modes;
mod raster;

pub use self::raster::Raster;
use crate::math::{Matrix, vector};
use crate::network::Position;
use crate::random::{Dice, Normal, Purpose};

/// Where people live, how far they walk, and how fine their map is.
#[derive(Clone, Debug, PartialEq)]
pub struct Town {
    side: usize,
    roam: f64,
    homes: Vec<Position>,
}

impl Town {
    pub(crate) fn new(side: usize, roam: f64, homes: Vec<Position>) -> Self {
        Self { side, roam, homes }
    }

    /// Bumps along each side of the map. A vector has the square of this many entries.
    pub fn side(&self) -> usize {
        self.side
    }

    /// The deviation of a place from home along each axis, as a share of the town's width.
    pub fn roam(&self) -> f64 {
        self.roam
    }

    /// Each node's home, with y pointing down.
    pub fn homes(&self) -> &[Position] {
        &self.homes
    }

    /// The regressor of someone who stands at `place`, scaled to a norm of 1.
    pub fn regressor(&self, place: Position) -> Vec<f64> {
        let place = place.map(|x| x.clamp(0.0, 1.0));
        let (mut bumps, mut regressor) =
            (Matrix::default(), Matrix::zeros(1, self.side * self.side));
        kernels::bumps(self.side, &place, &mut bumps);
        kernels::regressors(self.side, &bumps, 1.0, &mut regressor);
        regressor.flat().to_vec()
    }

    /// The value at `place` of the map that a vector of side² entries stands for.
    pub fn value(&self, map: &[f64], place: Position) -> f64 {
        self.regressor(place).iter().zip(map).map(|(u, w)| u * w).sum()
    }
}

/// A row of the b_j(x) for each of these coordinates.
fn basis(side: usize, coordinates: &[f64]) -> Matrix {
    let mut bumps = Matrix::default();
    kernels::bumps(side, coordinates, &mut bumps);
    let mut basis = Matrix::zeros(coordinates.len(), side);
    for (scaled, row) in basis.rows_mut().zip(bumps.rows()) {
        vector::add_multiple(scaled, 1.0 / vector::energy(row).sqrt(), row);
    }
    basis
}

/// The centres of this many equal cells along one side of the town.
pub(crate) fn cell_centres(cells: usize) -> Vec<f64> {
    (0..cells).map(|cell| (cell as f64 + 0.5) / cells as f64).collect()
}

/// The people of a town, during a run.
pub(crate) struct Walkers {
    pub town: Town,
    /// Where each stood in the latest iteration.
    pub places: Vec<Position>,
    steps: Normal,
    bumps: Matrix,
}

impl Walkers {
    /// Everyone starts at home.
    pub fn new(town: Town) -> Self {
        Self {
            places: town.homes.clone(),
            town,
            steps: Normal::default(),
            bumps: Matrix::default(),
        }
    }

    pub fn go_home(&mut self) {
        self.places.clone_from(&self.town.homes);
    }

    /// Puts everyone at their place in this iteration. No place depends on an earlier one.
    pub fn walk(&mut self, dice: Dice, iteration: u64) {
        dice.restart(&mut self.steps, Purpose::PLACES, iteration);
        let (places, homes) = (self.places.as_flattened_mut(), self.town.homes.as_flattened());
        kernels::scatter(places, homes, self.town.roam, self.steps.take(homes.len()));
    }

    /// Writes the regressor of each place. `std` is σu.
    pub fn write_regressors(&mut self, std: f64, regressors: &mut Matrix) {
        let side = self.town.side;
        kernels::bumps(side, self.places.as_flattened(), &mut self.bumps);
        kernels::regressors(side, &self.bumps, std * side as f64, regressors);
    }
}
