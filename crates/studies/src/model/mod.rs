//! What a study has to show, before it is drawn.

mod annex;
mod chart;
mod heat_map;
mod table;

pub(crate) use annex::{Annex, Origin};
pub use chart::{Axis, Chart, Level, Mark, Pen, Point, Series};
pub use heat_map::{HeatMap, Tile};
pub use table::{Cell, Records, Table, Tone};

/// One figure or table, from the results so far.
pub struct Report {
    /// The lesson that the results teach.
    pub title: String,
    /// The evidence in words. It is also the picture's text alternative.
    pub finding: String,
    /// What the picture must not travel without. Exports print it under the axes.
    pub caveat: String,
    /// The picture, or the numbers if there is none.
    pub body: Body,
    /// What stands under the finding.
    pub table: Option<Table>,
    /// The method and its caveats. Like `differences`, they depend on no result.
    pub notes: Vec<String>,
    /// The paper's numbers beside those of quiet links.
    pub differences: Option<Table>,
}

/// The main part of a report.
pub enum Body {
    /// Learning curves or a sweep.
    Chart(Chart),
    /// The final MSD over two settings.
    HeatMap(HeatMap),
    /// No picture: the numbers behind [`Report::table`].
    Records(Records),
}

impl Report {
    /// A report that waits for its results under a neutral title.
    pub fn new(title: impl Into<String>, body: Body) -> Self {
        let (title, finding) = (title.into(), "The first runs are on their way.".to_owned());
        let (caveat, notes) = Default::default();
        Self { title, finding, caveat, body, table: None, notes, differences: None }
    }

    /// Every number, unrounded, with its scenario.
    pub fn records(&self) -> Records {
        self.records_with(&Annex::default())
    }

    pub(crate) fn records_with(&self, annex: &Annex) -> Records {
        match &self.body {
            Body::Chart(chart) => chart.records(annex),
            Body::HeatMap(map) => map.records(),
            Body::Records(records) => records.clone(),
        }
    }
}
