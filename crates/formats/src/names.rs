//! What the name of a node, or the title of a series, says about which node is meant.

use crate::error::{Result, check_limit};
use crate::{cell, rows, titles};
use std::collections::{HashMap, HashSet};
use twinveil_engine::limits;

/// For each title, the node that it stands for.
pub type Owners = Vec<Option<usize>>;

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

/// The whole name, then the id and the label of `label (id)`.
pub fn forms(name: &str) -> [&str; 3] {
    let parts = name.strip_suffix(')').and_then(|rest| rest.rsplit_once(" ("));
    parts.map_or([name; 3], |(label, id)| [name, id, label])
}

/// Tries each form of the names, then all of them in any case: `ROOF` and `71` are `roof (71)`.
pub fn by_name(titles: &[String], names: &[String]) -> Owners {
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

/// Names that differ only in a number: `1,2,4`, `n0,n1` or `sensor_1_temp,sensor_4_temp`.
pub struct Numbered {
    /// The words that they share.
    pub stem: String,
    /// One for each name. Up to half may have none, as in `x1,x2,mean`.
    pub numbers: Vec<Option<i64>>,
}

impl Numbered {
    pub fn of<'n>(names: impl Iterator<Item = &'n str> + Clone) -> Option<Self> {
        let plain = |name: &str| Some((String::new(), cell::whole(name)?));
        // The number that differs is the last in `pm10_3`, and the first in `s3_pm10`.
        let ways: [fn(&str) -> _; 3] = [plain, |name| split(name, true), |name| split(name, false)];
        ways.into_iter().find_map(|way| {
            let parts: Vec<_> = names.clone().map(way).collect();
            let stems: Vec<_> = parts.iter().flatten().map(|(stem, _)| stem).collect();
            let stem = (*stems.first()?).clone();
            let are_most = stems.len() == parts.len() || stems.len() * 2 >= parts.len().max(3);
            let numbers = parts.iter().map(|part| Some(part.as_ref()?.1)).collect();
            (are_most && stems.iter().all(|&other| *other == stem))
                .then_some(Self { stem, numbers })
        })
    }

    pub fn known(&self) -> impl Iterator<Item = i64> + Clone {
        self.numbers.iter().flatten().copied()
    }

    pub fn are_distinct(&self) -> bool {
        self.known().collect::<HashSet<_>>().len() == self.known().count()
    }

    /// Whether the numbers, in some order, are 0, 1, 2 and so on, or 1, 2, 3 and so on.
    pub fn are_a_count(&self) -> bool {
        let mut sorted: Vec<_> = self.known().collect();
        sorted.sort_unstable();
        rows::is_count(sorted.into_iter().map(Some))
    }

    /// Whether the shared words say what is numbered, as in `sensor_4` and unlike `V4`.
    pub fn say_nodes(&self) -> bool {
        titles::mentions(titles::NODES, &self.stem)
    }
}

/// The other words of a name, and its first or last number.
fn split(name: &str, is_last: bool) -> Option<(String, i64)> {
    let mut words = cell::is_word(name).then(|| titles::words(name))?;
    let mut numbers =
        words.iter().enumerate().filter_map(|(at, word)| Some((at, word.parse().ok()?)));
    let (at, number) = if is_last { numbers.next_back() } else { numbers.next() }?;
    words.remove(at);
    Some((words.join(" "), number))
}
