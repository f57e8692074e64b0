//! The proportionate gain g of eqs. (2) and (3), which is also the key.
//!
//! With m_r = max(|p_r| + softening · rms(p), 1e-100), q_r = m_r^−α and Q = Σ q_r:
//!
//! ```text
//! t_r     = α (ln m_r − Σ_j q_j ln m_j / Q) + (μ/β)^α / Q
//! shape_r = (|t_r| q_r / Σ_j |t_j| q_j)^(1/α)
//! g_r     = max((1 − strength) · flat + strength · shape_r, 1e-6 · flat),  flat = L^(−1/α)
//! ```
//!
//! `docs/model.md` says why this differs from the printed formula. The engine's tests hold a plain
//! version. Here, `lanes` works out the gain of ordinary gradients fast and to about six digits,
//! and `row` takes the rest, such as those with zeros.

mod lanes;
mod row;
mod tiles;

use self::lanes::Workspace;
use crate::math::elementary::at_least;
use crate::math::{Matrix, vector};

const LEAST_SHARE_OF_FLAT: f64 = 1e-6;

/// The parameters of the gain.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GainSettings {
    /// α, the exponent of the correntropy kernel.
    pub alpha: f64,
    /// β, the kernel's width.
    pub beta: f64,
    /// How much of the gain follows the gradient, from 0 to 1. The rest is flat.
    pub strength: f64,
    /// The share of the gradient's rms that is added to each magnitude.
    pub softening: f64,
    /// Whether to use the paper's formula as printed, without strength or softening.
    pub as_printed: bool,
}

/// The public rule that turns a gradient into a gain.
#[derive(Clone, Debug)]
pub struct Gain {
    formula: Formula,
    lanes: Workspace,
    q: Vec<f64>,
    /// The gradients of a batch in which some are not ordinary.
    unusual: Vec<f64>,
}

#[derive(Clone, Debug)]
struct Formula {
    settings: GainSettings,
    /// log2(μ/β)
    log_step_ratio: f64,
    flat: f64,
}

impl Gain {
    /// The rule for gradients of `length` entries, where μ is `step_size`.
    pub fn new(settings: GainSettings, step_size: f64, length: usize) -> Self {
        let log_step_ratio = libm::log2(step_size) - libm::log2(settings.beta);
        let formula = Formula { settings, log_step_ratio, flat: settings.flat(length) };
        Self { formula, lanes: Workspace::default(), q: Vec::new(), unusual: Vec::new() }
    }

    /// Replaces each row of `rows`, a gradient, by its gain.
    pub fn apply(&mut self, rows: &mut Matrix) {
        let (Self { formula, lanes, q, unusual }, length) = (self, rows.width());
        q.resize(length, 0.0);
        if formula.settings.as_printed {
            rows.rows_mut().for_each(|row| row::as_printed(formula, row, q));
            return vector::map(rows.flat_mut(), |gain| at_least(gain, formula.floor()));
        }
        for batch in rows.flat_mut().chunks_mut(lanes::batch_rows(length) * length) {
            if lanes.load(formula, batch, length) {
                lanes.store(formula, batch, length);
                continue;
            }
            batch.clone_into(unusual);
            lanes.store(formula, batch, length);
            let rows = batch.chunks_exact_mut(length).zip(unusual.chunks_exact_mut(length));
            for (_, (gain, p)) in rows.enumerate().filter(|&(row, _)| !lanes.is_ordinary(row)) {
                row::shape(formula, p, q);
                let strength = formula.settings.strength;
                vector::update(gain, p, |_, shape| {
                    at_least(formula.base() + strength * shape, formula.floor())
                });
            }
        }
    }
}

impl Formula {
    /// The part of g that does not depend on the gradient.
    #[inline(always)]
    fn base(&self) -> f64 {
        (1.0 - self.settings.strength) * self.flat
    }

    #[inline(always)]
    fn floor(&self) -> f64 {
        LEAST_SHARE_OF_FLAT * self.flat
    }
}

impl GainSettings {
    /// L^(−1/α): the gain of a gradient whose entries are all alike. It is public knowledge.
    pub fn flat(&self, length: usize) -> f64 {
        libm::pow(length as f64, -1.0 / self.alpha)
    }

    /// The least value that an entry of the gain can take.
    pub fn least(&self, length: usize) -> f64 {
        let share = if self.as_printed { 0.0 } else { 1.0 - self.strength };
        share.max(LEAST_SHARE_OF_FLAT) * self.flat(length)
    }
}
