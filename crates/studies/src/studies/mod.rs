//! The studies. To add one, write its report function and list it in [`Figure`].

pub(crate) mod curves;
mod heat_map;
mod privacy;
pub(crate) mod sweeps;
mod trade_off;
pub(crate) mod traffic;

use serde_json::Value;
pub use sweeps::CustomSweep;

use crate::model::{Records, Report};
use crate::settings::{V1, V2};
use crate::{Lab, Plan, Results, Settings, StudyError, claims, words, write};

pub trait Study {
    /// Asks `lab` for every scenario that it needs, and reports on the answers.
    fn examine(&self, lab: &Lab) -> Report;

    /// What an exported picture says under its axes.
    fn caption(&self) -> String;

    fn report(&self, results: &Results) -> Report {
        self.examine(&Lab::new(results))
    }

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

    fn svg(&self, results: &Results) -> Result<String, StudyError> {
        let report = self.report(results);
        let caption = format!("{} {}", self.caption(), report.caveat);
        write::svg::document(&report, &caption, &self.scenarios()).ok_or(StudyError::NoPicture)
    }

    fn csv(&self, results: &Results) -> Result<String, StudyError> {
        write::csv(&self.report(results).records())
    }
}

/// The built-in studies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    Figure1,
    Figure2,
    Table1,
    Alpha,
    Beta,
    Step,
    MapV1,
    MapV2,
    Privacy,
    TradeOff,
    Scorecard,
}

impl Figure {
    pub const ALL: [(Self, &'static str); 11] = [
        (Self::Figure1, "figure1"),
        (Self::Figure2, "figure2"),
        (Self::Table1, "table1"),
        (Self::Alpha, "alpha"),
        (Self::Beta, "beta"),
        (Self::Step, "step"),
        (Self::MapV1, "map-v1"),
        (Self::MapV2, "map-v2"),
        (Self::Privacy, "privacy"),
        (Self::TradeOff, "trade-off"),
        (Self::Scorecard, "scorecard"),
    ];

    /// The study that a figure's id and a settings' id name.
    pub fn find(figure: &str, settings: &str) -> Result<impl Study + use<>, StudyError> {
        let known = Settings::ALL.map(|settings| (settings, settings.id()));
        Ok(named("figure", figure, &Self::ALL)?.with(named("settings", settings, &known)?))
    }

    /// Those without [`Self::has_settings`] ignore `settings`.
    pub fn with(self, settings: Settings) -> impl Study {
        (self, settings)
    }

    pub fn has_settings(self) -> bool {
        matches!(self, Self::Figure1 | Self::Figure2 | Self::Alpha | Self::Beta | Self::Step)
    }

    pub fn has_picture(self) -> bool {
        !matches!(self, Self::Table1 | Self::Privacy | Self::Scorecard)
    }
}

impl Study for (Figure, Settings) {
    fn examine(&self, lab: &Lab) -> Report {
        let (figure, settings) = *self;
        match figure {
            Figure::Figure1 => curves::figure1(lab, settings),
            Figure::Figure2 => curves::figure2(lab, settings),
            Figure::Table1 => traffic::report(lab),
            Figure::Alpha => sweeps::ALPHA.report(lab, settings),
            Figure::Beta => sweeps::BETA.report(lab, settings),
            Figure::Step => sweeps::STEP.report(lab, settings),
            Figure::MapV1 => heat_map::report(lab, V1),
            Figure::MapV2 => heat_map::report(lab, V2),
            Figure::Privacy => privacy::report(lab),
            Figure::TradeOff => trade_off::report(lab),
            Figure::Scorecard => claims::report(lab),
        }
    }

    fn caption(&self) -> String {
        let (figure, settings) = *self;
        let settings = if figure.has_settings() { settings } else { Settings::Working };
        let runs = self.plan().scenarios().map(|scenario| scenario.runs).min().unwrap_or(0);
        format!("{}; mean of {runs} runs.", words::capitalised(settings.name()))
    }
}

fn named<T: Copy>(kind: &'static str, name: &str, all: &[(T, &str)]) -> Result<T, StudyError> {
    all.iter().find(|(_, id)| *id == name).map(|(found, _)| *found).ok_or_else(|| {
        let known = all.iter().map(|(_, id)| *id).collect::<Vec<_>>().join(", ");
        StudyError::Unknown { kind, name: name.to_owned(), known }
    })
}
