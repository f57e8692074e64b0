//! The recursion played out, an iteration at a time.

use super::recursion::{Recursion, combine, dlms_of};
use crate::limits;
use crate::math::{Matrix, decibels, vector};
use crate::random::Dice;
use crate::scenario::{Scenario, ScenarioError, SignalSettings};
use crate::signal::Source;
use crate::simulation::DIVERGED;

/// The multiplications to spend on a curve: a few seconds' worth.
const MOST_WORK: f64 = 1e10;
/// What it costs to take up new settings, in iterations.
const WORK_OF_A_CHANGE: f64 = 20.0;
/// A curve has settled once an iteration moves it by less than this share of μσu².
const SETTLED: f64 = 1e-7;
/// Random secrets are independent of each other, unless their numbers differ by a multiple of this.
const INDEPENDENT_SECRETS: usize = 32;

/// The MSD in dB that theory predicts for DLMS after each iteration, through the scenario's changes.
///
/// With the number of a `run`, it holds for that run's secrets; without, for the mean over all runs.
/// The curve ends early where it diverges, or where a large network has used up some seconds of work.
pub fn learning_curve(
    scenario: &Scenario,
    run: Option<u64>,
    iterations: u64,
) -> Result<Vec<f64>, ScenarioError> {
    scenario.validate()?;
    let (iterations, mut obstacle) = (iterations.min(limits::ITERATIONS), None);
    scenario.for_each_stretch(iterations, &mut |settings, _| {
        obstacle = obstacle.take().or_else(|| settings.theory_obstacle());
    });
    obstacle.map_or(Ok(()), Err)?;

    // A picture is the same in every run.
    let run = run.or(scenario.signal.picture.as_ref().map(|_| 0));
    let source = run.map(|run| Source::new(&scenario.signal, 0, Dice::new(scenario.seed, run)));
    let mut errors = Errors::new(scenario, source.transpose()?);
    let (mut curve, mut work) = (Vec::new(), 0.0);
    scenario.for_each_stretch(iterations, &mut |settings, length| {
        let Some(dlms) = dlms_of(settings).ok().filter(|_| work < MOST_WORK) else { return };
        let mut recursion = Recursion::new(&dlms);
        work += WORK_OF_A_CHANGE * recursion.work();
        let (mut msd, mut calm) = (0.0, 0);
        for _ in 0..length {
            if errors.follow_secret(&settings.signal, curve.len() as u64) {
                calm = 0;
            }
            // One calm iteration might only be a turning point.
            if calm < 3 {
                let before = std::mem::replace(&mut msd, errors.advance(&mut recursion));
                calm = if (msd - before).abs() <= SETTLED * recursion.step * msd {
                    calm + 1
                } else {
                    0
                };
                work += if msd < DIVERGED { recursion.work() } else { MOST_WORK };
            }
            curve.push(decibels(msd));
            if work >= MOST_WORK {
                break;
            }
        }
    });
    Ok(curve)
}

/// The first two moments of the nodes' errors w° − w_k.
struct Errors {
    /// Gives one run's secrets. Without it, orthogonal vectors of their mean length stand in.
    source: Option<Source>,
    secret: Vec<f64>,
    draw: Option<u64>,
    /// One row for each node, and room for the next.
    means: [Matrix; 2],
    /// P
    products: Matrix,
}

impl Errors {
    fn new(scenario: &Scenario, source: Option<Source>) -> Self {
        let nodes = scenario.network.nodes;
        let width = if source.is_some() { scenario.signal.length } else { INDEPENDENT_SECRETS };
        let (means, products) =
            ([(); 2].map(|()| Matrix::zeros(nodes, width)), Matrix::zeros(nodes, nodes));
        Self { source, secret: vec![0.0; width], draw: None, means, products }
    }

    /// Moves every error with the secret, if that changes before this iteration.
    fn follow_secret(&mut self, signal: &SignalSettings, iteration: u64) -> bool {
        let draw = signal.draw_at(iteration);
        if self.draw.replace(draw) == Some(draw) {
            return false;
        }
        let mut shift = self.secret.clone();
        if let Some(source) = &mut self.source {
            source.update_secret(signal, iteration);
            self.secret.clone_from(&source.secret);
        } else {
            self.secret.fill(0.0);
            let entries = signal.nonzero.unwrap_or(signal.length) as f64;
            self.secret[(draw % INDEPENDENT_SECRETS as u64) as usize] = entries.sqrt();
        }
        vector::update(&mut shift, &self.secret, |old, new| new - old);
        let half = |mean: &[f64]| {
            (vector::dot(mean, &shift) + vector::energy(&shift) / 2.0) / signal.length as f64
        };
        let halves: Vec<f64> = self.means[0].rows().map(half).collect();
        for (row, ours) in self.products.rows_mut().zip(&halves) {
            vector::update(row, &halves, |product, theirs| product + (ours + theirs));
        }
        self.means[0]
            .rows_mut()
            .for_each(|mean| vector::update(mean, &shift, |mean, shift| mean + shift));
        true
    }

    /// Returns the MSD after one more iteration.
    fn advance(&mut self, recursion: &mut Recursion) -> f64 {
        let flush = |x: f64| if x.abs() < 1e-100 { 0.0 } else { x };
        let [means, next] = &mut self.means;
        for (node, mean) in means.rows_mut().enumerate() {
            let kept = recursion.kept(node);
            vector::map(mean, |x| flush(kept * x));
        }
        combine(&recursion.graph, 1.0, means, next);
        self.means.swap(0, 1);
        recursion.apply(&mut self.products);
        vector::update(self.products.flat_mut(), recursion.drive.flat(), |p, y| flush(p + y));
        let active = (0..recursion.graph.nodes()).filter(|&node| recursion.graph.is_active(node));
        recursion.msd(active.map(|node| self.products.row(node)[node]).sum())
    }
}
