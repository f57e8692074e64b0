//! Learning curves and sweeps.

use serde_json::json;
use twinveil_engine::Scenario;

use super::{Annex, Records};

/// Decibels against one variable.
pub struct Chart {
    /// The horizontal axis.
    pub x: Axis,
    /// What the decibels on the vertical axis measure.
    pub y_label: &'static str,
    /// Learning curves if each has a scenario, and otherwise sweeps.
    pub series: Vec<Series>,
    /// Places on the horizontal axis to point out.
    pub marks: Vec<Mark>,
}

/// A horizontal axis.
pub struct Axis {
    /// What is written under it.
    pub label: String,
    /// Its column in CSV.
    pub key: String,
    /// Its left and right ends.
    pub range: [f64; 2],
    /// If so, the range must be positive.
    pub logarithmic: bool,
}

/// A labelled vertical line.
pub struct Mark {
    /// Where it stands.
    pub x: f64,
    /// What is written above it.
    pub label: String,
}

/// One line of a chart.
pub struct Series {
    /// Its name in the legend and in CSV.
    pub name: String,
    /// How it is drawn.
    pub pen: Pen,
    /// Set for a learning curve. In a sweep, each point has its own.
    pub scenario: Option<Scenario>,
    /// In the order in which the line joins them.
    pub points: Vec<Point>,
}

/// One value of a series.
pub struct Point {
    /// Its place on the horizontal axis.
    pub x: f64,
    /// Its height.
    pub level: Level,
    /// The 95% confidence interval of the mean, in dB.
    pub band: Option<[f64; 2]>,
    /// What sets this point apart, such as "α = 1.5", and its scenario.
    pub origin: Option<Box<(String, Scenario)>>,
}

/// A mean square deviation, as far as it is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    /// No run has finished.
    Pending,
    /// A run diverged.
    Diverged,
    /// In decibels.
    Db(f64),
}

impl Level {
    /// Its decibels, if it has any.
    pub fn db(self) -> Option<f64> {
        if let Self::Db(db) = self { Some(db) } else { None }
    }
}

/// A colour of the Okabe–Ito palette with a dash and a marker of its own, so that print in grey
/// loses nothing. A chart draws a pen's second series dotted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pen {
    /// A solid line, and dots.
    Blue,
    /// Long dashes, and diamonds.
    Green,
    /// A thin line, and triangles that point up.
    Purple,
    /// Dashes and dots, and triangles that point down.
    Gold,
    /// Short dashes, and squares.
    Grey,
}

impl Chart {
    /// A learning curve's scenario stands on its first row only.
    pub(super) fn records(&self, annex: &Annex) -> Records {
        let x = self.x.key.as_str();
        let mut records =
            Records::new(&["series", x, "msd_db", "low_db", "high_db", "diverged", "scenario"]);
        for series in &self.series {
            let mut shared = series.scenario.as_ref();
            for point in series.points.iter().filter(|point| point.level != Level::Pending) {
                let own = annex.origin(series, point).map(|(_, it)| Records::experiment(&it));
                let scenario = own.or(shared.take().map(Records::scenario));
                records.push([
                    json!(series.name),
                    json!(point.x),
                    json!(point.level.db()),
                    json!(point.band.map(|band| band[0])),
                    json!(point.band.map(|band| band[1])),
                    json!(point.level == Level::Diverged),
                    scenario.into(),
                ]);
            }
        }
        records
    }
}
