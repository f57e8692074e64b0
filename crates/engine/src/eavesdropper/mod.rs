//! Eve. To add a strategy, write its file, name it in [`Strategy`] and list it in
//! [`Strategy::profile`].
//!
//! A strategy is a function of an `Intercept` and nothing else. Only `wiretap` sees the nodes,
//! and it fills an intercept with what crossed the link and what the scenario grants her.

mod average;
mod own_lms;
mod read;
mod rebuild_key;
mod wiretap;

pub(crate) use wiretap::{Eavesdropper, Notes};

use crate::algorithms::Levels;
use crate::gain::Gain;
use crate::settings::Scenario;
pub use crate::settings::Strategy;

impl Strategy {
    /// What it does, and where it applies.
    pub fn profile(self) -> &'static Profile {
        match self {
            Self::Read => &read::PROFILE,
            Self::Average => &average::PROFILE,
            Self::RebuildKey => &rebuild_key::PROFILE,
            Self::OwnLms => &own_lms::PROFILE,
        }
    }
}

/// What the rest of the program needs to know about a strategy.
pub struct Profile {
    /// Updates her estimate for one tap.
    listen: fn(Intercept<'_>, &mut [f64]),
    /// Whether she records the gradients and raw data that travel beside the messages.
    taps_side_channel: bool,
    /// Why the strategy has nothing to work on in a scenario, if so.
    pub obstacle: fn(&Scenario) -> Option<&'static str>,
    /// What she does, in a sentence.
    pub summary: &'static str,
}

/// All that she has of one link in one iteration.
struct Intercept<'a> {
    /// The message, with her own link noise.
    message: &'a [f64],
    /// The gradient or its symbols on V2's side channel, with her own noise.
    gradient: Option<&'a [f64]>,
    /// The sender's u and d, with her own noise, if they cross the link.
    data: Option<(&'a [f64], f64)>,
    /// η, if the scenario grants it.
    mask: Option<&'a [f64]>,
    /// g, if the scenario grants it.
    key: Option<&'a [f64]>,
    /// How many messages she has heard here before.
    heard: u64,
    public: &'a mut Public,
}

/// What anyone who has read the protocol knows.
struct Public {
    /// The typical entry of the key: flat, or 1 where there is no key.
    typical_key: f64,
    wrap_width: Option<f64>,
    gain: Gain,
    levels: Option<Levels>,
}

impl Scenario {
    /// Why the chosen strategy cannot work as meant here, if so.
    pub fn eavesdropper_obstacle(&self) -> Option<&'static str> {
        (self.eavesdropper.strategy.profile().obstacle)(self)
    }
}
