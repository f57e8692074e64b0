//! The secret, and what each node measures of it: d = u·w° + v.

pub mod measurements;
pub mod picture;
mod settings;
pub mod town;

use std::sync::Arc;

use rand::Rng;

use self::measurements::Autoregression;
use self::picture::Picture;
pub use self::settings::{ImpulseSettings, MapSettings, SignalSettings};
use self::town::Walkers;
use crate::error::ScenarioError;
use crate::math::{Matrix, by_row};
use crate::network::Position;
use crate::random::{Dice, Normal, Stream};

/// What all nodes measure in one iteration.
#[derive(Clone, Debug, PartialEq)]
pub struct Samples {
    /// u, one row per node
    pub regressors: Matrix,
    /// d, one per node
    pub targets: Vec<f64>,
}

/// Produces the secret and the samples of one run.
pub(crate) struct Source {
    dice: Dice,
    normal: Normal,
    impulses: Normal,
    recorded: Option<Arc<Autoregression>>,
    /// Which draw `secret` holds.
    draw: Option<u64>,
    /// Present in a town.
    pub walkers: Option<Walkers>,
    pub secret: Vec<f64>,
    pub samples: Samples,
}

impl Source {
    pub fn new(signal: &SignalSettings, nodes: usize, dice: Dice) -> Result<Self, ScenarioError> {
        let samples =
            Samples { regressors: Matrix::zeros(nodes, signal.length), targets: vec![0.0; nodes] };
        let recorded = signal.autoregression()?;
        let mut source = Self {
            dice,
            normal: Normal::default(),
            impulses: Normal::default(),
            recorded,
            draw: None,
            walkers: None,
            secret: vec![0.0; signal.length],
            samples,
        };
        source.update_secret(signal, 0);
        Ok(source)
    }

    pub fn town(&self) -> Option<&town::Town> {
        self.walkers.as_ref().map(|walkers| &walkers.town)
    }

    /// Where each node stood in the latest iteration. Empty off the map.
    pub fn places(&self) -> &[Position] {
        self.walkers.as_ref().map_or(&[], |walkers| &walkers.places)
    }

    /// Goes back, or on, to how things stood after this many iterations.
    pub fn resume(&mut self, signal: &SignalSettings, iterations: u64) {
        self.update_secret(signal, iterations.saturating_sub(1));
        match (&mut self.walkers, iterations.checked_sub(1)) {
            (Some(walkers), Some(latest)) => walkers.walk(self.dice, latest),
            (Some(walkers), None) => walkers.go_home(),
            (None, _) => {}
        }
    }

    /// Makes `secret` the one in force at `iteration`.
    pub fn update_secret(&mut self, signal: &SignalSettings, iteration: u64) {
        let draw = signal.draw_at(iteration);
        if self.draw.replace(draw) == Some(draw) {
            return;
        }
        if let Some(recorded) = &self.recorded {
            self.secret.copy_from_slice(&recorded.solution);
        } else if let Some(picture) = &signal.picture {
            self.secret.copy_from_slice(&picture.after_changes(draw).values());
        } else {
            self.dice.normal(Stream::Secret, draw).fill(&mut self.secret, 1.0);
            if let Some(nonzero) = signal.nonzero {
                thin_out(&mut self.secret, nonzero, self.dice.chacha(Stream::Support, draw));
            }
        }
    }

    /// `planted` is a node, and a picture to be its regressor.
    pub fn measure(
        &mut self,
        signal: &SignalSettings,
        iteration: u64,
        planted: Option<(usize, &Picture)>,
    ) {
        self.update_secret(signal, iteration);
        if let Some(recorded) = &self.recorded {
            return recorded.read(iteration, &mut self.samples);
        }
        let Samples { regressors, targets } = &mut self.samples;
        let normal = &mut self.normal;
        self.dice.restart(normal, Stream::Data, iteration);
        if let Some(walkers) = &mut self.walkers {
            walkers.walk(self.dice, iteration);
            walkers.write_regressors(signal.regressor_var.sqrt(), regressors);
        } else {
            normal.fill(regressors.flat_mut(), signal.regressor_var.sqrt());
        }
        if let Some((node, picture)) = planted {
            regressors.row_mut(node).copy_from_slice(&picture.values());
        }
        by_row::dots(regressors, &self.secret, targets);
        normal.add(targets, signal.noise_var.sqrt());

        if signal.impulses.probability > 0.0 {
            let mut when = self.dice.chacha(Stream::Impulses, iteration);
            self.dice.restart(&mut self.impulses, Stream::Impulses, iteration);
            for target in targets.chunks_mut(1) {
                if when.random::<f64>() < signal.impulses.probability {
                    self.impulses.add(target, signal.impulses.variance.sqrt());
                }
            }
        }
    }
}

/// Zeroes all but `keep` entries, each set of survivors being equally likely.
fn thin_out(secret: &mut [f64], mut keep: usize, mut generator: impl Rng) {
    let length = secret.len();
    for (index, entry) in secret.iter_mut().enumerate() {
        if generator.random::<f64>() * ((length - index) as f64) < keep as f64 {
            keep -= 1;
        } else {
            *entry = 0.0;
        }
    }
}
