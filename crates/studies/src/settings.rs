//! The two sets of numbers that each experiment is run with, and the algorithms that take part.

use twinveil_engine::Scenario;
use twinveil_engine::algorithms::{Algorithm, KeyRule};

use crate::model::{Cell, Pen, Table};
use crate::{StudyError, words};

/// The noise levels, key and steps of an experiment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Settings {
    /// What the paper states, with its gain formula repaired no more than it takes to run.
    Paper,
    /// “Quiet links” on screen: the engine's defaults, at which a neighbour can rebuild the key.
    Working,
}

impl Settings {
    /// The paper's numbers, then quiet links.
    pub const ALL: [Self; 2] = [Self::Paper, Self::Working];

    /// Its name on the command line and in the page.
    pub fn id(self) -> &'static str {
        ["paper", "working"][self as usize]
    }

    /// Its name as first released. Reports use [`Self::label`].
    pub const fn name(self) -> &'static str {
        ["the paper’s numbers", "working settings"][self as usize]
    }

    /// What readers call it, as it stands inside a sentence.
    pub const fn label(self) -> &'static str {
        ["the paper’s numbers", "quiet links"][self as usize]
    }

    /// Those with this id.
    pub fn find(id: &str) -> Result<Self, StudyError> {
        StudyError::find("settings", id, &Self::ALL, Self::id)
    }

    fn base(self) -> Scenario {
        let mut scenario = Scenario::default();
        if self == Self::Paper {
            let algorithm = &mut scenario.algorithm;
            scenario.link_noise_var = 0.05;
            (algorithm.side_channel.noise_var, algorithm.side_channel.normalize) = (0.05, false);
            (algorithm.gain.strength, algorithm.gain.softening) = (1.0, 0.0);
        }
        scenario
    }
}

/// An algorithm as the paper's experiments set it up.
#[derive(Clone, Copy, PartialEq)]
pub struct Entrant {
    pub name: &'static str,
    pub pen: Pen,
    kind: Algorithm,
    key: KeyRule,
    /// M / L, for PP-DLMS.
    fraction: f64,
    /// Of Version 2's hint, if it is quantised.
    levels: Option<usize>,
    paper_step: f64,
}

pub const ORACLE: Entrant = Entrant::keyed("Oracle", Pen::Grey, KeyRule::Oracle, 1.0);
pub const V1: Entrant = Entrant::keyed("Version 1", Pen::Purple, KeyRule::V1, 0.1);
pub const V2: Entrant = Entrant::keyed("Version 2", Pen::Blue, KeyRule::V2, 0.1);
/// It shares Version 2's pen, so a chart of both draws it dotted.
pub const ONE_BIT: Entrant = Entrant { name: "One-bit hint (ours)", levels: Some(2), ..V2 };
/// To be said wherever the hint is offered as a repair.
pub const HINT_LEAK: &str = "Our one-bit hint does not close the hint’s route to a record. Its symbols \
    still track the size of each entry of the sender’s record, for any neighbour and for anyone who \
    taps the side channel.";
pub const PGCDLMS: Entrant = Entrant::new("PGCDLMS", Pen::Gold, Algorithm::Pgcdlms, 0.05);
pub const DLMS: Entrant = Entrant::new("DLMS", Pen::Green, Algorithm::Dlms, 0.01);
/// The paper gives no step for these two, so they take that of DLMS.
pub const PR_DLMS: Entrant = Entrant::new("PR-DLMS", Pen::Grey, Algorithm::PrDlms, 0.01);
pub const ROBUST: Entrant =
    Entrant::new("RPRDLMS substitute", Pen::Green, Algorithm::RobustPrDlms, 0.01);
pub const PP_WHOLE: Entrant = Entrant::new("PP-DLMS, M = L", Pen::Gold, Algorithm::PpDlms, 0.01);
pub const PP_PART: Entrant =
    Entrant { name: "PP-DLMS, M = 0.8L", pen: Pen::Grey, fraction: 0.8, ..PP_WHOLE };

impl Entrant {
    const fn new(name: &'static str, pen: Pen, kind: Algorithm, paper_step: f64) -> Self {
        Self { name, pen, kind, key: KeyRule::V2, fraction: 1.0, levels: None, paper_step }
    }

    const fn keyed(name: &'static str, pen: Pen, key: KeyRule, paper_step: f64) -> Self {
        Self { key, ..Self::new(name, pen, Algorithm::DoublePrivate, paper_step) }
    }

    /// As it stands inside a sentence.
    pub fn noun(self) -> String {
        match self {
            _ if self == ORACLE => "the oracle".to_owned(),
            _ if self == ONE_BIT => "our one-bit hint".to_owned(),
            _ if self == ROBUST => format!("the {}", self.name),
            _ => self.name.replace(", ", " with "),
        }
    }

    /// With quiet links every algorithm takes the same effective step.
    pub fn scenario(self, settings: Settings, iterations: u64, runs: u64) -> Scenario {
        let mut scenario = Scenario { iterations, runs, ..settings.base() };
        scenario.switch_algorithm(self.kind);
        scenario.mask.enabled = scenario.profile().keyed;
        let algorithm = &mut scenario.algorithm;
        (algorithm.key, algorithm.consensus.fraction) = (self.key, self.fraction);
        algorithm.step_size = match settings {
            Settings::Paper => self.paper_step,
            Settings::Working => (algorithm.step_size * 1e3).round() / 1e3,
        };
        Scenario { hint_levels: self.levels, ..scenario }
    }
}

/// Every setting that differs between the two, read from the scenarios themselves.
pub fn differences(entrants: &[Entrant]) -> Table {
    let pair = |entrant: Entrant| Settings::ALL.map(|settings| entrant.scenario(settings, 1, 1));
    let [paper, working] = Settings::ALL.map(Settings::base);
    let shared = paper.differences(&working).map(|parameter| {
        let value = |scenario| {
            let value = parameter.get(scenario);
            let switch = if value == true { "on" } else { "off" };
            Cell::new(value.as_f64().map_or(switch.to_owned(), words::short))
        };
        vec![Cell::new(parameter.label).detail(parameter.help), value(&paper), value(&working)]
    });
    let steps = entrants.iter().map(|&entrant| {
        let step = |scenario: Scenario| {
            let effective = format!("effective {}", words::short(scenario.effective_step()));
            Cell::new(words::short(scenario.algorithm.step_size)).detail(effective)
        };
        let [paper, working] = pair(entrant).map(step);
        vec![Cell::new(format!("Step size of {}", entrant.noun())), paper, working]
    });
    let columns = ["Setting", "The paper’s numbers", "Quiet links"];
    Table::new("Settings that differ", &columns, shared.chain(steps).collect())
}
