//! The model's formulas, written with no thought for speed or overflow.

use twinveil_engine::scenario::GainSettings;
use twinveil_engine::{Scenario, Simulation};

pub fn entrywise(a: &[f64], b: &[f64], f: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    a.iter().zip(b).map(|(&a, &b)| f(a, b)).collect()
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    entrywise(a, b, |a, b| a * b).iter().sum()
}

pub fn rms(p: &[f64]) -> f64 {
    (dot(p, p) / p.len() as f64).sqrt()
}

pub fn gain(p: &[f64], step: f64, settings: GainSettings) -> Vec<f64> {
    let GainSettings { alpha, beta, strength, softening, as_printed } = settings;
    let lift = if as_printed { 0.0 } else { softening * rms(p) };
    let m: Vec<f64> = p.iter().map(|p| (p.abs() + lift).max(1e-100)).collect();
    let q: Vec<f64> = m.iter().map(|m| m.powf(-alpha)).collect();
    let total: f64 = q.iter().sum();
    let t = m.iter().map(|own| {
        // ln m_r − Σ q_j ln m_j / Q, in a form that does not cancel.
        let log_ratios: Vec<f64> = m.iter().map(|other| (own / other).ln()).collect();
        ((alpha * dot(&q, &log_ratios) + (step / beta).powf(alpha)) / total).abs()
    });
    let t: Vec<f64> = t.collect();
    if as_printed {
        return entrywise(&t, &m, |t, m| beta / step * t.powf(1.0 / alpha) / m);
    }
    let (flat, sum) = ((p.len() as f64).powf(-1.0 / alpha), dot(&t, &q));
    entrywise(&t, &q, |t, q| {
        ((1.0 - strength) * flat + strength * (t * q / sum).powf(1.0 / alpha)).max(1e-6 * flat)
    })
}

/// A node's neighbours and itself, which uniform weights treat alike.
pub fn neighbourhood(scenario: &Scenario, node: usize) -> Vec<usize> {
    let edges = scenario.network.edge_list();
    let ends = edges.iter().filter(|edge| edge.contains(&node)).map(|[a, b]| a + b - node);
    ends.chain([node]).collect()
}

pub fn average(vectors: impl Iterator<Item = Vec<f64>>) -> Vec<f64> {
    let vectors: Vec<_> = vectors.collect();
    let entry = |r: usize| vectors.iter().map(|v| v[r]).sum::<f64>() / vectors.len() as f64;
    (0..vectors[0].len()).map(entry).collect()
}

/// The gradient of the latest data around `node` at `estimate`, with errors clipped to ±`limit`.
pub fn gradient(simulation: &Simulation, node: usize, estimate: &[f64], limit: f64) -> Vec<f64> {
    let samples = simulation.samples();
    average(neighbourhood(simulation.settings(), node).into_iter().map(|source| {
        let u = samples.regressors.row(source);
        let error = (samples.targets[source] - dot(u, estimate)).clamp(-limit, limit);
        u.iter().map(|u| u * error).collect()
    }))
}
