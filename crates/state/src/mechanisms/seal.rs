//! The masks of many messages, under an ordinary mask and under the sealed scheme's.

use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::{Scenario, ScenarioError, Simulation};

/// The first entry of each message's mask, on one link at the default settings.
pub struct Masks {
    pub seed: u64,
    pub ordinary: Vec<f64>,
    pub sealed: Vec<f64>,
    /// W: the sealed scheme's numbers come round again after this much, as hours do after 12.
    pub width: f64,
}

impl Masks {
    pub const MESSAGES: usize = 480;

    pub fn new(seed: u64) -> Result<Self, ScenarioError> {
        let mut pair = Scenario { seed, ..Scenario::default() };
        (pair.network.nodes, pair.network.edges) = (2, Some(vec![[0, 1]]));
        // The masks do not depend on the step, and with a small one two nodes cannot diverge.
        pair.algorithm.step_size = 0.05;
        let ordinary = first_entries(&pair)?;
        pair.algorithm.kind = Algorithm::Sealed;
        let width = pair.wrap_width().unwrap_or(1.0);
        Ok(Self { seed, ordinary, sealed: first_entries(&pair)?, width })
    }

    /// What Eve hears of a number under each ordinary mask.
    pub fn on_the_line(&self, number: f64) -> impl Iterator<Item = f64> {
        self.ordinary.iter().map(move |mask| number + mask)
    }

    /// The same under the seal, in turns of the clock from 0 to 1.
    pub fn on_the_clock(&self, number: f64) -> impl Iterator<Item = f64> {
        self.sealed.iter().map(move |mask| ((number + mask) / self.width).rem_euclid(1.0))
    }
}

fn first_entries(scenario: &Scenario) -> Result<Vec<f64>, ScenarioError> {
    let mut simulation = Simulation::new(scenario, 0)?.watched();
    let masks = (0..Masks::MESSAGES).filter_map(|_| {
        simulation.step();
        simulation.link_trace().map(|trace| trace.mask[0])
    });
    Ok(masks.collect())
}
