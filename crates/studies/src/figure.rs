//! Names for the studies of the paper's own scheme.

use crate::model::Report;
use crate::{Exhibit, Lab, Settings, Study, StudyError};

/// The first entries of [`Exhibit::ALL`], by name. Callers may match on it, so it never grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Figure {
    /// Learning curves while the secret changes.
    Figure1,
    /// Learning curves against other algorithms.
    Figure2,
    /// What each algorithm sends.
    Table1,
    /// The final MSD against α.
    Alpha,
    /// The final MSD against β.
    Beta,
    /// The final MSD against the step size.
    Step,
    /// Where Version 1 can rebuild the key.
    MapV1,
    /// Where Version 2 can rebuild the key.
    MapV2,
    /// What each adversary recovers from each scheme.
    Privacy,
    /// Accuracy against what an eavesdropper reads.
    TradeOff,
    /// A verdict on each of the paper's claims.
    Scorecard,
}

impl Figure {
    /// Each with its id.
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

    /// The study that the id of any [`Exhibit`] and a settings' id name.
    pub fn find(figure: &str, settings: &str) -> Result<impl Study + use<>, StudyError> {
        Ok(Exhibit::find(figure)?.with(Settings::find(settings)?))
    }

    /// Its study. Those without [`Self::has_settings`] ignore `settings`.
    pub fn with(self, settings: Settings) -> impl Study {
        (self, settings)
    }

    /// See [`Exhibit::has_settings`].
    pub fn has_settings(self) -> bool {
        self.exhibit().has_settings()
    }

    /// See [`Exhibit::has_picture`].
    pub fn has_picture(self) -> bool {
        self.exhibit().has_picture()
    }

    fn exhibit(self) -> Exhibit {
        Exhibit::ALL[self as usize]
    }
}

impl Study for (Figure, Settings) {
    fn examine(&self, lab: &Lab) -> Report {
        self.0.exhibit().with(self.1).examine(lab)
    }

    fn caption(&self) -> String {
        self.0.exhibit().with(self.1).caption()
    }
}

#[cfg(test)]
mod tests {
    use super::Figure;

    #[test]
    fn each_name_stands_for_the_exhibit_with_its_id() {
        assert_eq!(Figure::ALL.map(|(figure, _)| (figure, figure.exhibit().id)), Figure::ALL);
    }
}
