//! What the readers of measurements take and return.

use crate::error::{Result, check_limit};
use serde::{Deserialize, Serialize};
use twinveil_engine::limits;

/// The columns of a table, before they are given to nodes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Measurements {
    /// One for each column, if the table has a header.
    pub titles: Option<Vec<String>>,
    /// At least one column, all of one length, oldest value first, with NaN for a gap.
    #[serde(with = "gaps")]
    pub columns: Vec<Vec<f64>>,
    /// Sentences for the user. The first gives the size.
    pub notes: Vec<String>,
}

pub fn check_size(times: usize, nodes: usize) -> Result<()> {
    check_limit(nodes, limits::NODES, "columns (one for each node)")?;
    check_limit(times.saturating_mul(nodes), limits::TABLE_CELLS, "cells")
}

/// JSON has no NaN, so a gap travels as null.
pub(crate) mod gaps {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(columns: &[Vec<f64>], to: S) -> Result<S::Ok, S::Error> {
        let present = |&value: &f64| (!value.is_nan()).then_some(value);
        to.collect_seq(columns.iter().map(|column| column.iter().map(present).collect::<Vec<_>>()))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Vec<f64>>, D::Error> {
        let filled =
            |column: Vec<Option<f64>>| column.iter().map(|x| x.unwrap_or(f64::NAN)).collect();
        Ok(Vec::deserialize(from)?.into_iter().map(filled).collect())
    }
}
