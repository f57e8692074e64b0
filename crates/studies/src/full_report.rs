//! A report with all that later releases have added to it.

use crate::StudyError;
use crate::model::{Annex, Records, Report};
use crate::write::{self, Cut};

/// A [`Report`] can name only a `Scenario`, so it has none for a point that needs an
/// `Experiment`, such as one in the town. This has them all.
pub struct FullReport {
    pub(crate) report: Report,
    pub(crate) annex: Annex,
}

impl FullReport {
    /// Its words, picture and table.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Every number, unrounded, with its experiment.
    pub fn records(&self) -> Records {
        self.report.records_with(&self.annex)
    }

    /// As [`write::html::results`].
    pub fn html(&self, width: f64) -> String {
        write::html::results_with(&self.report, &self.annex, width)
    }

    /// As [`write::svg::document`].
    pub fn svg(&self, caption: &str, scenarios: &str) -> Option<String> {
        write::svg::file(&self.report, &self.annex, [caption, scenarios], false)
    }

    /// The picture or the table alone, as markup for a projector. `size` is the width and height
    /// to fill, in units of which the type takes 13.
    pub fn slide(&self, cut: &Cut, size: [f64; 2]) -> Result<String, StudyError> {
        write::slide::markup(&self.report, &self.annex, cut, size)
    }
}
