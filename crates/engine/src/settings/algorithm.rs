//! The settings of the learning algorithms.

use crate::gain::GainSettings;

choice! {
    /// How the nodes learn and what they send.
    Algorithm {
        DoublePrivate = "double-private", "Double-private";
        Sealed = "sealed", "Sealed";
        Dlms = "dlms", "DLMS";
        Pgcdlms = "pgcdlms", "PGCDLMS";
        NoCooperation = "no-cooperation", "No cooperation";
        PrDlms = "pr-dlms", "PR-DLMS";
        RobustPrDlms = "robust-pr-dlms", "RPRDLMS substitute";
        PpDlms = "pp-dlms", "PP-DLMS";
        Homomorphic = "homomorphic", "Homomorphic noise";
    }
}

choice! {
    /// How a receiver comes by the sender's key.
    KeyRule {
        Oracle = "oracle", "Oracle";
        V1 = "v1", "Version 1";
        V1Local = "v1-local", "Version 1, local";
        V2 = "v2", "Version 2";
    }
}

/// The algorithm and its parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AlgorithmSettings {
    /// Which algorithm runs.
    pub kind: Algorithm,
    /// μ
    pub step_size: f64,
    /// How a double-private receiver comes by the key.
    pub key: KeyRule,
    /// Whether neighbours' raw data enters each gradient, where the algorithm allows it.
    pub share_data: bool,
    /// The gain, which is also the key.
    pub gain: GainSettings,
    /// The channel that helps receivers to rebuild the key.
    pub side_channel: SideChannelSettings,
    /// The deviation of the noise that PP-DLMS and the homomorphic scheme add in place of a mask.
    pub own_noise_std: f64,
    /// The rounds of PP-DLMS.
    pub consensus: ConsensusSettings,
}

/// The channel beside the messages.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SideChannelSettings {
    /// The variance of the noise on each number.
    pub noise_var: f64,
    /// Whether Version 2 sends p / rms(p) in place of p.
    pub normalize: bool,
}

/// The consensus rounds of PP-DLMS.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ConsensusSettings {
    /// T, per iteration.
    pub rounds: usize,
    /// ρ, the share of the noise's deviation that is left after a round.
    pub decay: f64,
    /// M/L, the share of the entries sent in a round.
    pub fraction: f64,
}

impl ConsensusSettings {
    /// M, the entries sent in each round.
    pub fn entries(&self, length: usize) -> usize {
        ((self.fraction * length as f64).round() as usize).clamp(1, length)
    }
}
