//! The learning algorithms, and the [`Rule`] through which they and yours are run.
//!
//! To build one in, write its file, name it in [`Algorithm`] and list it in [`Algorithm::profile`].

mod dlms;
mod double_private;
mod hint;
mod homomorphic;
mod key;
pub(crate) mod key_audit;
mod no_cooperation;
mod pgcdlms;
mod pp_dlms;
mod proportionate;
mod rule;
pub mod sealed;
mod stages;

pub(crate) use hint::Levels;
pub use rule::{Measurement, Round, Rule, Step};
pub(crate) use stages::{Nodes, Stages};

use crate::links::Combiner;
pub use crate::links::Received;
use crate::privacy::{Budget, NoEpsilon};
use crate::settings::Scenario;
pub use crate::settings::{Algorithm, KeyRule};

impl Algorithm {
    /// What it does, and which settings apply to it.
    pub fn profile(self) -> &'static Profile {
        match self {
            Self::DoublePrivate => &double_private::PROFILE,
            Self::Sealed => &sealed::PROFILE,
            Self::Dlms => &dlms::PROFILE,
            Self::Pgcdlms => &pgcdlms::PROFILE,
            Self::NoCooperation => &no_cooperation::PROFILE,
            Self::PrDlms => &proportionate::PLAIN,
            Self::RobustPrDlms => &proportionate::ROBUST,
            Self::PpDlms => &pp_dlms::PROFILE,
            Self::Homomorphic => &homomorphic::PROFILE,
        }
    }
}

/// What the rest of the program needs to know about an algorithm.
pub struct Profile {
    /// Its gradient holds each error within ± this.
    error_limit: f64,
    /// Writes every node's g. `None` stands for g = 1.
    choose_gain: Option<fn(&mut Stages<'_>)>,
    /// Takes every node from φ to its new w.
    exchange: fn(&mut Stages<'_>, Combiner<'_>),
    /// What that many of a node's messages give away.
    pub(crate) claim: fn(&Scenario, u64) -> Result<Budget, NoEpsilon>,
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
    const fn diffusion(summary: &'static str) -> Self {
        Self {
            error_limit: f64::INFINITY,
            choose_gain: None,
            exchange: dlms::exchange,
            claim: |settings, messages| settings.mask.claim(settings.signal.length, 1.0, messages),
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
    /// The profile of its algorithm.
    pub fn profile(&self) -> &'static Profile {
        self.algorithm.kind.profile()
    }

    /// Whether neighbours' raw data enters the gradient.
    pub fn shares_data(&self) -> bool {
        self.algorithm.share_data && self.profile().can_share_data
    }

    /// Whether regressors cross the links: shared for the gradient, or sent for Version 1's key.
    pub fn sends_raw_data(&self) -> bool {
        self.shares_data() || matches!(self.key_rule(), Some(KeyRule::V1 | KeyRule::V1Local))
    }

    /// The levels of Version 2's hint, if it is in use and quantised.
    pub(crate) fn quantised_hint(&self) -> Option<Levels> {
        self.hint_levels.filter(|_| self.key_rule() == Some(KeyRule::V2)).map(Levels::new)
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
