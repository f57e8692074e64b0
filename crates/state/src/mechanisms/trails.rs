//! The way that each node's guess has come. A timeline keeps no old guesses, so this replays them.

use twinveil_engine::Experiment;
use twinveil_engine::Simulation;
use twinveil_engine::timeline::Timeline;

use super::{Point, point};

/// By then most runs have arrived, and further lines would only blot out the secret.
const ITERATIONS: usize = 80;
/// A network whose guesses hold more numbers than this is too slow to replay within a frame.
const MOST_NUMBERS: usize = 1000;

#[derive(Default)]
pub struct Trails {
    script: Option<Experiment>,
    /// For each iteration from 0, every node's guess.
    guesses: Vec<Vec<Point>>,
}

impl Trails {
    /// Every node's guess at each of the first iterations, as far as the timeline has come.
    pub fn of(&mut self, timeline: &Timeline) -> &[Vec<Point>] {
        let settings = timeline.settings();
        if settings.network.nodes * settings.signal.length > MOST_NUMBERS {
            return &[];
        }
        if self.script.as_ref() != Some(timeline.script()) {
            self.script = Some(timeline.script().clone());
            self.guesses = Simulation::of(timeline.script(), 0).map(replay).unwrap_or_default();
        }
        let reached = timeline.main().simulation().iteration() + 1;
        &self.guesses[..reached.min(self.guesses.len() as u64) as usize]
    }
}

fn replay(mut simulation: Simulation) -> Vec<Vec<Point>> {
    let each_iteration = (0..=ITERATIONS).map(|_| {
        let nodes = 0..simulation.graph().nodes();
        let guesses = nodes.map(|node| point(simulation.estimates().row(node))).collect();
        simulation.step();
        guesses
    });
    each_iteration.collect()
}
