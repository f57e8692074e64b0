//! What can be said about a scenario by calculation, and the checks of the paper's analysis.

mod budget;
mod key_audit;
pub mod normal;
mod theory;

pub use budget::{Budget, NoBudget, budget, gaussian_epsilon};
pub use key_audit::{Assumptions, KeyAudit, KeyError};
pub use theory::{Theory, mean_step_limit, theory};
