//! The learning curves of `twinveil run --csv`.

use std::fmt::Write;

use anyhow::Result;
use twinveil_engine::monte_carlo::Aggregate;

/// A row for each iteration. A column that never applies is left out, and a cell is empty where it
/// does not apply for a while.
pub fn csv(aggregate: &Aggregate) -> Result<String> {
    let whole = |values: Vec<f64>| values.into_iter().map(Some).collect::<Vec<_>>();
    let mut columns = vec![
        ("msd_db", whole(aggregate.msd_db())),
        ("band_db", whole(aggregate.band_db())),
        ("eavesdropper_msd_db", whole(aggregate.eavesdropper_msd_db())),
        ("similarity", whole(aggregate.similarity())),
        ("recovery", whole(aggregate.recovery())),
        ("miss", aggregate.miss()),
        ("blind_miss", aggregate.blind_miss()),
        ("patient_recovery", aggregate.patient_recovery()),
    ];
    let iterations = columns[0].1.len();
    columns.retain(|(_, values)| values.len() == iterations);
    let mut text = "iteration".to_owned();
    columns.iter().try_for_each(|(name, _)| write!(text, ",{name}"))?;
    for iteration in 0..iterations {
        write!(text, "\n{iteration}")?;
        for (_, values) in &columns {
            text.push(',');
            values[iteration].map_or(Ok(()), |value| write!(text, "{value}"))?;
        }
    }
    Ok(text + "\n")
}
