//! Mean convergence, eqs. (24) and (25), and the mean square of DLMS, exact at any step.

mod curve;
mod lanczos;
mod recursion;

use serde::{Deserialize, Serialize};

pub use self::curve::learning_curve;
use self::recursion::Recursion;
use crate::math::decibels;
use crate::scenario::{Experiment, Scenario, ScenarioError};

/// Below this μσu², one iteration changes too little for double precision to find where it leads.
const LEAST_SCALED_STEP: f64 = 1e-13;

/// What theory says of a scenario. For another algorithm than DLMS, the mean square is that of DLMS
/// at the same effective step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Theory {
    /// `None` if the mean square diverges.
    pub steady_state_msd_db: Option<f64>,
    /// The step of that DLMS.
    pub dlms_step_size: f64,
    /// 2 / λmax. It concerns the mean only and leaves out the gain.
    pub mean_step_limit: f64,
    /// The step from which that DLMS has no steady state.
    #[serde(default)]
    pub mean_square_step_limit: f64,
    /// Of Aᵀ(I − MB), at the scenario's own step.
    pub spectral_radius: f64,
}

/// 2 / λmax for white regressors, where every B_l is σu² I. Recorded data is not white.
pub fn mean_step_limit(scenario: &Scenario) -> Option<f64> {
    scenario.signal.measurements.is_none().then(|| 2.0 / scenario.signal.regressor_var)
}

impl Experiment {
    /// As [`theory`]. It refuses a map.
    pub fn theory(&self) -> Result<Theory, ScenarioError> {
        self.map_obstacle().map_or_else(|| theory(&self.scenario), Err)
    }
}

/// The analysis of the settings in force at the scenario's last iteration.
pub fn theory(scenario: &Scenario) -> Result<Theory, ScenarioError> {
    let settings = last_settings(scenario)?;
    let (dlms, power) = (recursion::dlms_of(&settings)?, settings.signal.regressor_var);
    if dlms.algorithm.step_size * power < LEAST_SCALED_STEP {
        let problem = format!(
            "times signal.regressor_var must be at least {LEAST_SCALED_STEP:e} for the theory"
        );
        return Err(ScenarioError::invalid("the effective step", problem));
    }
    let mut recursion = Recursion::new(&dlms);
    Ok(Theory {
        steady_state_msd_db: lanczos::steady_state_msd(&mut recursion).map(decibels),
        dlms_step_size: dlms.algorithm.step_size,
        mean_step_limit: 2.0 / power,
        mean_square_step_limit: lanczos::scaled_step_limit(&mut recursion) / power,
        // Aᵀ is stochastic, so its own radius is exactly 1.
        spectral_radius: (1.0 - settings.algorithm.step_size * power).abs(),
    })
}

/// [`Theory::mean_square_step_limit`] alone. It does not depend on the step or on any noise.
pub fn mean_square_step_limit(scenario: &Scenario) -> Result<f64, ScenarioError> {
    let dlms = recursion::dlms_of(&last_settings(scenario)?)?;
    Ok(lanczos::scaled_step_limit(&mut Recursion::new(&dlms)) / dlms.signal.regressor_var)
}

fn last_settings(scenario: &Scenario) -> Result<Scenario, ScenarioError> {
    scenario.validate()?;
    scenario.settings_at(scenario.iterations - 1)
}
