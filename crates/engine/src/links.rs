//! The wires: carrying messages, adding their noise, counting them, and combining what arrives.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use crate::math::simd::*;
use crate::math::{Matrix, entrywise, vector};
use crate::network::sums::{Arrivals, weighted_sums};
use crate::network::{Graph, Link};
use crate::random::Normal;

/// Totals of what has been sent, counted once per directed link.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Traffic {
    /// Iterations times active nodes.
    pub node_iterations: f64,
    /// Numbers in messages.
    pub messages: f64,
    /// Numbers that help a receiver to rebuild the key.
    pub side_channel: f64,
    /// Numbers in raw data shared for the gradient.
    pub shared_data: f64,
    /// Entries of a sealed message that were too large for the wrap, and so arrive wrong.
    pub wrap_arounds: f64,
    /// Message entries, counted once per sender.
    pub transmitted: f64,
    /// The sum of their squares.
    pub energy: f64,
    /// The same before noise is added to them.
    pub signal_energy: f64,
    /// The side channel's numbers that are symbols from a fixed set.
    #[serde(default)]
    pub hint_symbols: f64,
    /// What those symbols hold: log2 M bits each, if there are M to choose from.
    #[serde(default)]
    pub hint_bits: f64,
    /// Symbols that a receiver took for another.
    #[serde(default)]
    pub misread_symbols: f64,
}

/// [`Traffic`] per node and iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TrafficRates {
    /// Numbers in messages.
    pub messages: f64,
    /// Numbers that help a receiver to rebuild the key.
    pub side_channel: f64,
    /// Numbers in raw data shared for the gradient.
    pub shared_data: f64,
    /// The mean square of a transmitted entry.
    pub transmit_power: f64,
    /// The same without the mask.
    pub signal_power: f64,
    /// Bits on the side channel, where it carries symbols; otherwise 0.
    #[serde(default)]
    pub hint_bits: f64,
    /// The share of those symbols that receivers misread.
    #[serde(default)]
    pub misread_share: f64,
}

impl Traffic {
    /// The totals as means.
    pub fn rates(&self) -> TrafficRates {
        let (turns, entries) = (self.node_iterations.max(1.0), self.transmitted.max(1.0));
        TrafficRates {
            messages: self.messages / turns,
            side_channel: self.side_channel / turns,
            shared_data: self.shared_data / turns,
            transmit_power: self.energy / entries,
            signal_power: self.signal_energy / entries,
            hint_bits: self.hint_bits / turns,
            misread_share: self.misread_symbols / self.hint_symbols.max(1.0),
        }
    }

    /// Adds the totals of another run.
    pub fn add(&mut self, other: &Self) {
        self.node_iterations += other.node_iterations;
        self.messages += other.messages;
        self.side_channel += other.side_channel;
        self.shared_data += other.shared_data;
        self.wrap_arounds += other.wrap_arounds;
        self.transmitted += other.transmitted;
        self.energy += other.energy;
        self.signal_energy += other.signal_energy;
        self.hint_symbols += other.hint_symbols;
        self.hint_bits += other.hint_bits;
        self.misread_symbols += other.misread_symbols;
    }

    /// Counts side-channel numbers that each take one of `levels` values.
    pub(crate) fn count_symbols(&mut self, symbols: usize, levels: f64) {
        self.hint_symbols += symbols as f64;
        self.hint_bits += symbols as f64 * libm::log2(levels);
    }
}

/// Copies of what one link's receiver got in the latest iteration. No node's update reads them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Probe {
    /// A position in [`Graph::links`].
    pub link: usize,
    pub received: Vec<f64>,
    /// From the side channel: Version 2's hint, or Version 1's copy of the sender's regressor.
    pub side: Vec<f64>,
    pub rebuilt_key: Vec<f64>,
    pub recovered: Vec<f64>,
    /// What was recovered in the first round, where an iteration has several.
    pub first_round: Vec<f64>,
}

/// The messages that have reached a group of receivers, one row per link.
pub(crate) struct Inbox<'a> {
    pub links: &'a [Link],
    pub messages: &'a mut Matrix,
    pub probes: Probes<'a>,
}

/// The probes on a range of links.
pub(crate) struct Probes<'a> {
    probes: &'a mut [Probe],
    first_link: usize,
}

impl Probes<'_> {
    /// The probe on the link with this place in the range.
    pub fn on(&mut self, row: usize) -> Option<&mut Probe> {
        self.probes.iter_mut().find(|probe| probe.link == self.first_link + row)
    }

    /// Copies each probed link's row into one of the probe's fields.
    #[inline]
    pub fn note(&mut self, by_link: &Matrix, field: fn(&mut Probe) -> &mut Vec<f64>) {
        for probe in self.probes.iter_mut() {
            by_link.row(probe.link - self.first_link).clone_into(field(probe));
        }
    }
}

/// What one node has to combine.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Received<'a> {
    /// The node's index.
    pub node: usize,
    /// Its own φ, which crossed no link.
    pub own: &'a [f64],
    /// The weight that it would give that.
    pub own_weight: f64,
    links: &'a [Link],
    recovered: &'a [f64],
}

impl<'a> Received<'a> {
    /// Each link into the node, with the estimate φ̂ that it recovered from that link.
    pub fn neighbours(&self) -> impl ExactSizeIterator<Item = (&'a Link, &'a [f64])> + use<'a> {
        self.links.iter().zip(self.recovered.chunks_exact(self.own.len()))
    }
}

/// Turns received messages into recovered estimates, in place.
pub(crate) type Recover<'a> = &'a mut dyn FnMut(Inbox<'_>);

/// Writes a node's new estimate. `None` stands for the weighted mean.
pub(crate) type Combiner<'a> = Option<&'a dyn Fn(Received<'_>, &mut [f64])>;

/// One round of messages.
pub(crate) struct Exchange<'a> {
    /// s, one row per sender.
    pub sent: &'a Matrix,
    /// What each node uses in place of a message from itself.
    pub kept: &'a Matrix,
    /// `None` if receivers use messages as they come.
    pub recover: Option<Recover<'a>>,
    pub combiner: Combiner<'a>,
}

#[derive(Default)]
pub(crate) struct Links {
    pub noise: Normal,
    pub noise_std: f64,
    pub traffic: Traffic,
    /// In the order of their links.
    pub probes: Vec<Probe>,
    inbox: Matrix,
}

impl Links {
    /// Probes the links at these positions, and no others.
    pub fn aim_probes(&mut self, links: &mut dyn Iterator<Item = usize>) {
        self.probes.clear();
        for link in links {
            if let Err(place) = self.find_probe(link) {
                self.probes.insert(place, Probe { link, ..Probe::default() });
            }
        }
    }

    pub fn probe(&self, link: usize) -> Option<&Probe> {
        self.find_probe(link).ok().map(|place| &self.probes[place])
    }

    fn find_probe(&self, link: usize) -> Result<usize, usize> {
        self.probes.binary_search_by_key(&link, |probe| probe.link)
    }

    /// Link, recover and combine: w_k = a[k,k] kept_k + Σ a[l,k] recover(s_l + h).
    pub fn exchange(&mut self, graph: &Graph, exchange: Exchange<'_>, combined: &mut Matrix) {
        let Exchange { sent, kept, mut recover, combiner } = exchange;
        let width = sent.width();
        self.traffic.messages += (graph.links().len() * width) as f64;
        self.traffic.transmitted += (graph.active_nodes() * width) as f64;

        if recover.is_none() && combiner.is_none() && self.noise_std == 0.0 {
            // Every message arrives as sent, so receivers can read it where it lies.
            for probe in &mut self.probes {
                sent.row(graph.links()[probe.link].sender).clone_into(&mut probe.received);
                probe.recovered.clone_from(&probe.received);
            }
            return combine(graph, 0..graph.nodes(), (kept, Arrivals::BySender(sent)), combined);
        }
        let mut later_probes = &mut self.probes[..];
        for &Range { start: first, end } in &graph.neighbourhoods().batches {
            let span = graph.span(first..end);
            let (links, first_link) = (&graph.links()[span.clone()], span.start);
            let probed = later_probes.partition_point(|probe| probe.link < span.end);
            let probes;
            (probes, later_probes) = later_probes.split_at_mut(probed);

            carry(sent, links, (&mut self.noise, self.noise_std), &mut self.inbox);
            Probes { probes, first_link }.note(&self.inbox, |probe| &mut probe.received);
            if let Some(recover) = &mut recover {
                let probes = Probes { probes, first_link };
                recover(Inbox { links, messages: &mut self.inbox, probes });
            }
            Probes { probes, first_link }.note(&self.inbox, |probe| &mut probe.recovered);
            if let Some(combiner) = combiner {
                for node in first..end {
                    let skipped = graph.span(first..node).len() * width;
                    let (links, own_weight) = (graph.incoming(node), graph.own_weight(node));
                    let recovered = &self.inbox.flat()[skipped..][..links.len() * width];
                    let received =
                        Received { node, own: kept.row(node), own_weight, links, recovered };
                    combiner(received, combined.row_mut(node));
                }
            } else {
                combine(graph, first..end, (kept, Arrivals::ByLink(&self.inbox)), combined);
            }
        }
    }
}

fn combine(graph: &Graph, nodes: Range<usize>, rows: (&Matrix, Arrivals), combined: &mut Matrix) {
    let graph = graph.neighbourhoods();
    weighted_sums(graph, &graph.weights, nodes, rows, combined);
}

/// Sets each link's row to a formula of it, its sender's row, and its row in one more slice.
macro_rules! on_each_link {
    (
        $simd:ident, $links:expr, $by_link:expr, ($by_sender:expr, $other:expr),
        |$own:pat_param, $senders:ident, $third:ident| $formula:expr
    ) => {{
        use $crate::math::rows::{Number, in_strips};
        let (rows, senders) = ($by_link.flat_mut(), $by_sender.view());
        let (others, width) = (&$other[..rows.len()], senders.width);
        in_strips!(width / 4, forwards, |first, VECTORS| {
            let (senders, mut start) = (senders.strips::<VECTORS>(first), first);
            for link in $links {
                let sent = senders.of($simd, link.sender);
                let others = others[start..start + 4 * VECTORS].as_chunks().0;
                let row = rows[start..start + 4 * VECTORS].as_chunks_mut().0;
                for index in 0..VECTORS {
                    let ($own, $senders) = (f64::four($simd, &row[index]), sent[index]);
                    let $third = Number::four($simd, &others[index]);
                    row[index] = *$formula;
                }
                start += width;
            }
        });
        for entry in width / 4 * 4..width {
            let (senders, mut place) = (senders.starting_at(entry), entry);
            for link in $links {
                let ($own, $senders) = (rows[place], senders.first(link.sender));
                let $third = f64::from(others[place]);
                rows[place] = $formula;
                place += width;
            }
        }
    }};
}
pub(crate) use on_each_link;

dispatched!(
    /// Gives each link its sender's row, plus noise of that deviation.
    pub(crate) fn carry<S: Simd>(
        simd: S,
        sent: &Matrix,
        links: &[Link],
        noise: (&mut Normal, f64),
        arrived: &mut Matrix,
    ) {
        let (normal, std) = noise;
        if std == 0.0 {
            return gather(sent, links, arrived);
        }
        arrived.reshape(links.len(), sent.width());
        let draws = normal.take(links.len() * sent.width());
        on_each_link!(simd, links, arrived, (sent, draws), |_, s, draw| s + std * draw);
    }
);

dispatched!(
    /// Copies each link's sender's row into one row per link. −0 arrives as 0.
    pub(crate) fn gather<S: Simd>(
        simd: S,
        by_sender: &Matrix,
        links: &[Link],
        by_link: &mut Matrix,
    ) {
        by_link.reshape(links.len(), by_sender.width());
        for (place, link) in links.iter().enumerate() {
            entrywise!(simd; by_link.row_mut(place), (by_sender.row(link.sender)), |_, x| x + 0.0);
        }
    }
);

/// The sum of squares of the active nodes' rows.
pub(crate) fn energy(by_node: &Matrix, graph: &Graph) -> f64 {
    if graph.active_nodes() == graph.nodes() {
        return vector::long_energy(by_node.flat());
    }
    let active = (0..graph.nodes()).filter(|&node| graph.is_active(node));
    active.map(|node| vector::energy(by_node.row(node))).sum()
}
