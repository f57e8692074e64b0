//! The wires: carrying messages, adding their noise, counting them, and combining what arrives.

use std::ops::Range;

use multiversion::multiversion;
use serde::{Deserialize, Serialize};

use crate::math::{Matrix, for_width, vector};
use crate::network::{Graph, Link};
use crate::random::Normal;

/// Receivers are served in groups with at most this many incoming links: enough to keep the vector
/// units busy, few enough to stay in cache.
const BATCH_LINKS: usize = 80;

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
}

/// [`Traffic`] per node and iteration.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct TrafficRates {
    pub messages: f64,
    pub side_channel: f64,
    pub shared_data: f64,
    /// The mean square of a transmitted entry.
    pub transmit_power: f64,
    /// The same without the mask.
    pub signal_power: f64,
}

impl Traffic {
    pub fn rates(&self) -> TrafficRates {
        let (turns, entries) = (self.node_iterations.max(1.0), self.transmitted.max(1.0));
        TrafficRates {
            messages: self.messages / turns,
            side_channel: self.side_channel / turns,
            shared_data: self.shared_data / turns,
            transmit_power: self.energy / entries,
            signal_power: self.signal_energy / entries,
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.node_iterations += other.node_iterations;
        self.messages += other.messages;
        self.side_channel += other.side_channel;
        self.shared_data += other.shared_data;
        self.wrap_arounds += other.wrap_arounds;
        self.transmitted += other.transmitted;
        self.energy += other.energy;
        self.signal_energy += other.signal_energy;
    }
}

/// Copies of what happened on one link, for display. Nothing in the model reads them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Probe {
    /// A position in [`Graph::links`].
    pub link: Option<usize>,
    pub received: Vec<f64>,
    pub rebuilt_key: Vec<f64>,
    pub recovered: Vec<f64>,
}

/// The messages that have reached a group of receivers, one row per link.
pub(crate) struct Inbox<'a> {
    pub links: &'a [Link],
    pub messages: &'a mut Matrix,
    /// The probed link's row, and where to note the key used for it.
    pub probed: Option<(usize, &'a mut Vec<f64>)>,
}

/// Turns received messages into recovered estimates, in place.
pub(crate) type Recover<'a> = &'a mut dyn FnMut(Inbox<'_>);

/// One round of messages.
pub(crate) struct Exchange<'a> {
    /// s, one row per sender.
    pub sent: &'a Matrix,
    /// What each node uses in place of a message from itself.
    pub kept: &'a Matrix,
    /// `None` if receivers use messages as they come.
    pub recover: Option<Recover<'a>>,
}

#[derive(Default)]
pub(crate) struct Links {
    pub noise: Normal,
    pub noise_std: f64,
    pub traffic: Traffic,
    pub probe: Probe,
    inbox: Matrix,
}

impl Links {
    /// Link, recover and combine: w_k = a[k,k] kept_k + Σ a[l,k] recover(s_l + h).
    pub fn exchange(&mut self, graph: &Graph, exchange: Exchange<'_>, combined: &mut Matrix) {
        let Exchange { sent, kept, mut recover } = exchange;
        let width = sent.width();
        self.traffic.messages += (graph.links().len() * width) as f64;
        self.traffic.transmitted += (graph.active_nodes() * width) as f64;
        self.traffic.energy += energy(sent, graph);

        if recover.is_none() && self.noise_std == 0.0 && self.probe.link.is_none() {
            // Every message arrives as sent, so receivers can read it where it lies.
            return combine(graph, 0..graph.nodes(), kept, Arrivals::BySender(sent), combined);
        }
        let mut first = 0;
        while first < graph.nodes() {
            let full = |&end: &usize| graph.span(first..end + 1).len() > BATCH_LINKS;
            let end = (first + 1..graph.nodes()).find(full).unwrap_or(graph.nodes());
            let span = graph.span(first..end);
            let links = &graph.links()[span.clone()];
            let probed = self.probe.link.filter(|link| span.contains(link)).map(|i| i - span.start);

            carry(sent, links, (&mut self.noise, self.noise_std), &mut self.inbox);
            if let Some(row) = probed {
                self.inbox.row(row).clone_into(&mut self.probe.received);
            }
            if let Some(recover) = &mut recover {
                let probed = probed.map(|row| (row, &mut self.probe.rebuilt_key));
                recover(Inbox { links, messages: &mut self.inbox, probed });
            }
            if let Some(row) = probed {
                self.inbox.row(row).clone_into(&mut self.probe.recovered);
            }
            combine(graph, first..end, kept, Arrivals::ByLink(&self.inbox), combined);
            first = end;
        }
    }
}

/// Gives each link its sender's row, plus noise of that deviation.
#[multiversion(targets = "simd")]
pub(crate) fn carry(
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
    for_width!(sent, |width| {
        let rows = arrived.flat_mut().chunks_exact_mut(width).zip(draws.chunks_exact(width));
        let sent = sent.rows_of(width);
        for ((row, draws), link) in rows.zip(links) {
            vector::add_noise(row, sent.get(link.sender), draws, std);
        }
    })
}

/// Copies each link's sender's row into one row per link.
#[multiversion(targets = "simd")]
pub(crate) fn gather(by_sender: &Matrix, links: &[Link], by_link: &mut Matrix) {
    by_link.reshape(links.len(), by_sender.width());
    // Adding zero keeps this from becoming a call to copy memory, which is slow for short rows.
    update_from_senders(by_link.flat_mut(), links, by_sender, |_, x| x + 0.0);
}

/// Replaces each entry of each link's row by `f` of it and the matching entry of its sender's row.
#[inline(always)]
pub(crate) fn update_from_senders(
    by_link: &mut [f64],
    links: &[Link],
    by_sender: &Matrix,
    f: impl Fn(f64, f64) -> f64,
) {
    for_width!(by_sender, |width| {
        let senders = by_sender.rows_of(width);
        for (row, link) in by_link.chunks_exact_mut(width).zip(links) {
            vector::update_row(row, senders.get(link.sender), &f);
        }
    })
}

/// The sum of squares of the active nodes' rows.
#[multiversion(targets = "simd")]
pub(crate) fn energy(by_node: &Matrix, graph: &Graph) -> f64 {
    if graph.active_nodes() == graph.nodes() {
        return vector::long_energy(by_node.flat());
    }
    let active = (0..graph.nodes()).filter(|&node| graph.is_active(node));
    active.map(|node| vector::energy(by_node.row(node))).sum()
}

#[derive(Clone, Copy)]
enum Arrivals<'a> {
    BySender(&'a Matrix),
    /// One row per link into the receivers being served.
    ByLink(&'a Matrix),
}

#[multiversion(targets = "simd")]
fn combine(
    graph: &Graph,
    receivers: Range<usize>,
    kept: &Matrix,
    arrivals: Arrivals,
    combined: &mut Matrix,
) {
    let mut first_row = 0;
    let (Arrivals::BySender(messages) | Arrivals::ByLink(messages)) = arrivals;
    let by_link = matches!(arrivals, Arrivals::ByLink(_));
    for_width!(kept, |width| {
        let (kept, messages) = (kept.rows_of(width), messages.rows_of(width));
        let rows = combined.flat_mut()[receivers.start * width..].chunks_exact_mut(width);
        for (out, receiver) in rows.zip(receivers) {
            let links = graph.incoming(receiver);
            let terms = links.iter().zip(first_row..).map(|(link, row)| {
                (link.weight, messages.get(if by_link { row } else { link.sender }))
            });
            vector::weighted_sum(out, (graph.own_weight(receiver), kept.get(receiver)), terms);
            first_row += links.len();
        }
    })
}
