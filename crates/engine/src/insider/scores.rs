//! Keeping the insider's score.

use super::InsiderView;
use crate::network::Edge;
use crate::privacy::AuditTally;
use crate::settings::Scenario;

/// A recent mean forgets an iteration over about this many more.
const RECENT_ITERATIONS: u64 = 100;

/// The scores of one iteration that apply only to some scenarios.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct InsiderScores {
    /// In a town, the distance from her pin to the target's place.
    pub miss: Option<f64>,
    /// The same if she did not listen.
    pub blind_miss: Option<f64>,
    /// With a planted picture, the |cosine| between it and her pooled guess.
    pub patient_recovery: Option<f64>,
}

impl InsiderView<'_> {
    /// Her misses and her patient recovery in the latest iteration.
    pub fn scores(&self) -> InsiderScores {
        InsiderScores {
            miss: self.pin.map(|pin| pin.miss),
            blind_miss: self.pin.map(|pin| pin.blind_miss),
            patient_recovery: self.patient.map(|patient| patient.cosine.abs()),
        }
    }
}

/// Her scores since the settings last changed.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Recent {
    pub recovery: RecentMean,
    pub miss: RecentMean,
    pub blind_miss: RecentMean,
    pub audit: AuditTally,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RecentMean {
    count: u64,
    pub mean: f64,
}

impl RecentMean {
    /// Gives the new mean.
    pub fn add(&mut self, value: f64) -> f64 {
        self.count += 1;
        self.mean += (value - self.mean) / self.count.min(RECENT_ITERATIONS) as f64;
        self.mean
    }
}

/// All that decides which promise an audit tests. Rounds that differ in it must not be pooled.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Promise {
    target: usize,
    members: Vec<bool>,
    noises: [f64; 2],
    /// The cut links and dropped nodes, which matter only under pair noise.
    outage: Option<(Vec<Edge>, Vec<usize>)>,
}

impl Promise {
    pub fn new(settings: &Scenario, target: usize) -> Self {
        let (network, records) = (&settings.network, settings.records);
        Self {
            target,
            members: settings.insider.membership(network.nodes),
            noises: [records.noise, records.pair_noise],
            outage: (records.pair_noise > 0.0)
                .then(|| (network.cut.clone(), network.dropped.clone())),
        }
    }
}
