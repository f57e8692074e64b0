//! Gives each series to its node, and says which went where.

use super::bare;
use super::model::{Measurements, gaps};
use super::nodes::Nodes;
use super::owners::{self, Basis};
use crate::error::{Error, count, listed, quoted};
use crate::hints::Hints;
use serde::{Deserialize, Serialize};

const PAIRS_IN_A_NOTE: usize = 8;

/// Measurements in the order of a network's nodes.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Matched {
    /// One series for each node: empty if it has no column, and with NaN for a gap.
    #[serde(with = "gaps")]
    pub series: Vec<Vec<f64>>,
    /// The gaps in all series.
    pub gaps: usize,
    /// Whether the columns were taken in order, as no title named a node.
    pub in_order: bool,
    /// The table's notes, then those on matching.
    pub notes: Vec<String>,
}

/// Which series went to which node.
#[derive(Clone, Debug, Default)]
pub struct Pairing(Vec<[String; 2]>);

impl Pairing {
    /// The title of each series that was used, with its node's name, in the table's order.
    pub fn pairs(&self) -> &[[String; 2]] {
        &self.0
    }

    /// The first pairs as a sentence, unless each title is simply its node's name.
    pub fn note(&self) -> Option<String> {
        let pair = |[title, node]: &[String; 2]| format!("{} → {}", quoted(title), quoted(node));
        let mut shown: Vec<_> = self.0.iter().take(PAIRS_IN_A_NOTE).map(pair).collect();
        if self.0.len() > shown.len() {
            shown.push(format!("and {} more", self.0.len() - shown.len()));
        }
        let differs = self.0.iter().any(|[title, node]| title != node);
        differs.then(|| format!("From series to node: {}.", shown.join(", ")))
    }
}

impl Measurements {
    /// Matches columns to nodes by name or id, else by node number, else in order.
    ///
    /// `names` are the network's, if it has any. At least one node gets a column.
    pub fn match_nodes(mut self, nodes: usize, names: Option<&[String]>) -> Result<Matched, Error> {
        let (hints, network) = (Hints::default(), Nodes::new(nodes, names));
        // The table may have been read before its network was known.
        let rows = self.columns.first().map_or(0, Vec::len);
        let is_table = rows > 0 && self.columns.iter().all(|column| column.len() == rows);
        if self.titles.is_none() && is_table {
            let is_upright = self.has_column_for_each(nodes);
            self = bare::interpret(self, is_upright, &hints, network)?;
        }
        let (mut matched, pairing) = self.pair(&hints, nodes, names)?;
        matched.notes.extend(pairing.note());
        Ok(matched)
    }

    /// As [`Self::match_nodes`], for a table that [`read_measurements_with`] has read with the same
    /// hints and network. The pairing is returned, and is not among the notes.
    ///
    /// [`read_measurements_with`]: crate::read_measurements_with
    pub fn pair(
        self,
        hints: &Hints,
        nodes: usize,
        names: Option<&[String]>,
    ) -> Result<(Matched, Pairing), Error> {
        let (Self { titles, columns, mut notes }, nodes) = (self, Nodes::new(nodes, names));
        let titles = titles.as_deref().filter(|titles| titles.len() == columns.len());
        let (owners, basis) = owners::find(titles, columns.len(), nodes, hints)?;
        let mut series = vec![Vec::new(); nodes.count];
        let (mut pairs, mut unused) = (Vec::new(), Vec::new());
        for (column, (values, owner)) in columns.into_iter().zip(owners).enumerate() {
            let title = titles.map(|all| all[column].clone()).filter(|title| !title.is_empty());
            let title = title.unwrap_or_else(|| format!("series {}", column + 1));
            match owner {
                Some(node) if series[node].is_empty() => {
                    series[node] = values;
                    pairs.push([title, nodes.name(node)]);
                }
                Some(node) => {
                    let (node, title) = (quoted(&nodes.name(node)), quoted(&title));
                    return Err(Error::new(format!("{title} is a second column for node {node}.")));
                }
                None => unused.push(title),
            }
        }
        let how = describe(basis, nodes);
        notes.push(format!("Matched {} to nodes {how}.", count(pairs.len(), "column")));
        let idle = (0..nodes.count).filter(|&node| series[node].is_empty());
        let idle: Vec<_> = idle.map(|node| nodes.name(node)).collect();
        for (left, lack, kind) in [(unused, "node", "column"), (idle, "column", "node")] {
            if !left.is_empty() {
                notes.push(format!(
                    "No {lack} for {}: {}.",
                    count(left.len(), kind),
                    listed(&left)
                ));
            }
        }
        let gaps = series.iter().flatten().filter(|value| value.is_nan()).count();
        if gaps > 0 {
            notes.push(format!("Found {}, to be skipped.", count(gaps, "gap")));
        }
        Ok((Matched { series, gaps, in_order: basis == Basis::Order, notes }, Pairing(pairs)))
    }
}

fn describe(basis: Basis, nodes: Nodes) -> String {
    let order =
        if nodes.in_order().is_sorted() { "in order" } else { "in the order of their numbers" };
    match basis {
        Basis::Name => "by name or id".into(),
        Basis::OwnNumber => "by their own numbers".into(),
        Basis::Place(first) => format!("{order}, with titles that count from {first}"),
        Basis::Order => order.into(),
    }
}
