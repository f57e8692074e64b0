//! The terms in which mechanisms state their privacy claims.

mod audit;
mod gaussian;
pub mod normal;
mod odds;

pub use audit::AuditTally;
pub use gaussian::{best_odds, gaussian_epsilon, gaussian_ratio};
pub use odds::{laplace_odds, odds_allowed};

/// Noise with a deviation below this counts as none, which keeps every ε finite.
pub(crate) const LEAST_NOISE: f64 = 1e-30;

/// What masked messages spend.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
pub struct Budget {
    /// The most that one node's data can move a message, in L2 norm.
    pub sensitivity: f64,
    /// The ε of one message.
    pub per_message: f64,
    /// For all the messages asked about.
    pub over_run: f64,
    /// 0 for the Laplace mask.
    pub delta: f64,
}

/// The kinds of reason why messages have no ε.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoBudget {
    /// The mask is off, the algorithm has none, or Eve can take it off.
    #[error("No formal guarantee for the messages: they carry no mask.")]
    NoMask,
    /// `mask.clip` is unset.
    #[error(
        "No formal guarantee for the messages: without a clip on them, nothing bounds what one can reveal."
    )]
    NoClip,
    /// The mask is offset-symmetric, or comes from a shift register.
    #[error(
        "No ε for the messages: none is given for an offset-symmetric mask, or for a shift register, whose 32 bits fix all of an iteration's noise."
    )]
    NoFormula,
    /// The messages are uniform, which is more than any ε would say.
    #[error(
        "No ε is needed for the messages: to anyone without the seed, a sealed message is uniform."
    )]
    Sealed,
}

/// Why messages have no ε, in the words of the mechanism concerned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{reason}")]
#[non_exhaustive]
pub struct NoEpsilon {
    /// The kind of reason.
    pub kind: NoBudget,
    /// A sentence or two for the user.
    pub reason: String,
}

impl NoBudget {
    pub(crate) fn because(self, reason: impl Into<String>) -> NoEpsilon {
        NoEpsilon { kind: self, reason: reason.into() }
    }
}

impl From<NoBudget> for NoEpsilon {
    fn from(kind: NoBudget) -> Self {
        kind.because(kind.to_string())
    }
}
