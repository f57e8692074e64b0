//! The list of built-in studies.

use crate::experiments::{curves, epsilon, heat_map, levels, privacy, sweeps, trade_off, traffic};
use crate::model::Report;
use crate::settings::{ONE_BIT, V1, V2};
use crate::{Lab, Settings, Study, StudyError, claims, words};

/// A figure or table of the Paper view and of `twinveil figure`.
#[derive(Clone, Copy, Debug)]
pub struct Exhibit {
    /// Its name on the command line and in the page.
    pub id: &'static str,
    examine: fn(&Lab, Settings) -> Report,
    /// What its caption calls its settings, if it offers no choice of them.
    fixed_settings: Option<&'static str>,
    has_picture: bool,
}

impl Exhibit {
    /// Every built-in study.
    pub const ALL: &[Self] = &[
        Self::new("figure1", curves::figure1),
        Self::new("figure2", curves::figure2),
        Self::table("table1", |lab, _| traffic::report(lab)),
        Self::new("alpha", |lab, settings| sweeps::ALPHA.report(lab, settings)),
        Self::new("beta", |lab, settings| sweeps::BETA.report(lab, settings)),
        Self::new("step", |lab, settings| sweeps::STEP.report(lab, settings)),
        Self::new("map-v1", |lab, _| heat_map::report(lab, V1)).only(WORKING),
        Self::new("map-v2", |lab, _| heat_map::report(lab, V2)).only(WORKING),
        Self::table("privacy", |lab, _| privacy::report(lab)),
        Self::new("trade-off", |lab, _| trade_off::report(lab)).only(WORKING),
        Self::table("scorecard", |lab, _| claims::report(lab)),
        Self::new("map-one-bit", |lab, _| heat_map::report(lab, ONE_BIT)).only(WORKING),
        Self::new("levels", |lab, _| levels::report(lab)).only(Settings::Paper.name()),
        Self::new("epsilon", |lab, _| epsilon::report(lab)).only(epsilon::SETTINGS),
    ];

    const fn new(id: &'static str, examine: fn(&Lab, Settings) -> Report) -> Self {
        Self { id, examine, fixed_settings: None, has_picture: true }
    }

    const fn table(id: &'static str, examine: fn(&Lab, Settings) -> Report) -> Self {
        Self { has_picture: false, ..Self::new(id, examine).only(WORKING) }
    }

    const fn only(self, settings: &'static str) -> Self {
        Self { fixed_settings: Some(settings), ..self }
    }

    /// The one with this id.
    pub fn find(id: &str) -> Result<Self, StudyError> {
        StudyError::find("figure", id, Self::ALL, |exhibit| exhibit.id)
    }

    /// Its study. Those without [`Self::has_settings`] ignore `settings`.
    pub fn with(self, settings: Settings) -> impl Study {
        (self, settings)
    }

    /// Whether it comes both with the paper's numbers and with working settings.
    pub fn has_settings(self) -> bool {
        self.fixed_settings.is_none()
    }

    /// False for a table, which has no SVG.
    pub fn has_picture(self) -> bool {
        self.has_picture
    }
}

const WORKING: &str = Settings::Working.name();

impl Study for (Exhibit, Settings) {
    fn examine(&self, lab: &Lab) -> Report {
        (self.0.examine)(lab, self.1)
    }

    fn caption(&self) -> String {
        let settings = self.0.fixed_settings.unwrap_or(self.1.name());
        let runs = self.plan().scenarios().map(|scenario| scenario.runs).min().unwrap_or(0);
        format!("{}; mean of {runs} runs.", words::capitalised(settings))
    }
}
