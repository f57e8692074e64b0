//! The door through which every update rule is run, built in or not.

use super::{Algorithm, Nodes, Received, Stages};
use crate::math::vector;
use crate::network::Graph;
use crate::settings::Scenario;

/// An update rule: what the nodes do with one iteration's measurements.
///
/// A rule calls the stages of a [`Round`], and the engine does the rest: link noise, traffic
/// counts, the mask, private records, the eavesdropper and the insider. It may keep state.
///
/// ```
/// use twinveil_engine::algorithms::{Round, Rule};
/// use twinveil_engine::{Scenario, monte_carlo};
///
/// #[derive(Clone)]
/// struct SignError;
///
/// impl Rule for SignError {
///     fn iterate(&mut self, round: &mut Round<'_>) {
///         round.gradient_with(|measurement| measurement.error.signum());
///         round.adapt();
///         round.exchange();
///     }
/// }
///
/// let scenario = Scenario::from_json(r#"{"algorithm.step_size": 0.02, "runs": 2}"#)?;
/// let summary = monte_carlo::run_all_with(&scenario, &SignError)?.summary();
/// assert!(summary.steady_state_msd_db.is_some_and(|db| db < -15.0));
/// # Ok::<(), twinveil_engine::ScenarioError>(())
/// ```
pub trait Rule: Send + Sync {
    /// One iteration of the whole network.
    fn iterate(&mut self, round: &mut Round<'_>);

    /// The built-in algorithm whose gain and messages the stages use. It takes the place of the
    /// scenario's `algorithm.kind`, so one rule can be tried under each privacy scheme.
    fn scheme(&self) -> Algorithm {
        Algorithm::Dlms
    }
}

impl Rule for Algorithm {
    fn iterate(&mut self, round: &mut Round<'_>) {
        round.gradient();
        round.adapt();
        round.exchange();
    }

    fn scheme(&self) -> Algorithm {
        *self
    }
}

/// One iteration, as three stages: gradient, adapt and exchange.
///
/// Call one form of each, in that order. A stage that is left out is run in its plain form.
pub struct Round<'a> {
    stages: Stages<'a>,
    done: Progress,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Progress {
    Measured,
    Gradient,
    Adapted,
    Exchanged,
}

/// One measurement that enters a node's gradient: its own, or a neighbour's if data is shared.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Measurement<'a> {
    /// k, the node whose gradient it enters.
    pub node: usize,
    /// l, the node that measured it.
    pub source: usize,
    /// `c[l,k]`. The weights of a node's measurements add up to 1.
    pub weight: f64,
    /// u_l
    pub regressor: &'a [f64],
    /// d_l − u_l·w_k
    pub error: f64,
    /// w_k
    pub estimate: &'a [f64],
}

/// What a node has when it adapts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The node's index.
    pub node: usize,
    /// μ
    pub size: f64,
    /// w
    pub estimate: &'a [f64],
    /// p, after any clipping and record noise.
    pub gradient: &'a [f64],
    /// g, if the scheme has a gain.
    pub gain: Option<&'a [f64]>,
}

impl<'a> Round<'a> {
    pub(crate) fn play(stages: Stages<'a>, rule: &mut dyn Rule) {
        let mut round = Self { stages, done: Progress::Measured };
        rule.iterate(&mut round);
        if round.done < Progress::Exchanged {
            round.exchange();
        }
    }

    /// The settings in force.
    pub fn settings(&self) -> &'a Scenario {
        self.stages.settings
    }

    /// The links that are up, with their weights.
    pub fn graph(&self) -> &'a Graph {
        self.stages.graph
    }

    /// The number of this iteration, counted from 0.
    pub fn iteration(&self) -> u64 {
        self.stages.iteration
    }

    /// `p_k = Σ_l c[l,k] u_l (d_l − u_l·w_k)`
    pub fn gradient(&mut self) {
        self.stages.gradient(self.settings().profile().error_limit);
        self.finish_gradient();
    }

    /// The gradient with `score` of each measurement in place of its error.
    pub fn gradient_with(&mut self, mut score: impl FnMut(Measurement<'_>) -> f64) {
        self.gradient_by(|measurement, gradient| {
            let scale = measurement.weight * score(measurement);
            vector::update(gradient, measurement.regressor, |p, u| p + scale * u);
        });
    }

    /// Any gradient: it starts at zero, and `add` is called on it for each of the node's
    /// measurements. The ε of private records holds only if nothing of them is kept or used elsewhere.
    pub fn gradient_by(&mut self, mut add: impl FnMut(Measurement<'_>, &mut [f64])) {
        let Stages { settings, graph, samples, ref mut nodes, .. } = self.stages;
        for (node, gradient) in nodes.gradient.rows_mut().enumerate() {
            let (own_weight, links) = match settings.shares_data() {
                true => (graph.own_weight(node), graph.incoming(node)),
                false => (1.0, &[][..]),
            };
            let (shared, estimate) =
                (links.iter().map(|l| (l.sender, l.weight)), nodes.previous.row(node));
            gradient.fill(0.0);
            for (source, weight) in [(node, own_weight)].into_iter().chain(shared) {
                let regressor = samples.regressors.row(source);
                let error = samples.targets[source] - vector::dot(estimate, regressor);
                add(Measurement { node, source, weight, regressor, error, estimate }, gradient);
            }
        }
        self.finish_gradient();
    }

    fn finish_gradient(&mut self) {
        self.stages.finish_gradient();
        self.done = Progress::Gradient;
    }

    /// φ_k = w_k + μ g_k ⊙ p_k, eq. (1), with g = 1 if the scheme has no gain.
    pub fn adapt(&mut self) {
        let with_gain = self.begin_adapting();
        self.stages.adapt(with_gain);
    }

    /// Any step: `adapt` is called for each node, to turn a copy of its w into its φ.
    pub fn adapt_by(&mut self, mut adapt: impl FnMut(Step<'_>, &mut [f64])) {
        let (with_gain, size) = (self.begin_adapting(), self.settings().algorithm.step_size);
        let Nodes { previous, gradient, gain, adapted, .. } = self.stages.nodes;
        adapted.copy_from(previous);
        for (node, adapted) in adapted.rows_mut().enumerate() {
            let (estimate, gradient) = (previous.row(node), gradient.row(node));
            let gain = with_gain.then(|| gain.row(node));
            adapt(Step { node, size, estimate, gradient, gain }, adapted);
        }
    }

    /// Returns whether there is a gain.
    fn begin_adapting(&mut self) -> bool {
        if self.done < Progress::Gradient {
            self.gradient();
        }
        self.done = Progress::Adapted;
        let choose_gain = self.settings().profile().choose_gain;
        choose_gain.inspect(|choose| choose(&mut self.stages)).is_some()
    }

    /// Sends each φ as the scheme does, carries it over the links, recovers it, and combines:
    /// `w_k = a[k,k] φ_k + Σ a[l,k] φ̂_l`.
    pub fn exchange(&mut self) {
        self.begin_exchange();
        (self.settings().profile().exchange)(&mut self.stages, None);
    }

    /// The exchange with another way to combine: `combine` must write every entry of a node's new w.
    pub fn exchange_by(&mut self, combine: impl Fn(Received<'_>, &mut [f64])) {
        self.begin_exchange();
        (self.settings().profile().exchange)(&mut self.stages, Some(&combine));
    }

    fn begin_exchange(&mut self) {
        if self.done < Progress::Adapted {
            self.adapt();
        }
        self.done = Progress::Exchanged;
    }
}
