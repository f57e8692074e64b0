//! The learning algorithms. To add one, write its file and list it in [`Algorithm`].

mod dlms;
mod double_private;
mod homomorphic;
mod key;
mod no_cooperation;
mod pgcdlms;
mod pp_dlms;
mod proportionate;
mod round;
pub mod sealed;

pub use key::KeyRule;
pub(crate) use round::{Nodes, Round};

use crate::scenario::Scenario;

choice! {
    /// How the nodes learn and what they send.
    Algorithm, pub fn profile() -> &'static Profile {
        DoublePrivate = "double-private", "Double-private" => &double_private::PROFILE;
        Sealed = "sealed", "Sealed" => &sealed::PROFILE;
        Dlms = "dlms", "DLMS" => &dlms::PROFILE;
        Pgcdlms = "pgcdlms", "PGCDLMS" => &pgcdlms::PROFILE;
        NoCooperation = "no-cooperation", "No cooperation" => &no_cooperation::PROFILE;
        PrDlms = "pr-dlms", "PR-DLMS" => &proportionate::PLAIN;
        RobustPrDlms = "robust-pr-dlms", "RPRDLMS substitute" => &proportionate::ROBUST;
        PpDlms = "pp-dlms", "PP-DLMS" => &pp_dlms::PROFILE;
        Homomorphic = "homomorphic", "Homomorphic noise" => &homomorphic::PROFILE;
    }
}

/// What the rest of the program needs to know about an algorithm.
pub struct Profile {
    pub(crate) iterate: fn(&mut Round<'_>),
    /// What it does, in a sentence or two.
    pub summary: &'static str,
    /// Where our version may differ from its source, and which parameters are ours.
    pub caveat: Option<&'static str>,
    /// Whether it sends anything at all.
    pub cooperates: bool,
    /// Whether `algorithm.share_data` applies.
    pub can_share_data: bool,
    /// Whether it adapts with the gain of [`crate::gain`].
    pub uses_gain: bool,
    /// Whether it divides its messages by that gain.
    pub keyed: bool,
    /// Whether `mask` applies. The others that cooperate have noise of their own.
    pub masked: bool,
    /// Whether it needs Metropolis weights, whatever the scenario says.
    pub metropolis: bool,
}

impl Profile {
    /// Adapt-then-combine with an optional mask and no gain, for other profiles to vary.
    const fn diffusion(iterate: fn(&mut Round<'_>), summary: &'static str) -> Self {
        Self {
            iterate,
            summary,
            caveat: None,
            cooperates: true,
            can_share_data: true,
            uses_gain: false,
            keyed: false,
            masked: true,
            metropolis: false,
        }
    }

    /// Whether `algorithm.own_noise_std` applies.
    pub fn has_own_noise(&self) -> bool {
        self.cooperates && !self.masked
    }
}

impl Scenario {
    pub fn profile(&self) -> &'static Profile {
        self.algorithm.kind.profile()
    }

    /// Whether neighbours' raw data enters the gradient.
    pub fn shares_data(&self) -> bool {
        self.algorithm.share_data && self.profile().can_share_data
    }

    /// Whether messages carry the mask.
    pub fn is_masked(&self) -> bool {
        self.mask.enabled && self.profile().masked
    }

    /// How receivers get the key, where the algorithm offers the choice.
    pub fn key_rule(&self) -> Option<KeyRule> {
        (self.algorithm.kind == Algorithm::DoublePrivate).then_some(self.algorithm.key)
    }

    /// The typical entry of the gain: L^(−1/α), or 1 for algorithms without it.
    pub fn typical_gain(&self) -> f64 {
        if self.profile().uses_gain { self.algorithm.gain.flat(self.signal.length) } else { 1.0 }
    }

    /// The step at which plain DLMS learns about as fast.
    pub fn effective_step(&self) -> f64 {
        self.algorithm.step_size * self.typical_gain()
    }

    /// The weights in force.
    pub fn weights(&self) -> crate::network::Weights {
        let metropolis = self.profile().metropolis;
        if metropolis { crate::network::Weights::Metropolis } else { self.network.weights }
    }
}
