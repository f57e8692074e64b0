//! Where the recursion leads, found without playing it out.
//!
//! Both weight rules are reversible, so the map T: P ↦ Aᵀ (F ⊙ P) A is self-adjoint in the product
//! ⟨X, Z⟩ = Σ d_k d_l F[k,l] X[k,l] Z[k,l]. Lanczos's method therefore reduces it to a small
//! tridiagonal matrix. It starts from the E for which ⟨E, P⟩ = tr P. That is positive definite, so
//! it cannot miss T's largest eigenvalue.

use super::recursion::{Recursion, diagonal};
use crate::math::{Matrix, vector};

/// The longest chain within the limit on nodes needs far fewer.
const MOST_STEPS: usize = 20_000;
const RESIDUAL: f64 = 1e-7;
/// The relative accuracy of the step limit.
const LIMIT_TOLERANCE: f64 = 1e-6;
/// The largest eigenvalue is looked at once in this many steps.
const STEPS_PER_LOOK: usize = 8;

struct Lanczos<'a> {
    recursion: &'a mut Recursion,
    weights: Matrix,
    /// The latest vector of the basis, the one before, and room for the next.
    basis: [Matrix; 3],
    /// The norm of the latest before it was scaled to 1.
    norm: f64,
}

impl<'a> Lanczos<'a> {
    fn new(recursion: &'a mut Recursion) -> Self {
        let mut weights = recursion.factors.clone();
        for (row, ours) in weights.rows_mut().zip(&recursion.balance) {
            vector::update(row, &recursion.balance, |factor, theirs| factor * ours * theirs);
        }
        let start = diagonal(&recursion.graph, |node| 1.0 / weights.row(node)[node]);
        let zeros = || Matrix::zeros(weights.width(), weights.width());
        let mut lanczos = Self { recursion, basis: [start, zeros(), zeros()], weights, norm: 0.0 };
        lanczos.normalise();
        lanczos
    }

    fn product(&self, a: &Matrix, b: &Matrix) -> f64 {
        let mut terms = vec![0.0; a.width()];
        let rows = a.rows().zip(b.rows()).zip(self.weights.rows());
        rows.fold(0.0, |total, ((a, b), weights)| {
            terms.copy_from_slice(a);
            vector::update(&mut terms, b, |a, b| a * b);
            total + vector::dot(&terms, weights)
        })
    }

    fn normalise(&mut self) {
        self.norm = self.product(&self.basis[0], &self.basis[0]).sqrt();
        let scale = if self.norm > 0.0 { 1.0 / self.norm } else { 0.0 };
        // Far entries of a long chain would become subnormal, and slow everything a hundredfold.
        vector::map(self.basis[0].flat_mut(), |x| {
            if (x * scale).abs() < 1e-100 { 0.0 } else { x * scale }
        });
    }

    /// The next diagonal entry of the tridiagonal matrix, and the entry beside it.
    fn step(&mut self) -> [f64; 2] {
        let ([latest, before, next], norm) = (&mut self.basis, self.norm);
        next.copy_from(latest);
        self.recursion.apply(next);
        vector::update(next.flat_mut(), before.flat(), |x, before| x - norm * before);
        let entry = self.product(&self.basis[2], &self.basis[0]);
        let [latest, _, next] = &mut self.basis;
        vector::update(next.flat_mut(), latest.flat(), |x, latest| x - entry * latest);
        self.basis.rotate_right(1);
        self.normalise();
        [entry, self.norm]
    }
}

/// From tr P = ⟨(I − T)⁻¹ E, Y⟩, factorising as it goes. A pivot that is not positive proves that T
/// has an eigenvalue of 1 or more, and so that there is no steady state.
pub(super) fn steady_state_msd(recursion: &mut Recursion) -> Option<f64> {
    let mut lanczos = Lanczos::new(recursion);
    let (scale, mut residual, mut trace) = (lanczos.norm, 1.0, 0.0);
    let (mut beside, mut multiplier, mut drive) = (0.0, 0.0, 0.0);
    for _ in 0..MOST_STEPS {
        drive = lanczos.product(&lanczos.basis[0], &lanczos.recursion.drive) + multiplier * drive;
        let [entry, next_beside] = lanczos.step();
        let pivot = Some(1.0 - entry - multiplier * beside).filter(|&pivot| pivot > 0.0)?;
        trace += residual * drive / pivot;
        (beside, multiplier) = (next_beside, next_beside / pivot);
        residual *= multiplier;
        if residual < RESIDUAL {
            break;
        }
    }
    Some(recursion.msd(scale * trace).max(0.0)).filter(|msd| msd.is_finite())
}

/// The m at which T's spectral radius ρ reaches 1.
///
/// (ρ − 1) / m is a straight line for a lone node, and nearly so for any network, so false position
/// finds its zero in a few tries.
pub(super) fn scaled_step_limit(recursion: &mut Recursion) -> f64 {
    // No entry of F passes 1 at the first of these, and none is below 1 at the second.
    let safe = 2.0 / (1.0 + (recursion.length + 1.0) * vector::peak(recursion.overlap.flat()));
    let mut attempt = |step: f64| {
        recursion.set_step(step);
        (step, (spectral_radius(recursion, LIMIT_TOLERANCE * step) - 1.0) / step)
    };
    let (mut other, mut latest) = (attempt(2.0), attempt(safe));
    for _ in 0..40 {
        if latest.1.abs() < 10.0 * LIMIT_TOLERANCE {
            break;
        }
        let next = attempt((other.0 * latest.1 - latest.0 * other.1) / (latest.1 - other.1));
        if (next.1 > 0.0) == (latest.1 > 0.0) {
            // Anderson and Björck's rule, which keeps the far end from holding the search back.
            let share = 1.0 - next.1 / latest.1;
            other.1 *= if share > 0.0 { share } else { 0.5 };
        } else {
            other = latest;
        }
        latest = next;
    }
    latest.0
}

/// To within `tolerance`, or more loosely if it is far from 1.
fn spectral_radius(recursion: &mut Recursion, tolerance: f64) -> f64 {
    let (mut lanczos, mut tridiagonal, mut radius) = (Lanczos::new(recursion), Vec::new(), 0.0);
    loop {
        let [entry, beside] = lanczos.step();
        tridiagonal.push([entry, beside]);
        let exhausted = beside < 1e-3 * tolerance || tridiagonal.len() == MOST_STEPS;
        if exhausted || tridiagonal.len().is_multiple_of(STEPS_PER_LOOK) {
            let before = std::mem::replace(&mut radius, largest_eigenvalue(&tridiagonal));
            if exhausted || radius - before < tolerance.max(1e-4 * (radius - 1.0).abs()) {
                return radius;
            }
        }
    }
}

/// By bisection: x is above every eigenvalue if all the pivots of xI − T are positive.
fn largest_eigenvalue(tridiagonal: &[[f64; 2]]) -> f64 {
    let (mut low, mut high) = (0.0, 3.0 * vector::peak(tridiagonal.as_flattened()));
    for _ in 0..55 {
        let middle = (low + high) / 2.0;
        let is_above = tridiagonal.iter().try_fold(0.0, |taken, [entry, beside]| {
            let pivot = middle - entry - taken;
            (pivot > 0.0).then(|| beside * beside / pivot)
        });
        *(if is_above.is_some() { &mut high } else { &mut low }) = middle;
    }
    low
}
