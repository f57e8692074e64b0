//! The nodes and links that a graph file declares, whatever its syntax.

use crate::cell;
use crate::error::{Error, Result, count, quoted};
use crate::names::Ids;
use crate::network::angle;
use crate::network::builder::{Links, label_with_id};
use crate::network::geometry::{LATITUDES, LONGITUDES, POINTS, Space, XS, YS, beside_neighbours};
use crate::network::model::Network;
use crate::titles;
use std::collections::HashSet;

/// An attribute of nodes that is used. The number is an axis.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    Label,
    Plane(usize),
    Globe(usize),
    /// x and y together, or the next of them: `0.5,2`, or in GML `pos 0.5 pos 2`.
    Point,
}

impl Field {
    pub fn titled(title: &str) -> Option<Self> {
        let known = [
            ("label name", Self::Label),
            (POINTS, Self::Point),
            (XS, Self::Plane(0)),
            (YS, Self::Plane(1)),
            (LONGITUDES, Self::Globe(0)),
            (LATITUDES, Self::Globe(1)),
        ];
        let title = titles::keyword(title);
        known.iter().find(|(words, _)| titles::is_in(words, &title)).map(|&(_, field)| field)
    }
}

#[derive(Clone, Default)]
pub struct Node {
    is_declared: bool,
    /// It holds other nodes, and is one itself only if a link names it.
    pub is_group: bool,
    is_linked: bool,
    pub label: String,
    pub plane: [Option<f64>; 2],
    globe: [Option<f64>; 2],
}

impl Node {
    pub fn set(&mut self, field: Field, text: &str) -> Result<()> {
        let coordinate = |value: Option<f64>| match value {
            None if !cell::is_gap(text) => {
                Err(Error::new(format!("The coordinate {} is not a number.", quoted(text))))
            }
            value => Ok(value),
        };
        match field {
            Field::Label if text.is_empty() => {}
            Field::Label => self.label = cell::checked_name(text)?,
            Field::Plane(axis) => self.plane[axis] = coordinate(cell::number(text))?,
            Field::Globe(axis) => self.globe[axis] = coordinate(angle::degrees(text, axis))?,
            Field::Point => {
                let parts = text.split(|c: char| c.is_whitespace() || "()[],;!".contains(c));
                let missing = self.plane.iter_mut().filter(|axis| axis.is_none());
                missing.zip(parts.filter_map(cell::number)).for_each(|(axis, x)| *axis = Some(x));
            }
        }
        Ok(())
    }
}

#[derive(Default)]
pub struct Declared {
    ids: Ids,
    pub nodes: Vec<Node>,
    links: Links,
    /// What a node has before its own attributes are read.
    pub defaults: Node,
    pub is_directed: bool,
    /// The positions are Twinveil's own, and need no scaling.
    pub is_drawn: bool,
    /// The format numbers its nodes, so that an id says nothing that a label does not.
    pub has_plain_ids: bool,
}

impl Declared {
    pub fn with_plain_ids() -> Self {
        Self { has_plain_ids: true, ..Self::default() }
    }

    pub fn find(&self, id: &str) -> Option<usize> {
        self.ids.find(id)
    }

    fn find_or_add(&mut self, id: &str) -> Result<usize> {
        let id = cell::checked_name(id)?;
        if id.is_empty() {
            return Err(Error::new("A node's id, or an edge's source or target, is missing."));
        }
        let node = self.ids.find_or_add(id)?;
        if node == self.nodes.len() {
            self.nodes.push(self.defaults.clone());
        }
        Ok(node)
    }

    pub fn node(&mut self, id: &str) -> Result<usize> {
        let node = self.find_or_add(id)?;
        if std::mem::replace(&mut self.nodes[node].is_declared, true) {
            return Err(Error::new(format!("Two nodes have the id {}.", quoted(id))));
        }
        Ok(node)
    }

    pub fn link(&mut self, source: &str, target: &str) -> Result<()> {
        let ends = [self.find_or_add(source)?, self.find_or_add(target)?];
        self.join(ends)
    }

    pub fn join(&mut self, [source, target]: [usize; 2]) -> Result<()> {
        (self.nodes[source].is_linked, self.nodes[target].is_linked) = (true, true);
        self.links.add(source, target)
    }

    pub fn finish(mut self, notes: &mut Vec<String>) -> Result<Network> {
        self.links.note_dropped(notes);
        if self.is_directed {
            notes.push("The graph is directed; each link was made two-way.".into());
        }
        let undeclared = self.nodes.iter().filter(|node| !node.is_declared).count();
        if undeclared > 0 {
            notes.push(format!("Added {} that only edges name.", count(undeclared, "node")));
        }
        self.remove_groups(notes)?;
        let names = self.names();
        let mut network = self.links.into_network(names.len(), Some(names));
        network.positions = positions(&self.nodes, &network.edges, self.is_drawn, notes)?;
        Ok(network)
    }

    fn remove_groups(&mut self, notes: &mut Vec<String>) -> Result<()> {
        let groups = |is_linked| {
            self.nodes.iter().filter(|node| node.is_group && node.is_linked == is_linked).count()
        };
        if groups(true) > 0 {
            notes.push(format!("Kept {} that links name as nodes.", count(groups(true), "group")));
        }
        if groups(false) == 0 {
            return Ok(());
        }
        notes
            .push(format!("Left out {}, but not the nodes within.", count(groups(false), "group")));
        let ids = std::mem::take(&mut self.ids);
        let mut places = Vec::new();
        for (id, node) in ids.list.into_iter().zip(std::mem::take(&mut self.nodes)) {
            places.push(self.nodes.len());
            if !node.is_group || node.is_linked {
                self.ids.find_or_add(id)?;
                self.nodes.push(node);
            }
        }
        self.links = std::mem::take(&mut self.links).renumbered(&places);
        Ok(())
    }

    /// Labels alone if they are distinct and the ids only count the nodes.
    fn names(&self) -> Vec<String> {
        let labels = self.nodes.iter().map(|node| node.label.as_str());
        let distinct: HashSet<_> = labels.clone().filter(|label| !label.is_empty()).collect();
        let counts_from =
            |first: usize| self.ids.list.iter().zip(first..).all(|(id, n)| id.parse() == Ok(n));
        if (counts_from(0) || (self.has_plain_ids && counts_from(1)))
            && distinct.len() == self.nodes.len()
        {
            return labels.map(str::to_owned).collect();
        }
        labels.zip(&self.ids.list).map(|(label, id)| label_with_id(label, id)).collect()
    }
}

/// Where the nodes are drawn, if at least half have coordinates.
pub fn positions(
    nodes: &[Node],
    edges: &[[usize; 2]],
    is_own: bool,
    notes: &mut Vec<String>,
) -> Result<Option<Vec<[f64; 2]>>> {
    let points_in = |space| -> Vec<_> {
        let pair = |node: &Node| if space == Space::Globe { node.globe } else { node.plane };
        nodes.iter().map(pair).map(|[x, y]| Some([x?, y?])).collect()
    };
    let placed = |space| points_in(space).iter().flatten().count();
    let space =
        if placed(Space::Globe) < placed(Space::Plane) { Space::Plane } else { Space::Globe };
    let known = points_in(space);
    let points = known.iter().flatten().map(|&p| space.check(p)).collect::<Result<Vec<_>>>()?;
    // Some writers put every node at the origin.
    if points.is_empty() || (!is_own && points.len() > 1 && points.iter().all(|p| *p == points[0]))
    {
        return Ok(None);
    }
    let missing = nodes.len() - points.len();
    if missing > points.len() {
        notes.push("Most nodes have no coordinates, so all will be laid out afresh.".into());
        return Ok(None);
    }
    if missing > 0 {
        let nodes = count(missing, "node");
        notes.push(format!("Placed {nodes} without coordinates beside linked nodes."));
    }
    let is_drawn = is_own && points.as_flattened().iter().all(|x| (0.0..=1.0).contains(x));
    let drawn = if is_drawn {
        points.iter().map(|&[x, y]| [x, 1.0 - y]).collect()
    } else {
        space.draw(&points)
    };
    let mut drawn = drawn.into_iter();
    let known = known.iter().map(|point| point.and_then(|_| drawn.next())).collect();
    Ok(Some(beside_neighbours(known, edges)))
}
