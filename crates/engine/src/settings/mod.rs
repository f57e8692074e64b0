//! The shape of a scenario and its defaults. `scenario/table.rs` gives each field's range.

mod adversaries;
mod algorithm;
mod experiment;
mod gain;

pub use adversaries::{EavesdropperSettings, InsiderSettings, Strategy};
pub use algorithm::{
    Algorithm, AlgorithmSettings, ConsensusSettings, KeyRule, SideChannelSettings,
};
pub(crate) use experiment::Added;
pub use experiment::Experiment;
use serde_json::{Map, Value};

use crate::gain::GainSettings;
use crate::mask::{Distribution, Generator, MaskSettings};
use crate::network::{Edge, NetworkSettings, Topology, Weights};
use crate::records::RecordSettings;
use crate::signal::{ImpulseSettings, SignalSettings};

/// The settings of a run. After editing fields, call [`Scenario::validate`].
///
/// Its fields are fixed for good. Newer settings, such as the map, are in an [`Experiment`].
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    /// Fixes every random number of every run.
    pub seed: u64,
    /// The length of a Monte Carlo run.
    pub iterations: u64,
    /// How many runs are averaged.
    pub runs: u64,
    /// The iteration at which a live run pauses.
    pub stop_at: Option<u64>,
    /// Who is linked to whom.
    pub network: NetworkSettings,
    /// The secret, and what the nodes measure of it.
    pub signal: SignalSettings,
    /// The variance of the noise on each entry of a message.
    pub link_noise_var: f64,
    /// How the nodes learn and what they send.
    pub algorithm: AlgorithmSettings,
    /// `algorithm.side_channel.levels` in files: M, if Version 2 quantises its hint. It stands here
    /// because programs build [`SideChannelSettings`] from its two fields.
    pub hint_levels: Option<usize>,
    /// The noise that covers each message.
    pub mask: MaskSettings,
    /// The noise that covers each node's own data.
    pub records: RecordSettings,
    /// The outsider who wants the secret.
    pub eavesdropper: EavesdropperSettings,
    /// The nodes that want a neighbour's data.
    pub insider: InsiderSettings,
    /// Settings that change mid-run, in the order of their iterations.
    pub changes: Vec<Change>,
}

/// New values that hold from iteration `at` on.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    /// The first iteration with the new values, counted from 0.
    pub at: u64,
    /// Values by path.
    pub set: Map<String, Value>,
}

/// Links and files leave out values that equal these, so changing one would change them.
impl Default for Scenario {
    fn default() -> Self {
        Self {
            seed: 1,
            iterations: 800,
            runs: 40,
            stop_at: None,
            network: NetworkSettings {
                nodes: 16,
                topology: Topology::Default,
                edges: None,
                radius: None,
                seed: 1,
                weights: Weights::Uniform,
                positions: None,
                names: None,
                cut: Vec::new(),
                dropped: Vec::new(),
            },
            signal: SignalSettings {
                length: 20,
                noise_var: 0.05,
                regressor_var: 1.0,
                change_at: None,
                draw: 0,
                nonzero: None,
                impulses: ImpulseSettings { probability: 0.0, variance: 100.0 },
                picture: None,
                measurements: None,
                differences: false,
            },
            link_noise_var: 1e-4,
            algorithm: AlgorithmSettings {
                kind: Algorithm::DoublePrivate,
                step_size: 0.5,
                key: KeyRule::V2,
                share_data: true,
                gain: GainSettings {
                    alpha: 1.5,
                    beta: 10.0,
                    strength: 0.5,
                    softening: 0.5,
                    as_printed: false,
                },
                side_channel: SideChannelSettings { noise_var: 1e-5, normalize: true },
                own_noise_std: 0.1,
                consensus: ConsensusSettings { rounds: 40, decay: 0.9, fraction: 1.0 },
            },
            hint_levels: None,
            mask: MaskSettings {
                enabled: true,
                std: 30.0,
                shared: true,
                distribution: Distribution::Gaussian,
                generator: Generator::ChaCha,
                clip: None,
                delta: 1e-5,
            },
            records: RecordSettings::default(),
            eavesdropper: EavesdropperSettings {
                taps: None,
                strategy: Strategy::Read,
                knows_mask: false,
                knows_key: false,
            },
            insider: InsiderSettings::default(),
            changes: Vec::new(),
        }
    }
}

impl Scenario {
    /// The directed links that Eve taps: those listed, or else the network's first edge.
    pub fn taps(&self) -> Vec<Edge> {
        self.eavesdropper.taps.clone().unwrap_or_else(|| {
            let edges = self.network.edge_list();
            edges.iter().copied().find(|[a, b]| a != b).into_iter().collect()
        })
    }

    /// The nodes that the coalition could watch, in order. A link counts even while it is down.
    pub fn possible_targets(&self) -> Vec<usize> {
        if self.insider.nodes.is_empty() {
            return Vec::new();
        }
        self.insider.targets_among(self.network.nodes, &self.network.edge_list())
    }

    /// The node that the coalition watches: the one named, or else the first possible.
    pub fn insider_target(&self) -> Option<usize> {
        self.insider.target.or_else(|| self.possible_targets().first().copied())
    }
}
