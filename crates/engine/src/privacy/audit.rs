//! What an attacker's score proves about a mechanism.

use serde::{Deserialize, Serialize};

use super::gaussian::{gaussian_epsilon, last_where};
use super::normal::upper_tail;

/// The chance that a lower limit is above the truth.
const RISK: f64 = 0.05;
/// Terms of a sum below this share of it change nothing.
const NEGLIGIBLE: f64 = 1e-17;

/// The insider's score at calling a fair coin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct AuditTally {
    /// How many times she was asked.
    pub trials: u64,
    /// How many times she was right.
    pub right: u64,
}

impl AuditTally {
    /// Pools another tally with this one.
    pub fn add(&mut self, other: Self) {
        self.trials += other.trials;
        self.right += other.right;
    }

    /// Her share of right answers, once she has given any.
    pub fn accuracy(self) -> Option<f64> {
        (self.trials > 0).then(|| self.right as f64 / self.trials as f64)
    }

    /// The one-sided 95 % Clopper–Pearson lower limit of her chance of being right.
    pub fn accuracy_lower_limit(self) -> f64 {
        if self.right == 0 {
            return 0.0;
        }
        last_where([0.0, self.accuracy().unwrap_or(0.0)], &|chance| self.is_too_good_for(chance))
    }

    /// The least ε that explains her score, at 95 % confidence, if the mechanism is Gaussian.
    pub fn epsilon_lower_bound(self, delta: f64) -> f64 {
        let miss = 1.0 - self.accuracy_lower_limit();
        if miss >= 0.5 {
            return 0.0;
        }
        gaussian_epsilon(2.0 * last_where([0.0, 40.0], &|x| upper_tail(x) >= miss), delta)
    }

    /// Whether someone who is right with this chance would score as well less often than [`RISK`].
    ///
    /// The binomial terms are taken relative to that of her score, so no factorial is needed.
    fn is_too_good_for(self, chance: f64) -> bool {
        let (trials, odds) = (self.trials as f64, chance / (1.0 - chance));
        let (mut score, mut term, mut as_good) = (self.right as f64, 1.0, 1.0);
        while score < trials && term > NEGLIGIBLE * as_good {
            term *= odds * (trials - score) / (score + 1.0);
            (score, as_good) = (score + 1.0, as_good + term);
        }
        let enough = as_good * (1.0 - RISK) / RISK;
        let (mut score, mut term, mut worse) = (self.right as f64, 1.0, 0.0);
        while score > 0.0 && worse < enough && term > NEGLIGIBLE * worse {
            term *= score / (odds * (trials - score + 1.0));
            (score, worse) = (score - 1.0, worse + term);
        }
        worse >= enough
    }
}
