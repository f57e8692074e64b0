//! The list of built-in studies.

use crate::experiments::{
    curves, epsilon, heat_map, levels, privacy, sweeps, town, trade_off, traffic,
};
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
    /// The shortest form of its caveat.
    footnote: &'static str,
}

const MORE_POWER: &str = "Keys add transmit power.";

impl Exhibit {
    /// Every built-in study. New ones go at the end.
    pub const ALL: &[Self] = &[
        Self::new("figure1", curves::figure1).noting(MORE_POWER),
        Self::new("figure2", curves::figure2).noting("Rivals are our versions."),
        Self::table("table1", |lab, _| traffic::report(lab))
            .noting("Numbers sent per node and iteration."),
        Self::new("alpha", |lab, settings| sweeps::ALPHA.report(lab, settings)),
        Self::new("beta", |lab, settings| sweeps::BETA.report(lab, settings)),
        Self::new("step", |lab, settings| sweeps::STEP.report(lab, settings)).noting(MORE_POWER),
        Self::new("map-v1", |lab, _| heat_map::report(lab, V1)).only(WORKING),
        Self::new("map-v2", |lab, _| heat_map::report(lab, V2)).only(WORKING),
        Self::table("privacy", |lab, _| privacy::report(lab))
            .noting("Our simulation. 0 is static, 1 a perfect copy."),
        Self::new("trade-off", |lab, _| trade_off::report(lab))
            .only(WORKING)
            .noting("Eve reads single messages."),
        Self::table("scorecard", |lab, _| claims::report(lab))
            .noting("Their claims, our wording. Their code may differ."),
        Self::new("map-one-bit", |lab, _| heat_map::report(lab, ONE_BIT))
            .only(WORKING)
            .noting("A two-valued key hides little."),
        Self::new("levels", |lab, _| levels::report(lab))
            .only(Settings::Paper.label())
            .noting("Few levels hide little."),
        Self::new("epsilon", |lab, _| epsilon::report(lab))
            .only(epsilon::SETTINGS)
            .noting("Pair noise’s ε is against one named insider."),
        Self::new("epsilon-town", |lab, _| town::report(lab))
            .only(town::SETTINGS)
            .noting("Homes are public; ε covers one visit, one named insider."),
    ];

    const fn new(id: &'static str, examine: fn(&Lab, Settings) -> Report) -> Self {
        Self { id, examine, fixed_settings: None, has_picture: true, footnote: "" }
    }

    const fn table(id: &'static str, examine: fn(&Lab, Settings) -> Report) -> Self {
        Self { has_picture: false, ..Self::new(id, examine).only(WORKING) }
    }

    const fn only(self, settings: &'static str) -> Self {
        Self { fixed_settings: Some(settings), ..self }
    }

    const fn noting(self, footnote: &'static str) -> Self {
        Self { footnote, ..self }
    }

    /// The one with this id.
    pub fn find(id: &str) -> Result<Self, StudyError> {
        StudyError::find("figure", id, Self::ALL, |exhibit| exhibit.id)
    }

    /// Its study. Those without [`Self::has_settings`] ignore `settings`.
    pub fn with(self, settings: Settings) -> impl Study {
        (self, settings)
    }

    /// Whether it comes both with the paper's numbers and with quiet links.
    pub fn has_settings(self) -> bool {
        self.fixed_settings.is_none()
    }

    /// False for a table, which has no SVG.
    pub fn has_picture(self) -> bool {
        self.has_picture
    }

    /// The line under its slide: whose numbers they are, and what they must not travel without.
    pub fn source(self, settings: Settings) -> String {
        let footnote = self.footnote;
        let source = match self.fixed_settings {
            // A table may also quote the paper, so its footnote says which numbers are ours.
            _ if !self.has_picture => footnote.to_owned(),
            Some(_) => format!("Our simulation. {footnote}"),
            None => format!("Our simulation, {}. {footnote}", settings.label()),
        };
        source.trim_end().to_owned()
    }
}

const WORKING: &str = Settings::Working.label();

impl Study for (Exhibit, Settings) {
    fn examine(&self, lab: &Lab) -> Report {
        (self.0.examine)(lab, self.1)
    }

    fn caption(&self) -> String {
        let settings = self.0.fixed_settings.unwrap_or(self.1.label());
        let runs = self.plan().scenarios().map(|scenario| scenario.runs).min().unwrap_or(0);
        format!("{}; mean of {runs} runs.", words::capitalised(settings))
    }
}
