//! One node's latest step, taken apart: its record's pull, the clip, and the two noises.

use twinveil_engine::Simulation;
use twinveil_engine::math::vector;
use twinveil_engine::random::{Dice, Stream};

use super::{Point, point, scaled, sum};

const CLOUD_POINTS: usize = 300;

/// Every arrow is a gradient times the effective step, which is a step with any key undone.
pub struct Nudge {
    /// The insider's target, or else the first node.
    pub node: usize,
    /// Its guess before the step.
    pub before: Point,
    /// Its regressor u.
    pub record: Point,
    /// The step that it would take without a clip.
    pub raw: Point,
    pub clipped: Point,
    /// The longest step that the clip allows, if there is one.
    pub radius: Option<f64>,
    /// Its own noise.
    pub noise: Point,
    /// Other draws of that noise. Empty if there is none.
    pub cloud: Vec<Point>,
    pub pair: Option<PairNoise>,
}

/// The noise on one of the node's links.
pub struct PairNoise {
    pub neighbour: usize,
    /// What the node adds, and what that neighbour adds.
    pub added: [Point; 2],
}

impl Nudge {
    /// `None` before the first iteration.
    pub fn of(simulation: &Simulation) -> Option<Self> {
        simulation.iteration().checked_sub(1)?;
        let (settings, samples) = (simulation.settings(), simulation.samples());
        let (node, step) = (settings.insider_target().unwrap_or(0), settings.effective_step());
        let arrow = |gradient: Option<Vec<f64>>| scaled(point(&gradient.unwrap_or_default()), step);
        let (before, record) =
            (simulation.previous_estimates().row(node), samples.regressors.row(node));

        let neighbours = simulation.graph().incoming(node).iter().map(|link| link.sender);
        let pair_noise = |from: usize, to: usize| arrow(simulation.pair_noise([from, to]));
        let noise = arrow(simulation.own_noise(node));
        let all_noise = neighbours.clone().map(|other| pair_noise(node, other)).fold(noise, sum);
        let taken = scaled(point(simulation.gradients().row(node)), step);
        let clipped = sum(taken, scaled(all_noise, -1.0));
        let error = samples.targets[node] - vector::dot(record, before);
        // Shared data mixes several records, and an audit replaces the record's pull with a coin.
        let is_one_record = !settings.shares_data() && !settings.insider.audit;
        let radius = settings.records.clip.map(|bound| bound * step);

        let is_honest = |other: &usize| !settings.insider.nodes.contains(other);
        let partner = neighbours.clone().find(is_honest).or(neighbours.clone().next());
        let has_pairs = radius.is_some() && settings.records.pair_noise > 0.0;
        Some(Self {
            node,
            before: point(before),
            record: point(record),
            raw: if is_one_record && radius.is_some() {
                point(&scaled(point(record), error * step))
            } else {
                clipped
            },
            clipped,
            radius,
            noise,
            cloud: cloud(settings.seed, radius.unwrap_or(0.0) * settings.records.noise),
            pair: partner.filter(|_| has_pairs).map(|neighbour| PairNoise {
                neighbour,
                added: [pair_noise(node, neighbour), pair_noise(neighbour, node)],
            }),
        })
    }
}

/// The same draws in every iteration, so that the cloud holds still.
fn cloud(seed: u64, deviation: f64) -> Vec<Point> {
    let mut points = vec![[0.0; 2]; if deviation > 0.0 { CLOUD_POINTS } else { 0 }];
    Dice::new(seed, 1).normal(Stream::RecordNoise, 0).fill(points.as_flattened_mut(), deviation);
    points
}
