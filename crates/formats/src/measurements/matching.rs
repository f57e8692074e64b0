//! Gives each column of measurements to its node.

use super::model::{Measurements, Nodes, gaps};
use crate::cell;
use crate::error::{Error, Result, count, listed, quoted};
use crate::titles;
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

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

const IN_ORDER: &str = "in order";

/// For each column, the node that takes it.
type Owners = Vec<Option<usize>>;

impl Measurements {
    /// Matches columns to nodes by name or id, else by node number, else in order.
    ///
    /// `names` are the network's, if it has any. At least one node gets a column.
    pub fn match_nodes(
        mut self,
        nodes: usize,
        names: Option<&[String]>,
    ) -> std::result::Result<Matched, Error> {
        let names = names.filter(|names| names.len() == nodes);
        if let (None, Some(names)) = (&self.titles, names) {
            self.take_ids_from_first_row(names);
        }
        if self.titles.is_none() && self.has_row_for_each(nodes) {
            self.transpose();
        }
        let (owners, how) = self.owners(nodes, names)?;
        let title = |column: usize| match self.titles.as_ref().and_then(|all| all.get(column)) {
            Some(title) if !title.is_empty() => title.clone(),
            _ => format!("column {}", column + 1),
        };
        let name = |node: usize| names.map_or_else(|| node.to_string(), |all| all[node].clone());
        let mut series = vec![Vec::new(); nodes];
        let mut unused = Vec::new();
        for (column, (values, owner)) in self.columns.into_iter().zip(&owners).enumerate() {
            match *owner {
                Some(node) if series[node].is_empty() => series[node] = values,
                Some(node) => {
                    let (node, title) = (quoted(&name(node)), quoted(&title(column)));
                    return Err(Error::new(format!("{title} is a second column for node {node}.")));
                }
                None => unused.push(title(column)),
            }
        }
        let mut notes = self.notes;
        notes.push(format!(
            "Matched {} to nodes {how}.",
            count(owners.iter().flatten().count(), "column")
        ));
        if !unused.is_empty() {
            notes.push(format!(
                "No node for {}: {}.",
                count(unused.len(), "column"),
                listed(&unused)
            ));
        }
        let idle: Vec<_> = (0..nodes).filter(|&node| series[node].is_empty()).map(name).collect();
        if !idle.is_empty() {
            notes.push(format!("No column for {}: {}.", count(idle.len(), "node"), listed(&idle)));
        }
        let gaps = series.iter().flatten().filter(|value| value.is_nan()).count();
        if gaps > 0 {
            notes.push(format!("Found {}, to be skipped.", count(gaps, "gap")));
        }
        Ok(Matched { series, gaps, in_order: how.starts_with(IN_ORDER), notes })
    }

    /// Whether the rows, and not the columns, are as many as the nodes.
    pub(super) fn has_row_for_each(&self, nodes: usize) -> bool {
        self.columns.len() > nodes
            && !self.has_column_for_each(nodes)
            && self.columns.iter().all(|column| column.len() == nodes)
    }

    pub(super) fn has_column_for_each(&self, nodes: usize) -> bool {
        self.columns.len() == nodes + usize::from(self.starts_with_times(nodes))
    }

    fn starts_with_times(&self, nodes: usize) -> bool {
        self.columns.len() == nodes + 1 && self.columns[0].is_sorted_by(|a, b| a < b)
    }

    /// A header of numeric ids looks like data until the network's ids are known.
    fn take_ids_from_first_row(&mut self, names: &[String]) {
        let first =
            |column: &Vec<f64>| column.first().filter(|_| column.len() > 1).map(f64::to_string);
        let Some(ids) = self.columns.iter().map(first).collect::<Option<Vec<_>>>() else { return };
        let mut nodes: Vec<_> = by_name(&ids, names).into_iter().flatten().collect();
        nodes.sort_unstable();
        nodes.dedup();
        if nodes.len() > 1 && nodes.len() * 10 >= ids.len() * 9 {
            self.columns.iter_mut().for_each(|column| drop(column.drain(..1)));
            self.titles = Some(ids);
            self.notes.push("Took the first of those rows as node ids.".into());
        }
    }

    fn owners(&self, nodes: usize, names: Option<&[String]>) -> Result<(Owners, String)> {
        let columns = self.columns.len();
        if let Some(titles) = self.titles.as_ref().filter(|titles| titles.len() == columns) {
            let named = names.map(|names| (by_name(titles, names), "by name or id".to_owned()));
            let mut ways = named.into_iter().chain(by_number(titles, nodes));
            if let Some(found) = ways.find(|(owners, _)| owners.iter().any(Option::is_some)) {
                return Ok(found);
            }
        }
        let skipped = usize::from(self.starts_with_times(nodes));
        if nodes > 0 && columns == nodes + skipped {
            let why =
                if self.titles.is_some() { "no title names a node" } else { "there is no header" };
            let owners = (0..columns).map(|column| column.checked_sub(skipped)).collect();
            return Ok((owners, format!("{IN_ORDER}, as {why}")));
        }
        let titles = self.titles.as_ref().map_or_else(
            || "there is no header".into(),
            |titles| format!("no title ({}) names a node", listed(titles)),
        );
        Err(Error::new(format!(
            "The table has {} for {}, and {titles}. Title each column with its node's id, \
             or say how the table is laid out (--nodes-in, --node, --ignore).",
            count(columns, "column"),
            count(nodes, "node")
        )))
    }
}

impl Nodes<'_> {
    /// How many of these cells name a node. Numbers do not count, as they could be anything.
    pub fn named<'c>(&self, cells: impl Iterator<Item = &'c str>) -> usize {
        let cells: Vec<_> =
            cells.filter(|text| cell::is_word(text)).take(100).map(str::to_owned).collect();
        self.names
            .filter(|_| !cells.is_empty())
            .map_or(0, |names| by_name(&cells, names).iter().flatten().count())
    }
}

/// Tries whole names, then the id and the label of `label (id)`, then all of these in any case.
fn by_name(titles: &[String], names: &[String]) -> Owners {
    fn forms(name: &str) -> [&str; 3] {
        let parts = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
        parts.map_or([name; 3], |(label, id)| [name, id, label])
    }
    let mut owners = vec![None; titles.len()];
    let mut is_taken = vec![false; names.len()];
    for fold in [cell::tidy, |text: &str| cell::tidy(text).to_lowercase()] {
        for form in 0..3 {
            // A key that two nodes share names neither.
            let mut index = HashMap::new();
            for (node, name) in names.iter().enumerate().filter(|&(node, _)| !is_taken[node]) {
                index
                    .entry(fold(forms(name)[form]))
                    .and_modify(|n| *n = None)
                    .or_insert(Some(node));
            }
            for (owner, title) in owners.iter_mut().zip(titles).filter(|(owner, _)| owner.is_none())
            {
                let find = |title| index.get(&fold(title)).copied().flatten();
                // A title may end in a unit: “roof (°C)”.
                *owner = find(title).or_else(|| find(forms(title)[2]).filter(|_| form == 2));
            }
            owners.iter().flatten().for_each(|&node| is_taken[node] = true);
        }
    }
    owners
}

/// Titles such as `3`, `node 3` or `x3`, counted from 0 if any is 0 and from 1 otherwise.
fn by_number(titles: &[String], nodes: usize) -> Option<(Owners, String)> {
    let parts = |title: &str| {
        let (prefix, digits) = title.split_at(title.find(|c: char| c.is_ascii_digit())?);
        Some((titles::keyword(prefix), digits.parse::<usize>().ok()?))
    };
    let numbered: Vec<_> = titles.iter().map(|title| parts(title)).collect();
    let (prefix, _) = numbered.iter().flatten().next()?;
    let is_series = numbered.iter().flatten().all(|(other, _)| other == prefix)
        && numbered.iter().flatten().count() * 2 >= titles.len();
    let first = usize::from(numbered.iter().flatten().all(|&(_, number)| number > 0));
    let node =
        |parts: &Option<(String, usize)>| Some(parts.as_ref()?.1 - first).filter(|&n| n < nodes);
    is_series
        .then(|| (numbered.iter().map(node).collect(), format!("by number, counting from {first}")))
}
