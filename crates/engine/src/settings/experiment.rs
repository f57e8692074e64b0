//! The type that holds every setting, since [`Scenario`] can gain no field.

use super::Scenario;
use crate::signal::MapSettings;
use crate::signal::town::Town;

/// A [`Scenario`], and the settings that were added after its fields were fixed.
///
/// Every setting is reached by its path. Those that a scenario cannot hold are off by default, so
/// an experiment that is made from a scenario runs exactly as the scenario does.
///
/// ```
/// use twinveil_engine::{Experiment, Scenario};
///
/// let town = Experiment::from(Scenario::default()).with("signal.map.side", 4)?;
/// assert_eq!(town.map().map(|map| map.side()), Some(4));
/// assert_eq!(town.scenario().signal.length, 16);
/// # Ok::<(), twinveil_engine::ScenarioError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Experiment {
    pub(crate) scenario: Scenario,
    pub(crate) added: Added,
}

/// A new setting is a field here, and a row at the end of `scenario/table.rs`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Added {
    pub map_side: Option<usize>,
    pub map_roam: f64,
}

/// Links and files leave out values that equal these, so changing one would change them.
impl Default for Added {
    fn default() -> Self {
        Self { map_side: None, map_roam: 0.1 }
    }
}

impl From<Scenario> for Experiment {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, added: Added::default() }
    }
}

impl Experiment {
    /// The settings that a [`Scenario`] holds, and every mid-run change. Running only this part
    /// would leave out the others, such as the map.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// For editing those settings. Call [`Self::validate`] afterwards.
    pub fn scenario_mut(&mut self) -> &mut Scenario {
        &mut self.scenario
    }

    /// A copy with another scenario, and the same added settings. It is not checked.
    pub fn with_scenario(&self, scenario: Scenario) -> Self {
        Self { scenario, added: self.added.clone() }
    }

    /// The town, if the secret is a map of one.
    pub fn map(&self) -> Option<MapSettings> {
        self.added.map_side.map(|side| MapSettings { side, roam: self.added.map_roam })
    }

    /// That town with everyone's home, at the start of a valid experiment.
    pub fn town(&self) -> Option<Town> {
        self.map().map(|map| Town::new(map.side, map.roam, self.scenario.network.layout()))
    }
}
