//! Collects nodes and links within the limits, for every reader.

use super::Network;
use crate::cell;
use crate::error::{Result, check_limit, count};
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
