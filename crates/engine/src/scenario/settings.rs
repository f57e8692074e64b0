//! The shape of a scenario and its defaults. [`super::PARAMETERS`] documents each field.

use crate::algorithms::{Algorithm, KeyRule};
use crate::eavesdropper::Strategy;
pub use crate::gain::GainSettings;
use crate::mask::{Distribution, Generator};
use crate::network::{Edge, Position, Topology, Weights};
use crate::signal::measurements::Measurements;
use crate::signal::picture::Picture;

use super::Change;

/// One experiment. After editing fields, call [`Scenario::validate`].
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub seed: u64,
    pub iterations: u64,
    pub runs: u64,
    pub stop_at: Option<u64>,
    pub network: NetworkSettings,
    pub signal: SignalSettings,
    pub link_noise_var: f64,
    pub algorithm: AlgorithmSettings,
    pub mask: MaskSettings,
    pub eavesdropper: EavesdropperSettings,
    /// Settings that change mid-run, in the order of their iterations.
    pub changes: Vec<Change>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NetworkSettings {
    pub nodes: usize,
    pub topology: Topology,
    pub edges: Option<Vec<Edge>>,
    pub radius: Option<f64>,
    pub seed: u64,
    pub weights: Weights,
    pub positions: Option<Vec<Position>>,
    pub names: Option<Vec<String>>,
    pub cut: Vec<Edge>,
    pub dropped: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SignalSettings {
    pub length: usize,
    pub noise_var: f64,
    pub regressor_var: f64,
    pub change_at: Option<u64>,
    pub draw: u64,
    pub nonzero: Option<usize>,
    pub impulses: ImpulseSettings,
    pub picture: Option<Picture>,
    pub measurements: Option<Measurements>,
    pub differences: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ImpulseSettings {
    pub probability: f64,
    pub variance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AlgorithmSettings {
    pub kind: Algorithm,
    pub step_size: f64,
    pub key: KeyRule,
    pub share_data: bool,
    pub gain: GainSettings,
    pub side_channel: SideChannelSettings,
    pub own_noise_std: f64,
    pub consensus: ConsensusSettings,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SideChannelSettings {
    pub noise_var: f64,
    pub normalize: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ConsensusSettings {
    pub rounds: usize,
    pub decay: f64,
    pub fraction: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MaskSettings {
    pub enabled: bool,
    pub std: f64,
    pub shared: bool,
    pub distribution: Distribution,
    pub generator: Generator,
    pub clip: Option<f64>,
    pub delta: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct EavesdropperSettings {
    pub taps: Option<Vec<Edge>>,
    pub strategy: Strategy,
    pub knows_mask: bool,
    pub knows_key: bool,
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
            mask: MaskSettings {
                enabled: true,
                std: 30.0,
                shared: true,
                distribution: Distribution::Gaussian,
                generator: Generator::ChaCha,
                clip: None,
                delta: 1e-5,
            },
            eavesdropper: EavesdropperSettings {
                taps: None,
                strategy: Strategy::Read,
                knows_mask: false,
                knows_key: false,
            },
            changes: Vec::new(),
        }
    }
}

impl Scenario {
    /// The directed links that she taps: those listed, or else the network's first edge.
    pub fn taps(&self) -> Vec<Edge> {
        self.eavesdropper.taps.clone().unwrap_or_else(|| {
            let edges = self.network.edge_list();
            edges.iter().copied().find(|[a, b]| a != b).into_iter().collect()
        })
    }
}

impl NetworkSettings {
    /// A node's own name, or else its index.
    pub fn name(&self, node: usize) -> String {
        let name = self.names.as_ref().and_then(|names| names.get(node));
        name.cloned().unwrap_or_else(|| node.to_string())
    }
}

impl ConsensusSettings {
    /// M, the entries sent in each round.
    pub fn entries(&self, length: usize) -> usize {
        ((self.fraction * length as f64).round() as usize).clamp(1, length)
    }
}
