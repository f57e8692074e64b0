//! The ways in which a record can reach a neighbour.

use serde::{Deserialize, Serialize};

use crate::algorithms::KeyRule;
use crate::settings::Scenario;

choice! {
    /// How the insider gets at the target's record. She takes the first that is open.
    #[derive(Serialize, Deserialize)]
    #[serde(rename_all = "kebab-case")]
    Route {
        SharedData = "shared-data", "Shared data";
        Hint = "hint", "The key's hint";
        Differences = "differences", "Differences";
    }
}

impl Route {
    /// What she does, in a sentence.
    pub fn summary(self) -> &'static str {
        match self {
            Self::SharedData => {
                "The target sends its raw record to its neighbours, so she just reads it."
            }
            Self::Hint => {
                "The hint that lets neighbours rebuild the key is the target's gradient, which points along its record."
            }
            Self::Differences => {
                "She works out the target's last estimate, and subtracts that from its message. The step that is left points along its record."
            }
        }
    }
}

impl Scenario {
    /// The route that an insider would take here. There is none if nothing is sent.
    pub fn insider_route(&self) -> Option<Route> {
        if self.sends_raw_data() {
            Some(Route::SharedData)
        } else if self.key_rule() == Some(KeyRule::V2) && self.hint_levels.is_none() {
            Some(Route::Hint)
        } else {
            self.profile().cooperates.then_some(Route::Differences)
        }
    }
}
