//! Mean convergence, eqs. (24) and (25), and the steady state of DLMS at small steps.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use crate::algorithms::Algorithm;
use crate::math::decibels;
use crate::network::Graph;
use crate::scenario::{Scenario, ScenarioError};
use crate::variant::Variant;

/// Each pass doubles the terms summed, so this reaches steps far below the least allowed.
const MOST_DOUBLINGS: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Theory {
    /// For DLMS; for another algorithm, for its non-private reference. `None` if the mean diverges.
    pub steady_state_msd_db: Option<f64>,
    /// The step of that DLMS.
    pub dlms_step_size: f64,
    /// 2 / λmax. It concerns the mean only and leaves out the gain.
    pub mean_step_limit: f64,
    /// Of Aᵀ(I − MB), at the scenario's own step.
    pub spectral_radius: f64,
}

/// 2 / λmax for white regressors, where every B_l is σu² I. Recorded data is not white.
pub fn mean_step_limit(scenario: &Scenario) -> Option<f64> {
    scenario.signal.measurements.is_none().then(|| 2.0 / scenario.signal.regressor_var)
}

/// The analysis of the settings in force at the scenario's last iteration.
pub fn theory(scenario: &Scenario) -> Result<Theory, ScenarioError> {
    scenario.validate()?;
    let settings = scenario.settings_at(scenario.iterations - 1)?;
    let mean_step_limit = mean_step_limit(&settings).ok_or_else(|| {
        ScenarioError::invalid(
            "signal.measurements",
            "is set, but the theory needs white regressors",
        )
    })?;
    let is_dlms = settings.algorithm.kind == Algorithm::Dlms;
    let dlms = if is_dlms { Variant::Main } else { Variant::Reference }.of(&settings);
    Ok(Theory {
        steady_state_msd_db: steady_state_msd(&dlms).map(decibels),
        dlms_step_size: dlms.algorithm.step_size,
        mean_step_limit,
        // Aᵀ is stochastic, so its own radius is exactly 1.
        spectral_radius: contraction(&settings).abs(),
    })
}

fn contraction(settings: &Scenario) -> f64 {
    1.0 - settings.algorithm.step_size * settings.signal.regressor_var
}

/// L · tr P / N over the active nodes, where P = B P Bᵀ + Y and B = (1 − μσu²) Aᵀ.
fn steady_state_msd(dlms: &Scenario) -> Option<f64> {
    if contraction(dlms).abs() >= 1.0 {
        return None;
    }
    let graph = Graph::new(&dlms.network, dlms.weights());
    let mut from_others = DMatrix::zeros(graph.nodes(), graph.nodes());
    graph.links().iter().for_each(|link| from_others[(link.receiver, link.sender)] = link.weight);
    let mut combination = from_others.clone();
    (0..graph.nodes()).for_each(|node| combination[(node, node)] = graph.own_weight(node));

    let drive = noise_covariance(dlms, &combination, &from_others);
    let covariance = solve_lyapunov(combination * contraction(dlms), drive);
    let active = (0..graph.nodes()).filter(|&node| graph.is_active(node));
    let trace: f64 = active.map(|node| covariance[(node, node)]).sum();
    Some(dlms.signal.length as f64 * trace / graph.active_nodes() as f64).filter(|x| x.is_finite())
}

/// Y: what gradient noise, link noise and an unshared mask add in one iteration.
fn noise_covariance(
    dlms: &Scenario,
    combination: &DMatrix<f64>,
    from_others: &DMatrix<f64>,
) -> DMatrix<f64> {
    let (signal, step) = (&dlms.signal, dlms.algorithm.step_size);
    let noise_var = signal.noise_var + signal.impulses.probability * signal.impulses.variance;
    let spread = if dlms.shares_data() { combination * combination } else { combination.clone() };
    let mut drive = &spread * spread.transpose() * (step * step * signal.regressor_var * noise_var);
    for (node, weights) in from_others.row_iter().enumerate() {
        drive[(node, node)] += weights.norm_squared() * dlms.link_noise_var;
    }
    if dlms.is_masked() && !dlms.mask.shared {
        drive += from_others * from_others.transpose() * (dlms.mask.std * dlms.mask.std);
    }
    drive
}

/// P = Σ_j Bʲ Y Bʲᵀ, by Smith's doubling.
fn solve_lyapunov(mut power: DMatrix<f64>, mut sum: DMatrix<f64>) -> DMatrix<f64> {
    for _ in 0..MOST_DOUBLINGS {
        if power.norm_squared() < 1e-12 {
            break;
        }
        sum += &power * &sum * power.transpose();
        power = &power * &power;
        // Subnormal numbers would slow the products a hundredfold.
        power.apply(|entry| *entry = if entry.abs() < 1e-60 { 0.0 } else { *entry });
    }
    sum
}
