//! Read-only views of a simulation after its latest iteration.

use crate::algorithms::sealed::wrap;
use crate::analysis::KeyAudit;
use crate::insider::InsiderView;
use crate::links::Traffic;
use crate::math::{Matrix, vector};
use crate::network::{Edge, Graph, Position};
use crate::records;
use crate::scenario::Scenario;
use crate::signal::town::Town;
use crate::signal::{MapSettings, Samples};
use crate::simulation::Simulation;

/// One message on the first tapped link, stage by stage. What a scheme lacks is neutral:
/// a key of ones, a mask of zeros.
#[derive(Clone, Debug)]
pub struct LinkTrace {
    /// The node that sent it.
    pub sender: usize,
    /// The node that it was meant for.
    pub receiver: usize,
    /// The sender's w before the iteration.
    pub before: Vec<f64>,
    /// p
    pub gradient: Vec<f64>,
    /// φ
    pub adapted: Vec<f64>,
    /// g
    pub key: Vec<f64>,
    /// s − η: φ ⊘ g, after any clipping
    pub keyed: Vec<f64>,
    /// η
    pub mask: Vec<f64>,
    /// s
    pub sent: Vec<f64>,
    /// r
    pub received: Vec<f64>,
    /// r − η, or r if the receiver lacks the seed
    pub unmasked: Vec<f64>,
    /// ĝ
    pub rebuilt_key: Vec<f64>,
    /// φ̂
    pub recovered: Vec<f64>,
    /// The receiver's w after the iteration.
    pub combined: Vec<f64>,
    /// s with Eve's own link noise.
    pub intercepted: Vec<f64>,
}

/// A quantised hint on the first tapped link. Levels count from 0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct HintTrace {
    /// M
    pub levels: usize,
    /// The level of each entry, as sent.
    pub sent: Vec<u8>,
    /// Each symbol as it arrived: between −1 and 1, plus noise.
    pub heard: Vec<f64>,
    /// The level that the receiver took each for.
    pub read: Vec<u8>,
}

impl HintTrace {
    /// The entries whose level the receiver got wrong.
    pub fn misread(&self) -> impl Iterator<Item = usize> {
        (0..self.sent.len()).filter(|&entry| self.sent[entry] != self.read[entry])
    }
}

impl Simulation {
    /// The settings that the latest iteration ran with.
    pub fn settings(&self) -> &Scenario {
        &self.settings
    }

    /// The town that it ran in, if any.
    pub fn map(&self) -> Option<MapSettings> {
        self.current.map()
    }

    /// That town, with everyone's home.
    pub fn town(&self) -> Option<&Town> {
        self.source.town()
    }

    /// Where each node stood in it: at home before the first iteration. Empty if there is no town.
    pub fn places(&self) -> &[Position] {
        self.source.places()
    }

    /// The links that were up in it.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// w°
    pub fn secret(&self) -> &[f64] {
        &self.source.secret
    }

    /// What the nodes measured.
    pub fn samples(&self) -> &Samples {
        &self.source.samples
    }

    /// w, one row per node.
    pub fn estimates(&self) -> &Matrix {
        &self.nodes.estimate
    }

    /// w before the latest iteration, one row per node.
    pub fn previous_estimates(&self) -> &Matrix {
        &self.nodes.previous
    }

    /// p of the latest iteration, after any clip and record noise, one row per node.
    pub fn gradients(&self) -> &Matrix {
        &self.nodes.gradient
    }

    /// ‖w_k − w°‖²
    pub fn node_deviation(&self, node: usize) -> f64 {
        vector::squared_distance(self.nodes.estimate.row(node), self.secret())
    }

    /// Her estimate of the secret, if she has a tap.
    pub fn eavesdropper_estimate(&self) -> Option<&[f64]> {
        self.reading().eavesdropper.map(|_| self.eavesdropper.estimate.as_slice())
    }

    /// The message that she heard on her first tap.
    pub fn intercepted(&self) -> Option<&[f64]> {
        let tap = *self.eavesdropper.taps.first()?;
        let carried = self.iteration() > 0 && self.settings.profile().cooperates;
        (carried && self.graph.is_up(tap)).then(|| self.eavesdropper.messages.row(0))
    }

    /// The insider's guess and scores, if there is one.
    pub fn insider(&self) -> Option<InsiderView<'_>> {
        self.insider.view(&self.settings)
    }

    /// In a town and outside an audit, the insider's belief that her target stood in each cell of
    /// a grid, [`BELIEF_CELLS`](crate::insider::BELIEF_CELLS) wide. The top row comes first, and
    /// the largest value is 1.
    pub fn insider_belief(&self) -> Option<Vec<f64>> {
        self.insider.belief()
    }

    /// The noise of its own that a node added to its gradient, if records are protected.
    pub fn own_noise(&self, node: usize) -> Option<Vec<f64>> {
        let latest = self.iteration().checked_sub(1).filter(|_| node < self.graph.nodes())?;
        records::own_noise(
            &self.settings.records,
            (self.dice, latest),
            node,
            self.settings.signal.length,
        )
    }

    /// The pair noise that the first node of a live edge added to its gradient, if records are
    /// protected. The second node subtracted the same.
    pub fn pair_noise(&self, edge: Edge) -> Option<Vec<f64>> {
        let (latest, length) = (self.iteration().checked_sub(1)?, self.settings.signal.length);
        records::pair_noise(
            &self.settings.records,
            (self.dice, latest),
            (&self.graph, edge),
            length,
        )
    }

    /// Present where [`Self::link_trace`] is, if Version 2 quantises its hint.
    pub fn hint_trace(&self) -> Option<HintTrace> {
        let levels = self.intercepted().and(self.settings.quantised_hint())?;
        let probe = self.links.probe(self.watched_link()?)?;
        let read = |symbols: &[f64]| symbols.iter().map(|&x| levels.nearest(x) as u8).collect();
        Some(HintTrace {
            levels: levels.count() as usize,
            sent: read(self.nodes.side.row(self.graph.links()[probe.link].sender)),
            heard: probe.side.clone(),
            read: read(&probe.side),
        })
    }

    /// Totals since the start.
    pub fn traffic(&self) -> Traffic {
        self.links.traffic
    }

    /// Present if the run is [`Self::audited`] and its receivers rebuild a key.
    pub fn key_audit(&self) -> Option<&KeyAudit> {
        self.audit.as_ref().filter(|_| self.settings.key_rule().is_some())
    }

    /// Present if the run is [`Self::watched`] and a message has crossed the first tap.
    pub fn link_trace(&self) -> Option<LinkTrace> {
        let intercepted = self.intercepted()?.to_vec();
        let (nodes, probe, settings) =
            (&self.nodes, self.links.probe(self.watched_link()?)?, &self.settings);
        let link = self.graph.links()[probe.link];
        let (length, keyed) = (settings.signal.length, settings.profile().keyed);
        let row = |matrix: &Matrix| matrix.row(link.sender).to_vec();
        let mask = if settings.is_masked() { row(&nodes.mask) } else { vec![0.0; length] };
        let unmask = |message: &[f64]| {
            let wrapped = |x: f64| settings.wrap_width().map_or(x, |width| wrap(x, width));
            message.iter().zip(&mask).map(|(x, mask)| wrapped(x - mask)).collect()
        };
        Some(LinkTrace {
            sender: link.sender,
            receiver: link.receiver,
            before: row(&nodes.previous),
            gradient: row(&nodes.gradient),
            adapted: row(&nodes.adapted),
            key: if keyed { row(&nodes.gain) } else { vec![1.0; length] },
            keyed: unmask(nodes.sent.row(link.sender)),
            sent: row(&nodes.sent),
            received: probe.received.clone(),
            unmasked: if settings.mask.shared {
                unmask(&probe.received)
            } else {
                probe.received.clone()
            },
            rebuilt_key: if keyed { probe.rebuilt_key.clone() } else { vec![1.0; length] },
            recovered: probe.recovered.clone(),
            combined: nodes.estimate.row(link.receiver).to_vec(),
            intercepted,
            mask,
        })
    }
}
