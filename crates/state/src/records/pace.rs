//! How long a network needs under record noise, and the step that suits it.
//!
//! A clipped gradient has the length B however wrong the estimate is, so each iteration moves a node
//! by the *stride* μB. Of that, 0.8/√L points at the secret, which starts √L away:
//!
//! ```text
//! iterations to arrive ≈ L / (0.8 μB)
//! ```
//!
//! The network stops where that pull balances the noise in its mean over N nodes. Each node also
//! strays from the mean by one stride of noise, the part that cancels in pairs included:
//!
//! ```text
//! error left / error at the start ≈ μB · max(noise² L / (1.6 N), noise + pair_noise)
//! ```
//!
//! These are rules of thumb for choosing settings. No level on the page comes from them.

use twinveil_engine::Experiment;

use crate::text;

/// The share of a unit stride that points at the secret, times √L: the mean of |z| for a normal z.
const PULL: f64 = 0.8;
/// The error that a chosen step may leave, as a share of knowing nothing: about −16 dB.
const ERROR_ALLOWED: f64 = 0.15;
/// A step that leaves more than this cannot be said to learn.
const ERROR_HOPELESS: f64 = 0.5;
/// Where the noise allows it, the stride is chosen to arrive in this many iterations...
const USUAL_ITERATIONS: f64 = 2500.0;
/// ...within these bounds.
const STRIDES: [f64; 2] = [0.01, 0.1];
/// In a town each part of the map is measured by few people, so it is learned this much later...
const TOWN_DELAY: f64 = 3.5;
/// ...and is pulled back more weakly, so that noise leaves this much more error.
const TOWN_ERROR: f64 = 2.0;
/// A wait of more iterations than this deserves a warning.
const LONG: u64 = 10_000;
/// Beyond this many nodes, noise is no longer averaged over the whole network in time to matter.
const MOST_AVERAGED: usize = 32;

/// What to expect of a run with clipped gradients.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// About how many it takes to settle.
    pub iterations: u64,
    /// The noise outweighs what steps of this size learn.
    pub is_hopeless: bool,
}

impl Pace {
    /// There is none without a record clip.
    pub fn of(experiment: &Experiment) -> Option<Self> {
        let settings = experiment.scenario();
        let stride = settings.effective_step() * settings.records.clip?;
        let delay = experiment.map().map_or(1.0, |_| TOWN_DELAY);
        let iterations = delay * settings.signal.length as f64 / (PULL * stride);
        Some(Self {
            iterations: text::round_to(iterations, 2) as u64,
            is_hopeless: stride * error_per_stride(experiment) > ERROR_HOPELESS,
        })
    }

    pub fn is_long(self) -> bool {
        self.iterations > LONG
    }
}

/// The step size that learns in the usual time, or the largest that the noise allows.
pub(super) fn suitable_step(experiment: &Experiment) -> f64 {
    let settings = experiment.scenario();
    let usual = settings.signal.length as f64 / (PULL * USUAL_ITERATIONS);
    let stride =
        usual.clamp(STRIDES[0], STRIDES[1]).min(ERROR_ALLOWED / error_per_stride(experiment));
    text::round_to(stride / settings.records.clip.unwrap_or(1.0) / settings.typical_gain(), 2)
}

fn error_per_stride(experiment: &Experiment) -> f64 {
    let settings = experiment.scenario();
    let (records, length) = (&settings.records, settings.signal.length as f64);
    let nodes = if settings.profile().cooperates { settings.network.nodes } else { 1 };
    let averaged = nodes.min(MOST_AVERAGED) as f64;
    let in_the_mean = records.noise * records.noise * length / (2.0 * PULL * averaged);
    let in_the_mean = in_the_mean * experiment.map().map_or(1.0, |_| TOWN_ERROR);
    in_the_mean.max(records.noise + records.pair_noise)
}
