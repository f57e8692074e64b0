//! What every study can do.

use serde_json::Value;

use crate::model::{Records, Report};
use crate::{Lab, Plan, Results, StudyError, write};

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

    /// The runs that it needs.
    fn plan(&self) -> Plan {
        let nothing = Results::default();
        let lab = Lab::new(&nothing);
        self.examine(&lab);
        lab.into_plan()
    }

    /// A JSON list of the plan's scenarios.
    fn scenarios(&self) -> String {
        self.plan().scenarios().map(Records::scenario).collect::<Value>().to_string()
    }

    /// The picture as a file, with its caption and scenarios.
    fn svg(&self, results: &Results) -> Result<String, StudyError> {
        let report = self.report(results);
        let caption = format!("{} {}", self.caption(), report.caveat);
        write::svg::document(&report, &caption, &self.scenarios()).ok_or(StudyError::NoPicture)
    }

    /// Every number, with its scenario.
    fn csv(&self, results: &Results) -> Result<String, StudyError> {
        write::csv(&self.report(results).records())
    }
}
