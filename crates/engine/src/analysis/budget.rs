//! The privacy budget ε of the messages.
//!
//! It holds against someone who lacks the mask's seed, and says nothing about the side channel or
//! shared data.

use crate::mask::Distribution;
use crate::privacy::{Budget, NoBudget, NoEpsilon, gaussian_epsilon};
use crate::settings::Scenario;

const EVE_HAS_THE_SEED: &str =
    "No ε for the messages: Eve has the mask's seed, so she takes the mask off.";

/// What the masked messages of a whole run spend.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct MessageBudget {
    /// `over_run` is for all the messages together. The rest is of the one that spends most.
    #[serde(flatten)]
    pub budget: Budget,
    /// How many messages that is: one for each tapped sender in each iteration.
    pub messages: u64,
    /// The most senders that were counted in one iteration.
    pub senders: usize,
}

/// What the scenario's algorithm claims for this many messages under its first settings: a budget,
/// or the reason why it has none and what noise it does add. For a run, use [`message_budget`].
pub fn message_claim(scenario: &Scenario, messages: u64) -> Result<Budget, NoEpsilon> {
    if scenario.is_masked() && scenario.eavesdropper.knows_mask {
        return Err(NoBudget::NoMask.because(EVE_HAS_THE_SEED));
    }
    (scenario.profile().claim)(scenario, messages)
}

/// As [`message_claim`], with only the kind of reason.
pub fn budget(scenario: &Scenario, messages: u64) -> Result<Budget, NoBudget> {
    message_claim(scenario, messages).map_err(|refusal| refusal.kind)
}

/// What all the messages that Eve hears in the first `iterations` iterations spend, through every
/// change of settings.
///
/// Neighbours take a shared mask off, and pass the same information on under masks of their own.
/// So each tapped sender counts, and one sender does where there is no tap.
pub fn message_budget(scenario: &Scenario, iterations: u64) -> Result<MessageBudget, NoEpsilon> {
    let mut account = Account::default();
    scenario.for_each_stretch(iterations, &mut |settings, length| account.add(settings, length));
    account.close(scenario.mask.delta)
}

/// The stretches of a run, added up.
#[derive(Default)]
struct Account {
    /// The budget of the message that spends most.
    worst: Option<Budget>,
    messages: u64,
    senders: usize,
    /// Gaussian messages compose as one, whose (D/σ)² is the sum of theirs.
    squared_ratio: f64,
    /// The ε of Laplace messages adds up.
    laplace_epsilon: f64,
    /// Why some stretch has no bound.
    unbounded: Option<NoEpsilon>,
    /// Why some stretch needs none.
    needless: Option<NoEpsilon>,
}

impl Account {
    fn add(&mut self, settings: &Scenario, iterations: u64) {
        let each = match message_claim(settings, 1) {
            Ok(each) => each,
            Err(reason) => {
                let harmless = reason.kind == NoBudget::Sealed || !settings.profile().cooperates;
                *(if harmless { &mut self.needless } else { &mut self.unbounded }) = Some(reason);
                return;
            }
        };
        let senders = tapped_senders(settings).max(1);
        let messages = iterations.saturating_mul(senders as u64);
        self.messages = self.messages.saturating_add(messages);
        self.senders = self.senders.max(senders);
        if settings.mask.distribution == Distribution::Gaussian {
            let ratio = each.sensitivity / settings.mask.std;
            self.squared_ratio += messages as f64 * ratio * ratio;
        } else {
            self.laplace_epsilon += messages as f64 * each.per_message;
        }
        self.worst =
            self.worst.filter(|worst| worst.per_message >= each.per_message).or(Some(each));
    }

    fn close(self, delta: f64) -> Result<MessageBudget, NoEpsilon> {
        let worst = match (self.unbounded, self.worst) {
            (None, Some(worst)) => worst,
            (None, None) => return Err(self.needless.unwrap_or_else(|| NoBudget::NoMask.into())),
            (Some(reason), None) if self.needless.is_none() => return Err(reason),
            (Some(reason), _) => {
                let in_part = "That is so for part of the run. No single ε covers all of it.";
                return Err(reason.kind.because(format!("{reason} {in_part}")));
            }
        };
        let over_run = gaussian_epsilon(self.squared_ratio.sqrt(), delta) + self.laplace_epsilon;
        let delta = if self.squared_ratio > 0.0 { delta } else { worst.delta };
        let budget = Budget { over_run, delta, ..worst };
        Ok(MessageBudget { budget, messages: self.messages, senders: self.senders })
    }
}

/// A sender masks one message for all its links, so two taps on it count once.
fn tapped_senders(settings: &Scenario) -> usize {
    let mut tapped = vec![false; settings.network.nodes];
    for [sender, _] in settings.eavesdropper.taps.iter().flatten() {
        if let Some(is_tapped) = tapped.get_mut(*sender) {
            *is_tapped = true;
        }
    }
    tapped.into_iter().filter(|&is_tapped| is_tapped).count()
}
