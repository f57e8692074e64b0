//! Collects nodes and links within the limits, for every reader.

use super::model::Network;
use crate::cell;
use crate::error::{Result, check_limit, count, quoted};
use std::collections::{BTreeSet, HashMap};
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

    pub fn into_network(self, nodes: usize, names: Option<Vec<String>>) -> Network {
        let is_plain = |names: &Vec<String>| (0..nodes).all(|n| names[n] == n.to_string());
        let names = names.filter(|names| !is_plain(names));
        Network { nodes, edges: self.pairs.into_iter().collect(), names, positions: None }
    }
}

/// Ids in the order in which they first appear.
#[derive(Default)]
pub struct Ids {
    pub list: Vec<String>,
    index: HashMap<String, usize>,
    /// The first id with each lower-case form.
    folded: HashMap<String, usize>,
    /// The first other spelling that was taken for a known id.
    pub respelled: Option<(String, usize)>,
}

impl Ids {
    pub fn find(&self, id: &str) -> Option<usize> {
        self.index.get(id).copied()
    }

    pub fn find_or_add(&mut self, id: String) -> Result<usize> {
        if let Some(index) = self.find(&id) {
            return Ok(index);
        }
        check_limit(self.list.len() + 1, limits::NODES, "nodes")?;
        self.folded.entry(id.to_lowercase()).or_insert(self.list.len());
        self.index.insert(id.clone(), self.list.len());
        self.list.push(id);
        Ok(self.list.len() - 1)
    }

    /// Takes `ROOF` for a known `roof`. Single letters stay apart, as both cases are often in use.
    pub fn find_in_any_case_or_add(&mut self, id: String) -> Result<usize> {
        if let Some(index) = self.find(&id) {
            return Ok(index);
        }
        match self.folded.get(&id.to_lowercase()).filter(|_| id.chars().count() > 1) {
            Some(&index) => {
                self.respelled.get_or_insert((id, index));
                Ok(index)
            }
            None => self.find_or_add(id),
        }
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

    pub fn note_respelled(&self, notes: &mut Vec<String>) {
        if let Some((other, node)) = &self.ids.respelled {
            notes.push(format!(
                "Names that differ only in letter case, such as {} and {}, are one node. \
                 To keep them apart, first list each in a row of its own.",
                quoted(&self.ids.list[*node]),
                quoted(other)
            ));
        }
    }

    /// Orders the nodes by id if every id is a number, so that the order of the lines does not matter.
    pub fn in_numeric_order(self, notes: &mut Vec<String>) -> Result<Network> {
        let (ids, links) = (self.ids.list, self.links);
        let nodes = ids.len();
        let Some(numbers) = ids.iter().map(|id| id.parse().ok()).collect::<Option<Vec<i64>>>()
        else {
            return Ok(links.into_network(nodes, Some(ids)));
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
        let mut sorted = Links::default();
        for [a, b] in links.into_network(nodes, None).edges {
            sorted.add(place[a], place[b])?;
        }
        Ok(sorted.into_network(nodes, Some(order.iter().map(|&old| ids[old].clone()).collect())))
    }
}
