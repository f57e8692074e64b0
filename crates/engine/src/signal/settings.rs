//! The description of the secret and the measurements.

use std::sync::Arc;

use super::measurements::{Autoregression, Measurements};
use super::picture::Picture;
use crate::error::ScenarioError;

/// The secret w°, and what the nodes measure of it.
#[derive(Clone, Debug, PartialEq)]
pub struct SignalSettings {
    /// L, the entries of the secret.
    pub length: usize,
    /// The variance of the noise on a measurement.
    pub noise_var: f64,
    /// The variance of each entry of a regressor.
    pub regressor_var: f64,
    /// A new secret is drawn just before this iteration.
    pub change_at: Option<u64>,
    /// Which of the seed's secrets is in force.
    pub draw: u64,
    /// How many entries of a sparse secret are not zero.
    pub nonzero: Option<usize>,
    /// Outliers among the measurements.
    pub impulses: ImpulseSettings,
    /// A picture to use as the secret.
    pub picture: Option<Picture>,
    /// Recorded series to use in place of simulated data.
    pub measurements: Option<Measurements>,
    /// Whether to learn from the changes between recorded values.
    pub differences: bool,
}

/// Gaussian outliers that hit some of the measurements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImpulseSettings {
    /// The chance that a measurement is hit.
    pub probability: f64,
    /// The variance of an outlier.
    pub variance: f64,
}

/// A town, whose pollution map is the secret. It is ours, not the paper's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapSettings {
    pub(crate) side: usize,
    pub(crate) roam: f64,
}

impl MapSettings {
    /// The map is made of `side` × `side` smooth bumps, one for each entry of the secret.
    pub fn side(self) -> usize {
        self.side
    }

    /// How far people stray from home along each axis: a deviation, as a share of the town's width.
    pub fn roam(self) -> f64 {
        self.roam
    }
}

impl SignalSettings {
    /// The number of the secret that is in force at an iteration.
    pub(crate) fn draw_at(&self, iteration: u64) -> u64 {
        self.draw + u64::from(self.change_at.is_some_and(|at| iteration >= at))
    }

    /// The fit of the measurements, if there are any.
    pub fn autoregression(&self) -> Result<Option<Arc<Autoregression>>, ScenarioError> {
        let fit =
            self.measurements.as_ref().map(|series| series.fit(self.length, self.differences));
        fit.transpose().map_err(|problem| ScenarioError::invalid("signal.measurements", problem))
    }
}
