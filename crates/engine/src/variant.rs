//! Other schemes to run beside a scenario's own, on the same data.

use crate::algorithms::{Algorithm, KeyRule};
use crate::choice::Choice;
use crate::settings::Scenario;

/// Each keeps the scenario's effective step, so that the comparison is fair.
///
/// Its cases are fixed for good. An [`Overlay`](crate::Overlay) holds any of them, and newer ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// The scenario as it is.
    Main,
    /// Plain DLMS with no mask, no record noise and no clip. A record clip lets a large step stay
    /// stable, so where it drops one, its step is at most 1/(L σu²).
    Reference,
    /// Double-private with this key rule.
    Key(KeyRule),
    /// Another algorithm.
    Algorithm(Algorithm),
}

impl Variant {
    /// Every variant that can be laid over the main curve and the reference.
    pub fn overlays() -> impl Iterator<Item = Self> {
        let others = Algorithm::ALL.iter().filter(|&&kind| kind != Algorithm::DoublePrivate);
        KeyRule::ALL.iter().copied().map(Self::Key).chain(others.copied().map(Self::Algorithm))
    }

    /// Its name in links.
    pub fn id(self) -> &'static str {
        match self {
            Self::Main => "main",
            Self::Reference => "reference",
            Self::Key(rule) => rule.id(),
            Self::Algorithm(kind) => kind.id(),
        }
    }

    /// Its name on the page.
    pub fn label(self) -> &'static str {
        match self {
            Self::Main => "This scheme",
            Self::Reference => "No privacy",
            Self::Key(rule) => rule.label(),
            Self::Algorithm(kind) => kind.label(),
        }
    }

    /// The settings that it runs with. Only the main one has an eavesdropper or an audit.
    pub fn of(self, settings: &Scenario) -> Scenario {
        let mut varied = settings.clone();
        match self {
            Self::Main => return varied,
            Self::Reference => {
                varied.switch_algorithm(Algorithm::Dlms);
                (varied.mask.enabled, varied.mask.clip) = (false, None);
                if std::mem::take(&mut varied.records).clip.is_some() {
                    let power = varied.signal.length as f64 * varied.signal.regressor_var;
                    varied.algorithm.step_size = varied.algorithm.step_size.min(1.0 / power);
                }
            }
            Self::Key(rule) => {
                varied.switch_algorithm(Algorithm::DoublePrivate);
                varied.algorithm.key = rule;
            }
            Self::Algorithm(kind) => varied.switch_algorithm(kind),
        }
        varied.eavesdropper.taps = Some(Vec::new());
        varied.insider.audit = false;
        varied
    }
}

impl Scenario {
    /// Changes the algorithm, and the step with it, so that the effective step stays.
    pub fn switch_algorithm(&mut self, kind: Algorithm) {
        let before = self.typical_gain();
        self.algorithm.kind = kind;
        self.algorithm.step_size *= before / self.typical_gain();
    }
}
