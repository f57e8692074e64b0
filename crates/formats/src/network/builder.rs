//! Collects nodes and links within the limits, for every reader.

use super::model::Network;
use crate::cell;
use crate::error::{Result, check_limit, count, quoted};
use crate::names::Ids;
use std::collections::BTreeSet;
use twinveil_engine::limits;

#[derive(Default)]
pub struct Links {
    pairs: BTreeSet<[usize; 2]>,
    repeats: usize,
    loops: usize,
}

impl Links {
    pub fn add(&mut self, a: usize, b: usize) -> Result<()> {
        if a == b {
            self.loops += 1;
        } else if !self.pairs.insert([a.min(b), a.max(b)]) {
            self.repeats += 1;
        }
        check_limit(self.pairs.len(), limits::EDGES, "links")
    }

    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty()
    }

    /// How many links touch one of the first nodes.
    pub fn touching(&self, first: usize) -> usize {
        self.pairs.range(..[first, 0]).count()
    }

    pub fn note_dropped(&self, notes: &mut Vec<String>) {
        if self.repeats > 0 {
            notes.push(format!("Merged {}.", count(self.repeats, "repeated link")));
        }
        if self.loops > 0 {
            notes.push(format!("Left out {}.", count(self.loops, "self-loop")));
        }
    }

    /// Whether some link was given in one direction only.
    pub fn are_one_way(&self) -> bool {
        self.repeats < self.pairs.len()
    }

    /// The same links, after each node has moved to its place.
    pub fn renumbered(self, places: &[usize]) -> Self {
        let moved = |[a, b]: [usize; 2]| [places[a].min(places[b]), places[a].max(places[b])];
        Self { pairs: self.pairs.into_iter().map(moved).collect(), ..self }
    }

    pub fn into_network(self, nodes: usize, names: Option<Vec<String>>) -> Network {
        let is_plain = |names: &Vec<String>| (0..nodes).all(|n| names[n] == n.to_string());
        let names = names.filter(|names| !is_plain(names));
        Network { nodes, edges: self.pairs.into_iter().collect(), names, positions: None }
    }
}

/// A name that keeps both, so that measurements can be matched by either.
pub fn label_with_id(label: &str, id: &str) -> String {
    if label.is_empty() || label == id {
        return id.to_owned();
    }
    cell::checked_name(&format!("{label} ({id})")).unwrap_or_else(|_| id.to_owned())
}

/// A network whose nodes are known only from the rows that name them.
#[derive(Default)]
pub struct Named {
    pub ids: Ids,
    pub links: Links,
}

impl Named {
    pub fn ends(&mut self, source: String, target: String) -> Result<[usize; 2]> {
        Ok([self.ids.find_in_any_case_or_add(source)?, self.ids.find_in_any_case_or_add(target)?])
    }

    /// Adds the numbered nodes that a count declares, and no link names.
    pub fn fill_up_to(&mut self, nodes: usize) -> Result<()> {
        let first = usize::from(self.ids.find("0").is_none());
        let is_within = |id: &String| id.parse().is_ok_and(|id: usize| id - first.min(id) < nodes);
        if self.ids.list.iter().all(is_within) {
            for id in (first..).take(nodes) {
                self.ids.find_or_add(id.to_string())?;
            }
        }
        Ok(())
    }

    pub fn note_merged(&self, notes: &mut Vec<String>) {
        if let Some((other, node)) = &self.ids.respelled {
            notes.push(format!(
                "Names that differ only in letter case, such as {} and {}, are one node. \
                 To keep them apart, first list each in a row of its own.",
                quoted(&self.ids.list[*node]),
                quoted(other)
            ));
        }
        self.links.note_dropped(notes);
    }

    /// Orders the nodes by id if every id is a number, so that the order of the lines does not matter.
    pub fn in_numeric_order(self, notes: &mut Vec<String>) -> Network {
        let (ids, links) = (self.ids.list, self.links);
        let nodes = ids.len();
        let Some(numbers) = ids.iter().map(|id| id.parse().ok()).collect::<Option<Vec<i64>>>()
        else {
            return links.into_network(nodes, Some(ids));
        };
        let mut order: Vec<usize> = (0..nodes).collect();
        order.sort_by_key(|&node| numbers[node]);
        let mut place = vec![0; nodes];
        order.iter().enumerate().for_each(|(new, &old)| place[old] = new);
        if let (Some(first), Some(last)) = (numbers.iter().min(), numbers.iter().max()) {
            let has_holes = last.abs_diff(*first) >= nodes as u64;
            let holes = if has_holes { "; numbers that no line uses are not nodes" } else { "" };
            notes.push(format!("Node ids run from {first} to {last}{holes}."));
        }
        let names = order.iter().map(|&old| ids[old].clone()).collect();
        links.renumbered(&place).into_network(nodes, Some(names))
    }
}
