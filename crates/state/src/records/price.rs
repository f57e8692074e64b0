//! What privacy costs: the network's error beside that without privacy, and that of going alone.

use twinveil_engine::Overlay;
use twinveil_engine::timeline::Timeline;

use super::Pace;
use crate::outcome::{self, Levels};

/// One run's level wanders by about this much, so a smaller lead is a draw.
const DRAW_DB: f64 = 1.0;

/// Recent means, in dB. A curve that is not being run, or has diverged, is `None`.
#[derive(Clone, Copy, Debug)]
pub struct Price {
    pub ours: f64,
    /// DLMS on the same links and data, with no noise and no clip.
    pub plain: Option<f64>,
    /// Nodes that send nothing, and so need no noise.
    pub alone: Option<f64>,
    /// The level of knowing nothing.
    pub nothing: f64,
    /// The network has stopped improving, so the comparison will last.
    pub is_settled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    Together,
    Alone,
    Neither,
}

impl Price {
    pub fn of(timeline: &Timeline) -> Self {
        let level = |overlay| {
            let track = timeline.track(overlay).filter(|track| !track.diverged())?;
            Some(Levels::of(timeline, track).msd)
        };
        let ours = Levels::of(timeline, timeline.main());
        let needed = Pace::of(timeline.experiment()).map_or(0, |pace| pace.iterations);
        Self {
            ours: ours.msd,
            plain: level(Overlay::REFERENCE),
            alone: level(Overlay::ALONE),
            nothing: ours.baseline,
            is_settled: ours.is_settled() && timeline.cursor() >= needed.max(outcome::SPAN),
        }
    }

    /// How many dB the error is above that without privacy.
    pub fn decibels(&self) -> Option<f64> {
        Some(self.ours - self.plain?)
    }

    /// Whether cooperating beats going alone, and the gap between them in dB.
    pub fn winner(&self) -> Option<(Winner, f64)> {
        let lead = self.alone? - self.ours;
        let winner = match lead {
            DRAW_DB.. => Winner::Together,
            _ if lead <= -DRAW_DB => Winner::Alone,
            _ => Winner::Neither,
        };
        Some((winner, lead.abs()))
    }

    /// The size of an error at this level, where that of knowing nothing is 1.
    pub fn share(&self, level: f64) -> f64 {
        libm::exp10((level - self.nothing) / 20.0)
    }

    /// That share for people to read: "0.4 %", "65 %".
    pub fn percent(&self, level: f64) -> String {
        let percent = 100.0 * self.share(level);
        [&crate::text::fixed(percent, usize::from(percent < 0.95)), "\u{a0}%"].concat()
    }
}
