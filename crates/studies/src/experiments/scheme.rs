//! The ways to keep something private that the experiments compare.

use twinveil_engine::Scenario;
use twinveil_engine::algorithms::Algorithm;
use twinveil_engine::analysis::noise_for_epsilon;

use crate::Settings;
use crate::settings::{DLMS, V2};

/// The ε of a record, where there is only one to choose.
pub const USUAL_EPSILON: f64 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Scheme {
    Plain,
    ClassicNoise,
    MaskOnly,
    KeyOnly,
    DoublePrivate,
    Sealed,
    Records,
    SealedRecords,
}

impl Scheme {
    pub const ALL: [Self; 8] = [
        Self::Plain,
        Self::ClassicNoise,
        Self::MaskOnly,
        Self::KeyOnly,
        Self::DoublePrivate,
        Self::Sealed,
        Self::Records,
        Self::SealedRecords,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "Plain",
            Self::ClassicNoise => "Classic noise",
            Self::MaskOnly => "Mask only",
            Self::KeyOnly => "Key only",
            Self::DoublePrivate => "Double-private",
            Self::Sealed => "Sealed",
            Self::Records => "Private records",
            Self::SealedRecords => "Sealed with private records",
        }
    }

    /// The same scheme without private records.
    pub fn on_the_wire(self) -> Self {
        match self {
            Self::Records => Self::Plain,
            Self::SealedRecords => Self::Sealed,
            _ => self,
        }
    }

    pub fn has_private_records(self) -> bool {
        self != self.on_the_wire()
    }

    pub fn is_ours(self) -> bool {
        self == Self::Sealed || self.has_private_records()
    }

    pub fn scenario(self, iterations: u64, runs: u64) -> Scenario {
        let wire = self.on_the_wire();
        let is_keyed = matches!(wire, Self::KeyOnly | Self::DoublePrivate | Self::Sealed);
        let mut scenario =
            if is_keyed { V2 } else { DLMS }.scenario(Settings::Working, iterations, runs);
        scenario.mask.enabled = !matches!(wire, Self::Plain | Self::KeyOnly);
        match wire {
            Self::ClassicNoise => (scenario.mask.shared, scenario.mask.std) = (false, 1.0),
            Self::Sealed => scenario.algorithm.kind = Algorithm::Sealed,
            _ => {}
        }
        if self.has_private_records() {
            scenario.algorithm.share_data = false;
            scenario.records.clip = Some(1.0);
            scenario.records.noise = noise_for_epsilon(USUAL_EPSILON, scenario.mask.delta);
        }
        scenario
    }
}

/// Node 1 watches node 0, over the link that Eve taps.
pub fn with_insider(mut scenario: Scenario) -> Scenario {
    (scenario.insider.nodes, scenario.insider.target) = (vec![1], Some(0));
    scenario
}
