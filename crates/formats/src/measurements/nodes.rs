//! The network that measurements are meant for, and the numbers of its nodes.

use crate::cell;
use crate::names::{Numbered, Owners, by_name, forms};
use std::collections::HashMap;

/// It has no nodes if no network is known. Without names, its nodes are numbered from 0.
#[derive(Clone, Copy)]
pub struct Nodes<'n> {
    pub count: usize,
    pub names: Option<&'n [String]>,
}

impl<'n> Nodes<'n> {
    pub fn new(count: usize, names: Option<&'n [String]>) -> Self {
        Self { count, names: names.filter(|names| names.len() == count) }
    }

    pub fn name(&self, node: usize) -> String {
        self.names.map_or_else(|| node.to_string(), |names| names[node].clone())
    }

    /// How many of these cells name a node. Numbers do not count, as they could be anything.
    pub fn named<'c>(&self, cells: impl Iterator<Item = &'c str>) -> usize {
        let cells: Vec<_> =
            cells.filter(|text| cell::is_word(text)).take(100).map(str::to_owned).collect();
        self.names
            .filter(|_| !cells.is_empty())
            .map_or(0, |names| by_name(&cells, names).iter().flatten().count())
    }

    /// The numbers in the nodes' ids and in their labels. Plain ones come first: 5 for `5 (n0)`.
    pub fn numberings(&self) -> Vec<Numbered> {
        let names: Vec<_> = (0..self.count).map(|node| self.name(node)).collect();
        let of_form = |form| Numbered::of(names.iter().map(move |name| forms(name)[form]));
        let mut all: Vec<_> =
            [1, 2].into_iter().filter_map(of_form).filter(Numbered::are_distinct).collect();
        all.sort_by_key(|numbered| !numbered.stem.is_empty());
        all
    }

    /// The nodes in the order of their numbers, or as the network lists them if some have none.
    pub fn in_order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.count).collect();
        if let Some(own) = self.numberings().iter().find(|own| own.known().count() == self.count) {
            order.sort_by_key(|&node| own.numbers[node]);
        }
        order
    }

    /// Gives `sensor_4` to `sensor 4 (1)`, or else to `4`, `n4` or `roof (4)`.
    pub fn by_number(&self, titles: &Numbered) -> Owners {
        let ways = self.numberings().into_iter().rev().map(|own| {
            let nodes: HashMap<_, _> = own.numbers.into_iter().zip(0..).collect();
            let owner = |number: &Option<i64>| number.and(nodes.get(number).copied());
            (own.stem == titles.stem, titles.numbers.iter().map(owner).collect::<Owners>())
        });
        let best =
            ways.max_by_key(|(is_alike, owners)| (*is_alike && paired(owners) > 0, paired(owners)));
        best.map_or_else(|| vec![None; titles.numbers.len()], |(_, owners)| owners)
    }

    /// Whether these are all numbers of nodes, and no mere count: `1,2,4,5` but not `0,1,2,3`.
    pub fn are_picked_by(&self, labels: &Numbered) -> bool {
        !labels.are_a_count() && paired(&self.by_number(labels)) == labels.known().count()
    }
}

pub fn paired(owners: &Owners) -> usize {
    owners.iter().flatten().count()
}
