//! What every study can do.

use serde_json::Value;

use crate::model::{Records, Report};
use crate::{FullReport, Lab, Plan, Results, StudyError, write};

/// A figure or table: the runs that it needs, and what it makes of them.
pub trait Study {
    /// Asks `lab` for every scenario that it needs, and reports on the answers.
    fn examine(&self, lab: &Lab) -> Report;

    /// What an exported picture says under its axes.
    fn caption(&self) -> String;

    /// The report on the results so far.
    fn report(&self, results: &Results) -> Report {
        self.examine(&Lab::new(results))
    }

    /// As [`Self::report`], with what a [`Report`] cannot hold.
    fn full_report(&self, results: &Results) -> FullReport {
        let lab = Lab::new(results);
        let report = self.examine(&lab);
        FullReport { report, annex: lab.annex.take() }
    }

    /// The runs that it needs.
    fn plan(&self) -> Plan {
        let nothing = Results::default();
        let lab = Lab::new(&nothing);
        self.examine(&lab);
        lab.into_plan()
    }

    /// A JSON list of the plan's scenarios.
    fn scenarios(&self) -> String {
        self.plan().experiments().map(Records::experiment).collect::<Value>().to_string()
    }

    /// The picture as a file, with its caption and scenarios.
    fn svg(&self, results: &Results) -> Result<String, StudyError> {
        let full = self.full_report(results);
        let caption = format!("{} {}", self.caption(), full.report().caveat);
        full.svg(&caption, &self.scenarios()).ok_or(StudyError::NoPicture)
    }

    /// Every number, with its scenario.
    fn csv(&self, results: &Results) -> Result<String, StudyError> {
        write::csv(&self.full_report(results).records())
    }
}
