//! The recursion for P, whose entry [k,l] is the mean product of two nodes' errors, over L.
//!
//! ```text
//! P ← Aᵀ (F ⊙ P) A + Y       F = (1 − m)² + m² (L + 1) CᵀC       m = μσu²
//! ```
//!
//! It is exact for white Gaussian regressors. Y is what the noises add in one iteration.

use crate::algorithms::Algorithm;
use crate::limits;
use crate::math::{Matrix, vector};
use crate::network::{Graph, Weights};
use crate::scenario::{Experiment, Scenario, ScenarioError};
use crate::variant::Variant;

impl Experiment {
    /// Why the theory does not apply to these settings, if so. It takes no calculation.
    pub fn theory_obstacle(&self) -> Option<ScenarioError> {
        self.map_obstacle().or_else(|| self.scenario.theory_obstacle())
    }

    pub(super) fn map_obstacle(&self) -> Option<ScenarioError> {
        let problem = "is set, but the theory needs white regressors, and a town's are not";
        self.map().map(|_| ScenarioError::invalid("signal.map", problem))
    }
}

impl Scenario {
    /// Why the theory does not apply to these settings, if so. It takes no calculation.
    pub fn theory_obstacle(&self) -> Option<ScenarioError> {
        let not_white = "is set, but the theory needs white regressors";
        let (path, problem) = if self.signal.measurements.is_some() {
            ("signal.measurements", not_white.to_owned())
        } else if self.insider.picture.is_some() {
            ("insider.picture", not_white.to_owned())
        } else if self.records.clip.is_some() {
            ("records.clip", "is set, but the theory does not cover private records".to_owned())
        } else if self.network.nodes > limits::THEORY_NODES {
            let (nodes, limit) = (self.network.nodes, limits::THEORY_NODES);
            ("network.nodes", format!("is {nodes}, but the theory's limit is {limit}"))
        } else {
            return None;
        };
        Some(ScenarioError::invalid(path, problem))
    }
}

/// The DLMS that the theory describes: the settings themselves, or their non-private reference.
pub(super) fn dlms_of(settings: &Scenario) -> Result<Scenario, ScenarioError> {
    let is_dlms = settings.algorithm.kind == Algorithm::Dlms;
    let variant = if is_dlms { Variant::Main } else { Variant::Reference };
    settings.theory_obstacle().map_or_else(|| Ok(variant.of(settings)), Err)
}

pub(super) struct Recursion {
    pub graph: Graph,
    /// L
    pub length: f64,
    /// m
    pub step: f64,
    /// CᵀC
    pub overlap: Matrix,
    /// F
    pub factors: Matrix,
    /// Y
    pub drive: Matrix,
    /// The d for which d_k a[l,k] = d_l a[k,l].
    pub balance: Vec<f64>,
    scratch: Matrix,
}

impl Recursion {
    pub fn new(dlms: &Scenario) -> Self {
        let graph = Graph::new(&dlms.network, dlms.weights());
        let (nodes, signal, step) = (graph.nodes(), &dlms.signal, dlms.algorithm.step_size);
        let mut scratch = Matrix::zeros(nodes, nodes);
        let identity = diagonal(&graph, |_| 1.0);
        let mut combined = |matrix: &Matrix, own_share: f64| {
            let mut matrix = matrix.clone();
            combine_both_sides(&graph, own_share, &mut matrix, &mut scratch);
            matrix
        };
        let overlap = if dlms.shares_data() { combined(&identity, 1.0) } else { identity.clone() };

        let from_links =
            |node| graph.incoming(node).iter().map(|l| l.weight * l.weight).sum::<f64>();
        let mut drive = diagonal(&graph, |node| from_links(node) * dlms.link_noise_var);
        let noise_var = signal.noise_var + signal.impulses.probability * signal.impulses.variance;
        let gradient_var = step * step * signal.regressor_var * noise_var;
        vector::update(drive.flat_mut(), combined(&overlap, 1.0).flat(), |y, x| {
            y + gradient_var * x
        });
        if dlms.is_masked() && !dlms.mask.shared {
            let mask_var = dlms.mask.std * dlms.mask.std;
            vector::update(drive.flat_mut(), combined(&identity, 0.0).flat(), |y, x| {
                y + mask_var * x
            });
        }

        let balance = (0..nodes).map(|node| match dlms.weights() {
            Weights::Uniform => (graph.incoming(node).len() + 1) as f64,
            Weights::Metropolis => 1.0,
        });
        let (balance, length) = (balance.collect(), signal.length as f64);
        let mut recursion =
            Self { graph, length, step: 0.0, overlap, factors: identity, drive, balance, scratch };
        recursion.set_step(step * signal.regressor_var);
        recursion
    }

    /// Changes m and F, but not Y.
    pub fn set_step(&mut self, step: f64) {
        self.step = step;
        let kept: Vec<f64> = (0..self.graph.nodes()).map(|node| self.kept(node)).collect();
        let spread = step * step * (self.length + 1.0);
        for ((factors, overlap), ours) in
            self.factors.rows_mut().zip(self.overlap.rows()).zip(&kept)
        {
            factors.copy_from_slice(&kept);
            vector::update(factors, overlap, |theirs, overlap| ours * theirs + spread * overlap);
        }
    }

    /// The share of a node's mean error that is left once it has adapted. A dropped node does not.
    pub fn kept(&self, node: usize) -> f64 {
        if self.graph.is_active(node) { 1.0 - self.step } else { 1.0 }
    }

    /// P ← Aᵀ (F ⊙ P) A
    pub fn apply(&mut self, matrix: &mut Matrix) {
        vector::update(matrix.flat_mut(), self.factors.flat(), |p, f| p * f);
        combine_both_sides(&self.graph, 1.0, matrix, &mut self.scratch);
    }

    /// About how many multiplications that takes.
    pub fn work(&self) -> f64 {
        ((2 * self.graph.links().len() + 8 * self.graph.nodes()) * self.graph.nodes()) as f64
    }

    /// The MSD of a trace of P over the active nodes.
    pub fn msd(&self, trace: f64) -> f64 {
        self.length * trace / self.graph.active_nodes() as f64
    }
}

/// A diagonal matrix, with zero for each dropped node.
pub(super) fn diagonal(graph: &Graph, entry: impl Fn(usize) -> f64) -> Matrix {
    let mut matrix = Matrix::zeros(graph.nodes(), graph.nodes());
    for node in (0..graph.nodes()).filter(|&node| graph.is_active(node)) {
        matrix.row_mut(node)[node] = entry(node);
    }
    matrix
}

/// X ← Aᵀ X A for a symmetric X, with the diagonal of A multiplied by `own_share`.
fn combine_both_sides(graph: &Graph, own_share: f64, matrix: &mut Matrix, scratch: &mut Matrix) {
    combine(graph, own_share, matrix, scratch);
    transpose(scratch);
    combine(graph, own_share, scratch, matrix);
}

/// Aᵀ X: the combine step, on one row for each node.
pub(super) fn combine(graph: &Graph, own_share: f64, rows: &Matrix, combined: &mut Matrix) {
    for (node, out) in combined.rows_mut().enumerate() {
        let others = graph.incoming(node).iter().map(|link| (link.weight, rows.row(link.sender)));
        vector::weighted_sum(out, (own_share * graph.own_weight(node), rows.row(node)), others);
    }
}

/// In strips, so that each cache line is used whole.
fn transpose(square: &mut Matrix) {
    const STRIP: usize = 8;
    let size = square.width();
    let entries = square.flat_mut();
    for first in (0..size).step_by(STRIP) {
        for column in first..size {
            for row in first..column.min(first + STRIP) {
                entries.swap(row * size + column, column * size + row);
            }
        }
    }
}
