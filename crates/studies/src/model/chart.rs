//! Learning curves and sweeps.

use serde_json::json;
use twinveil_engine::Scenario;

use super::Records;

pub struct Chart {
    pub x: Axis,
    /// What the decibels on the vertical axis measure.
    pub y_label: &'static str,
    pub series: Vec<Series>,
    pub marks: Vec<Mark>,
}

pub struct Axis {
    pub label: String,
    /// Its column in CSV.
    pub key: String,
    pub range: [f64; 2],
    pub logarithmic: bool,
}

/// A labelled vertical line.
pub struct Mark {
    pub x: f64,
    pub label: String,
}

pub struct Series {
    pub name: String,
    pub pen: Pen,
    /// Set for a learning curve. In a sweep, each point has its own.
    pub scenario: Option<Scenario>,
    pub points: Vec<Point>,
}

pub struct Point {
    pub x: f64,
    pub level: Level,
    /// The 95% confidence interval of the mean, in dB.
    pub band: Option<[f64; 2]>,
    /// What sets this point apart, such as "α = 1.5", and its scenario.
    pub origin: Option<Box<(String, Scenario)>>,
}

/// A mean square deviation, as far as it is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Level {
    Pending,
    Diverged,
    Db(f64),
}

impl Level {
    pub fn db(self) -> Option<f64> {
        if let Self::Db(db) = self { Some(db) } else { None }
    }
}

/// A colour of the Okabe–Ito palette with a dash and a marker of its own, so that print in grey
/// loses nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pen {
    Blue,
    Green,
    Purple,
    Gold,
    Grey,
}

impl Chart {
    /// A learning curve's scenario stands on its first row only.
    pub(super) fn records(&self) -> Records {
        let x = self.x.key.as_str();
        let mut records =
            Records::new(&["series", x, "msd_db", "low_db", "high_db", "diverged", "scenario"]);
        for series in &self.series {
            let mut shared = series.scenario.as_ref();
            for point in series.points.iter().filter(|point| point.level != Level::Pending) {
                let scenario = point.origin.as_ref().map(|origin| &origin.1).or(shared.take());
                records.push([
                    json!(series.name),
                    json!(point.x),
                    json!(point.level.db()),
                    json!(point.band.map(|band| band[0])),
                    json!(point.band.map(|band| band[1])),
                    json!(point.level == Level::Diverged),
                    scenario.map(Records::scenario).into(),
                ]);
            }
        }
        records
    }
}
