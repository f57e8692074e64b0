use std::ops::Range;

use super::sums::Neighbourhoods;
use super::{NetworkSettings, Weights, canonical, ordered, sorted};

/// One direction of an edge.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    /// The node that sends on it.
    pub sender: usize,
    /// The node that hears it.
    pub receiver: usize,
    /// `a[sender, receiver]`
    pub weight: f64,
}

/// The links that are up, with their combination weights.
#[derive(Clone, Debug)]
pub struct Graph {
    /// Sorted by receiver, then sender.
    links: Vec<Link>,
    /// Where each receiver's links begin, and where the last ones end.
    starts: Vec<usize>,
    own_weights: Vec<f64>,
    neighbourhoods: Neighbourhoods,
    active: Vec<bool>,
    active_nodes: usize,
}

impl Graph {
    /// Builds the graph of valid settings, leaving out cut links and dropped nodes.
    pub fn new(network: &NetworkSettings, rule: Weights) -> Self {
        let mut active = vec![true; network.nodes];
        network.dropped.iter().for_each(|&node| active[node] = false);
        let cut = canonical(&network.cut);
        let directed: Vec<_> = canonical(&network.edge_list())
            .into_iter()
            .filter(|&[a, b]| active[a] && active[b] && cut.binary_search(&[a, b]).is_err())
            .flat_map(|[a, b]| [[a, b], [b, a]])
            .collect();
        let directed = sorted(directed);

        let starts: Vec<usize> = (0..=network.nodes)
            .map(|node| directed.partition_point(|&[receiver, _]| receiver < node))
            .collect();
        let size = |node: usize| (starts[node + 1] - starts[node] + 1) as f64;
        let links: Vec<Link> = directed
            .iter()
            .map(|&[receiver, sender]| {
                let divisor = match rule {
                    Weights::Uniform => size(receiver),
                    Weights::Metropolis => size(receiver).max(size(sender)),
                };
                Link { sender, receiver, weight: 1.0 / divisor }
            })
            .collect();
        let mut own_weights = vec![1.0; network.nodes];
        links.iter().for_each(|link| own_weights[link.receiver] -= link.weight);
        let active_nodes = active.iter().filter(|&&active| active).count();
        let mut neighbourhoods = Neighbourhoods::default();
        for (node, &own_weight) in own_weights.iter().enumerate() {
            let incoming = links[starts[node]..starts[node + 1]].iter();
            neighbourhoods.push(own_weight, &mut incoming.map(|link| (link.sender, link.weight)));
        }
        Self { links, starts, own_weights, neighbourhoods, active, active_nodes }
    }

    /// N, dropped nodes included.
    #[inline]
    pub fn nodes(&self) -> usize {
        self.own_weights.len()
    }

    /// Both directions of each edge that is up, sorted by receiver and then by sender.
    #[inline]
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// The positions in [`Self::links`] of the links into these receivers.
    #[inline]
    pub fn span(&self, receivers: Range<usize>) -> Range<usize> {
        self.starts[receivers.start]..self.starts[receivers.end]
    }

    /// The links into a node, sorted by sender.
    #[inline]
    pub fn incoming(&self, receiver: usize) -> &[Link] {
        &self.links[self.span(receiver..receiver + 1)]
    }

    /// `a[node, node]`
    #[inline]
    pub fn own_weight(&self, node: usize) -> f64 {
        self.own_weights[node]
    }

    #[inline]
    pub(crate) fn neighbourhoods(&self) -> &Neighbourhoods {
        &self.neighbourhoods
    }

    /// False for a dropped node, which neither learns nor counts towards the MSD.
    #[inline]
    pub fn is_active(&self, node: usize) -> bool {
        self.active[node]
    }

    /// How many nodes are not dropped.
    #[inline]
    pub fn active_nodes(&self) -> usize {
        self.active_nodes
    }

    /// The position in [`Self::links`] of `[sender, receiver]`, if that link is up.
    pub fn find(&self, [sender, receiver]: [usize; 2]) -> Option<usize> {
        let offset = self.incoming(receiver).binary_search_by_key(&sender, |link| link.sender);
        offset.ok().map(|offset| self.starts[receiver] + offset)
    }

    /// Whether an edge exists, is not cut, and joins two active nodes.
    pub fn is_up(&self, edge: [usize; 2]) -> bool {
        self.find(ordered(edge)).is_some()
    }

    /// How many separate parts the active nodes form.
    pub fn parts(&self) -> usize {
        let mut reached = vec![false; self.nodes()];
        let mut parts = 0;
        for node in 0..self.nodes() {
            if self.active[node] && !reached[node] {
                parts += 1;
                self.walk_from(node, &mut reached, |_, _| {});
            }
        }
        parts
    }

    /// Visits the nodes not yet `reached`, breadth first, with their hops from `start`.
    pub(super) fn walk_from(
        &self,
        start: usize,
        reached: &mut [bool],
        mut visit: impl FnMut(usize, u32),
    ) {
        let mut queue = std::collections::VecDeque::from([(start, 0)]);
        reached[start] = true;
        while let Some((node, hops)) = queue.pop_front() {
            visit(node, hops);
            for link in self.incoming(node) {
                if !std::mem::replace(&mut reached[link.sender], true) {
                    queue.push_back((link.sender, hops + 1));
                }
            }
        }
    }
}
