//! The curves that can be drawn beside an experiment's own.

mod alone;

use crate::algorithms::Algorithm;
use crate::settings::{Experiment, Scenario};
use crate::variant::Variant;

/// Another scheme to run on the same data: any [`Variant`], or one that was added after that
/// enum's cases were fixed.
///
/// ```
/// use twinveil_engine::{Experiment, Overlay, Simulation, monte_carlo};
///
/// let town = Experiment::from_json(r#"{"signal": {"map": {"side": 4}}}"#)?;
/// let alone = monte_carlo::play(Simulation::of_overlay(&town, Overlay::ALONE, 0)?, 800);
/// assert_eq!(alone.traffic.messages, 0.0);
/// # Ok::<(), twinveil_engine::ScenarioError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overlay(Scheme);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    Variant(Variant),
    Alone,
}

impl From<Variant> for Overlay {
    fn from(variant: Variant) -> Self {
        Self(Scheme::Variant(variant))
    }
}

impl PartialEq<Variant> for Overlay {
    fn eq(&self, variant: &Variant) -> bool {
        self.0 == Scheme::Variant(*variant)
    }
}

impl Overlay {
    /// The experiment as it is.
    pub const MAIN: Self = Self(Scheme::Variant(Variant::Main));
    /// Cooperation with no protection at all, against which a price is stated.
    pub const REFERENCE: Self = Self(Scheme::Variant(Variant::Reference));
    /// Each node learns by itself. It sends nothing, so it needs no noise and no clip. Its step is
    /// the one that should give the least steady-state MSD in a run of `iterations`.
    pub const ALONE: Self = Self(Scheme::Alone);

    /// Every overlay that can be laid over the main curve and the reference.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::ALONE].into_iter().chain(Variant::overlays().map(Self::from))
    }

    /// The overlay with this [`Self::id`], the main curve and the reference included.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().chain([Self::MAIN, Self::REFERENCE]).find(|known| known.id() == id)
    }

    /// Its name in links.
    pub fn id(self) -> &'static str {
        match self.0 {
            Scheme::Variant(variant) => variant.id(),
            Scheme::Alone => "alone",
        }
    }

    /// Its name on the page.
    pub fn label(self) -> &'static str {
        match self.0 {
            Scheme::Variant(variant) => variant.label(),
            Scheme::Alone => "Going alone",
        }
    }

    /// The settings that it runs with in place of these, without any mid-run changes. To follow
    /// those too, use [`Simulation::of_overlay`](crate::Simulation::of_overlay).
    pub fn of(self, settings: &Experiment) -> Experiment {
        settings.with_scenario(Scenario { changes: Vec::new(), ..self.vary(settings) })
    }

    pub(crate) fn vary(self, settings: &Experiment) -> Scenario {
        let mut varied = self.nearest_variant().of(&settings.scenario);
        if self == Self::ALONE {
            varied.records = Default::default();
            varied.algorithm.step_size = alone::best_step(settings);
        }
        varied
    }

    /// What a caller who knows only variants is told.
    pub(crate) fn nearest_variant(self) -> Variant {
        match self.0 {
            Scheme::Variant(variant) => variant,
            Scheme::Alone => Variant::Algorithm(Algorithm::NoCooperation),
        }
    }
}
