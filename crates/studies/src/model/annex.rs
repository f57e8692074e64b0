//! What a report has to say beyond the fields of [`super::Report`], which can never grow.

use twinveil_engine::Experiment;

use super::{Point, Series};

/// A study fills it in through its [`crate::Lab`].
#[derive(Clone, Default)]
pub(crate) struct Annex {
    /// A series' name in CSV, and the one that readers see.
    pub labels: Vec<(&'static str, &'static str)>,
    /// The points that need more than a `Scenario`, and so have no [`Point::origin`].
    pub origins: Vec<Origin>,
}

#[derive(Clone)]
pub(crate) struct Origin {
    pub series: &'static str,
    pub x: f64,
    pub setting: String,
    pub experiment: Experiment,
}

impl Annex {
    pub fn label<'a>(&self, series: &'a Series) -> &'a str {
        let known = self.labels.iter().find(|(name, _)| *name == series.name);
        known.map_or(&series.name, |(_, label)| label)
    }

    /// What sets a point of a sweep apart, and what was run for it.
    pub fn origin<'a>(
        &'a self,
        series: &Series,
        point: &'a Point,
    ) -> Option<(&'a str, Experiment)> {
        if let Some((setting, scenario)) = point.origin.as_deref() {
            return Some((setting, scenario.clone().into()));
        }
        let origin = self.origins.iter().find(|it| it.series == series.name && it.x == point.x)?;
        Some((&origin.setting, origin.experiment.clone()))
    }
}
