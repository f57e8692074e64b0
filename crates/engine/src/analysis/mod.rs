//! What can be said about a scenario by calculation, and the checks of the paper's analysis.

mod budget;
mod record_budget;
mod record_phases;
mod theory;

pub use budget::{MessageBudget, budget, message_budget, message_claim};
pub use record_budget::{
    NoRecordBudget, PictureBudget, RECORD_LIMITS, RecordBudget, RecordGuarantee,
    any_coalition_guarantee, noise_for_epsilon, pair_noise_share, record_budget,
    with_target_epsilon,
};
pub use theory::{Theory, learning_curve, mean_square_step_limit, mean_step_limit, theory};

pub use crate::algorithms::key_audit::{Assumptions, KeyAudit, KeyError};
pub use crate::privacy::{
    Budget, NoBudget, NoEpsilon, best_odds, gaussian_epsilon, gaussian_ratio, laplace_odds, normal,
    odds_allowed,
};
