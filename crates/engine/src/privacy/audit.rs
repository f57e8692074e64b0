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
    ///
    /// It holds for one look, after a number of trials that was fixed beforehand. For a score that
    /// is watched as it grows, use [`Self::anytime_epsilon_bound`].
    pub fn epsilon_lower_bound(self, delta: f64) -> f64 {
        least_epsilon(self.accuracy_lower_limit(), delta)
    }

    /// The least and the most that her chance of being right can be, allowing for luck.
    ///
    /// In 95 % of audits, the true chance stays within this range at every moment (Robbins, 1970).
    /// With s right out of n, it holds each a with (n + 1) C(n, s) aˢ (1 − a)ⁿ⁻ˢ ≥ 0.05.
    pub fn range_of_luck(self) -> [f64; 2] {
        let wrong = Self { right: self.trials.saturating_sub(self.right), ..self };
        [self.anytime_lower_limit(), 1.0 - wrong.anytime_lower_limit()]
    }

    /// As [`Self::epsilon_lower_bound`], from the low end of [`Self::range_of_luck`]. So it holds at
    /// every moment together, and is a little lower.
    pub fn anytime_epsilon_bound(self, delta: f64) -> f64 {
        least_epsilon(self.anytime_lower_limit(), delta)
    }

    fn anytime_lower_limit(self) -> f64 {
        let Some(accuracy) = self.accuracy().filter(|_| self.right > 0) else { return 0.0 };
        let (right, wrong) = (self.right as f64, self.trials.saturating_sub(self.right) as f64);
        let log_ways =
            log_factorial(right + wrong + 1.0) - log_factorial(right) - log_factorial(wrong);
        last_where([0.0, accuracy], &|chance| {
            log_ways + right * libm::log(chance) + wrong * libm::log(1.0 - chance) < libm::log(RISK)
        })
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

/// The ε of the Gaussian mechanism that can be called right with this chance: r = 2 Φ⁻¹(chance).
fn least_epsilon(chance: f64, delta: f64) -> f64 {
    let miss = 1.0 - chance;
    if miss >= 0.5 {
        return 0.0;
    }
    gaussian_epsilon(2.0 * last_where([0.0, 40.0], &|x| upper_tail(x) >= miss), delta)
}

/// ln n!, to about 1e-9. Stirling's series spares the page a general log-gamma function.
fn log_factorial(n: f64) -> f64 {
    if n < 16.0 {
        return log_factorial(n + 1.0) - libm::log(n + 1.0);
    }
    let corrections = 1.0 / (12.0 * n) - 1.0 / (360.0 * n * n * n);
    n * libm::log(n) - n + 0.5 * libm::log(std::f64::consts::TAU * n) + corrections
}
