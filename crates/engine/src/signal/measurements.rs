//! Recorded time series, from which the network learns one shared autoregressive model.

use std::sync::{Arc, Mutex, PoisonError};

use nalgebra::{DMatrix, DVector};

use super::Samples;
use crate::limits;
use crate::math::vector;

/// One series per node, with NaN for a gap. Clones share the data.
#[derive(Clone, Debug)]
pub struct Measurements(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    series: Vec<Vec<f64>>,
    /// The latest fit, so that every run and every curve need not repeat it.
    fitted: Mutex<Option<Arc<Autoregression>>>,
}

/// The series made ready for learning, with the vector that the network should reach.
#[derive(Debug)]
pub struct Autoregression {
    differences: bool,
    /// Centred, scaled and newest first, so that a regressor is a slice.
    reversed: Vec<Vec<f64>>,
    /// The pooled least-squares vector, which stands in for the secret.
    pub solution: Vec<f64>,
    /// Iterations in one pass over the data.
    pub rows: usize,
    /// Samples in one pass that a gap makes unusable.
    pub skipped: usize,
    /// A step for plain LMS that is stable and settles within a few passes.
    pub suggested_step: f64,
}

impl Measurements {
    /// Takes one series for each node, oldest value first.
    pub fn new(series: Vec<Vec<f64>>) -> Self {
        Self(Arc::new(Shared { series, fitted: Mutex::new(None) }))
    }

    /// The values as they were given.
    pub fn series(&self) -> &[Vec<f64>] {
        &self.0.series
    }

    /// Cells without a value.
    pub fn gaps(&self) -> usize {
        self.series().iter().flatten().filter(|value| value.is_nan()).count()
    }

    /// The error completes a sentence about the measurements.
    pub(super) fn fit(
        &self,
        length: usize,
        differences: bool,
    ) -> Result<Arc<Autoregression>, String> {
        let mut fitted = self.0.fitted.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = |fit: &&Arc<Autoregression>| {
            fit.solution.len() == length && fit.differences == differences
        };
        if let Some(fit) = fitted.as_ref().filter(fits) {
            return Ok(fit.clone());
        }
        let fit = Autoregression::fit(self.series(), length, differences)?;
        Ok(fitted.insert(Arc::new(fit)).clone())
    }
}

impl PartialEq for Measurements {
    fn eq(&self, other: &Self) -> bool {
        let same = |(a, b): (&Vec<f64>, &Vec<f64>)| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a == b || (a.is_nan() && b.is_nan()))
        };
        let (ours, theirs) = (self.series(), other.series());
        Arc::ptr_eq(&self.0, &other.0)
            || (ours.len() == theirs.len() && ours.iter().zip(theirs).all(same))
    }
}

impl Autoregression {
    fn fit(series: &[Vec<f64>], length: usize, differences: bool) -> Result<Self, String> {
        let cells: usize = series.iter().map(Vec::len).sum();
        if cells as u64 * length as u64 > limits::CELLS_TIMES_LENGTH {
            let limit = limits::CELLS_TIMES_LENGTH;
            return Err(format!("has {cells} cells; times L, that passes the limit of {limit}"));
        }
        let reversed = standardise(series, differences)?;
        let stretches = || reversed.iter().flat_map(|series| series.split(|value| value.is_nan()));
        let usable: usize = stretches().map(|stretch| stretch.len().saturating_sub(length)).sum();
        if usable < length {
            return Err(format!(
                "has only {usable} samples without a gap, too few to fit L = {length}; lower L"
            ));
        }
        let products = lagged_products(stretches(), length);
        let gram = products.view((1, 1), (length, length)).into_owned();
        let cross = DVector::from_fn(length, |lag, _| products[(lag + 1, 0)]);
        let solution = gram.cholesky().map(|factor| factor.solve(&cross));
        let solution =
            solution.filter(|w| vector::energy(w.as_slice()) < 1e9).ok_or_else(|| {
                format!("is too regular to single out a model with L = {length}; lower L")
            })?;

        let rows = reversed.iter().map(Vec::len).max().unwrap_or(0) - length;
        let recording = reversed.iter().filter(|series| !series.is_empty()).count();
        Ok(Self {
            differences,
            solution: solution.as_slice().to_vec(),
            rows,
            skipped: rows * recording - usable,
            // Unit variance puts the stability limit near 2/L; real data is burstier than that.
            suggested_step: (1.0 / rows as f64).max(0.001).min(0.02 / length as f64),
            reversed,
        })
    }

    /// The samples of one iteration, looping over the data. A gap gives u = 0, which moves nothing.
    pub(super) fn read(&self, iteration: u64, samples: &mut Samples) {
        let length = self.solution.len();
        let time = (iteration % self.rows as u64) as usize + length;
        let nodes = samples.regressors.rows_mut().zip(&mut samples.targets);
        for ((regressor, target), series) in nodes.zip(&self.reversed) {
            let window = series.len().checked_sub(time + 1).map(|at| &series[at..=at + length]);
            if let Some(window) = window.filter(|window| !vector::sum(window).is_nan()) {
                *target = window[0];
                regressor.copy_from_slice(&window[1..]);
            } else {
                *target = 0.0;
                regressor.fill(0.0);
            }
        }
    }
}

/// Takes differences if asked, centres each series, and scales all by the pooled deviation.
fn standardise(series: &[Vec<f64>], differences: bool) -> Result<Vec<Vec<f64>>, String> {
    let (mut energy, mut count) = (0.0, 0.0);
    let mut centre = |series: &Vec<f64>| {
        let mut values: Vec<f64> = if differences {
            series.windows(2).rev().map(|pair| pair[1] - pair[0]).collect()
        } else {
            series.iter().rev().copied().collect()
        };
        let present = values.iter().filter(|value| !value.is_nan());
        let known = present.clone().count() as f64;
        let mean = present.clone().sum::<f64>() / known;
        energy += present.map(|value| (value - mean) * (value - mean)).sum::<f64>();
        count += known;
        vector::map(&mut values, |value| value - mean);
        values
    };
    let mut centred: Vec<Vec<f64>> = series.iter().map(&mut centre).collect();
    let deviation = (energy / count).sqrt();
    if !deviation.is_normal() {
        return Err("does not vary, so there is nothing to learn".to_owned());
    }
    centred.iter_mut().for_each(|values| vector::map(values, |value| value / deviation));
    Ok(centred)
}

/// The lower triangle of Σ z zᵀ over all windows z of `length + 1` values.
///
/// Along a diagonal, each entry is the one before with a product added at one end of each stretch
/// and one removed at the other. That makes the work L per value instead of L².
fn lagged_products<'a>(stretches: impl Iterator<Item = &'a [f64]>, length: usize) -> DMatrix<f64> {
    let mut products = DMatrix::zeros(length + 1, length + 1);
    for stretch in stretches.filter(|stretch| stretch.len() > length) {
        let windows = stretch.len() - length;
        for lag in 0..=length {
            let mut total = vector::dot(&stretch[..windows], &stretch[lag..]);
            products[(lag, 0)] += total;
            for first in 0..length - lag {
                total += stretch[first + windows] * stretch[first + windows + lag]
                    - stretch[first] * stretch[first + lag];
                products[(first + 1 + lag, first + 1)] += total;
            }
        }
    }
    products
}
