//! Hands the attack what the coalition holds, and scores its guess against the truth.

use super::attack::{self, Evidence};
use super::patient::{Patient, Pool};
use super::pin::{Locator, Pin, distance};
use super::route::Route;
use super::scores::{Promise, Recent};
use crate::algorithms::Nodes;
use crate::links::{Links, Probe};
use crate::math::vector;
use crate::network::{Graph, Position};
use crate::privacy::AuditTally;
use crate::records::{Focus, Protection};
use crate::settings::Scenario;
use crate::signal::Samples;
use crate::signal::picture::Picture;
use crate::signal::town::Town;

/// How the coalition comes by a node's φ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// The node is a member.
    Member,
    /// This member hears it, and is the lowest-numbered that does.
    HeardBy(usize),
    /// No member hears it, so she has to guess.
    Unheard,
}

/// A node whose φ enters the target's estimate.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Neighbour {
    /// Its index.
    pub node: usize,
    /// The weight that the target gives it.
    pub weight: f64,
    /// How the coalition comes by its φ.
    pub access: Access,
    /// The position of the link on which it is heard.
    link: Option<usize>,
}

impl Neighbour {
    /// The target, and then each node with a live link to it.
    fn all(settings: &Scenario, graph: &Graph, target: usize) -> Vec<Self> {
        let (members, sends) =
            (settings.insider.membership(graph.nodes()), settings.profile().cooperates);
        let neighbour = |(node, weight): (usize, f64)| {
            let mut linked = graph.incoming(node).iter().map(|link| link.sender);
            let listener = linked.find(|&other| sends && members[other] && !members[node]);
            let otherwise = if members[node] { Access::Member } else { Access::Unheard };
            let link = listener.and_then(|member| graph.find([node, member]));
            Self { node, weight, access: listener.map_or(otherwise, Access::HeardBy), link }
        };
        let others = graph.incoming(target).iter().map(|link| (link.sender, link.weight));
        [(target, graph.own_weight(target))].into_iter().chain(others).map(neighbour).collect()
    }
}

impl Scenario {
    /// The target and then its live neighbours in `graph`, each with the coalition's access to it.
    /// Empty if there is no insider.
    pub fn insider_neighbourhood(&self, graph: &Graph) -> Vec<Neighbour> {
        self.insider_target().map_or_else(Vec::new, |target| Neighbour::all(self, graph, target))
    }
}

/// The insider after the latest iteration.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct InsiderView<'a> {
    /// The node that she watches.
    pub target: usize,
    /// `None` if the algorithm sends nothing.
    pub route: Option<Route>,
    /// Whether any member has a live link to the target. If not, her guess is zero.
    pub hears_target: bool,
    /// The target's neighbours over live links.
    pub neighbours: &'a [Neighbour],
    /// The target's true regressor u.
    pub record: &'a [f64],
    /// Her guess at it. Unless it is shared raw, she cannot know its sign or scale.
    pub guess: &'a [f64],
    /// The cosine between the two. Its magnitude is her recovery.
    pub cosine: f64,
    /// Her mean recovery over about the last 100 iterations, and none before a change of settings.
    pub recent_recovery: f64,
    /// In an audit, her score since the settings last changed.
    pub audit: Option<AuditTally>,
    /// In an audit, whether the coin made entry 0 of the target's gradient positive. She answers
    /// that it did if entry 0 of her guess is above zero.
    pub coin: Option<bool>,
    /// In a town and outside an audit, where she put the target, once she has listened.
    pub pin: Option<Pin>,
    /// With a planted picture, what all her guesses at it come to.
    pub patient: Option<Patient<'a>>,
}

/// What is kept from one iteration to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// ŵ, her copy of the target's estimate.
    standing: Vec<f64>,
    guess: Vec<f64>,
    record: Vec<f64>,
    cosine: f64,
    coin: Option<bool>,
    pin: Option<Pin>,
    pool: Option<Pool>,
    recent: Recent,
    /// Over all the rounds since the promise under test last changed.
    pub audit: AuditTally,
    audited: Option<Promise>,
}

impl Notes {
    pub fn numbers(&self) -> usize {
        (3 + usize::from(self.pool.is_some())) * self.guess.len()
    }
}

/// An iteration that has just been played.
pub(crate) struct Scene<'a> {
    pub settings: &'a Scenario,
    pub samples: &'a Samples,
    /// Where each node stood, in a town.
    pub places: &'a [Position],
    pub nodes: &'a Nodes,
    pub links: &'a Links,
    pub protection: &'a Protection,
}

#[derive(Default)]
pub(crate) struct Insider {
    /// The target first. Empty if there is no insider.
    neighbourhood: Vec<Neighbour>,
    /// Present in a town, outside an audit.
    locator: Option<Locator>,
    /// The planted picture, and the coalition that pools its guesses at it.
    pooling: Option<(Picture, Vec<bool>)>,
    pub notes: Notes,
}

impl Insider {
    /// Takes up new settings, and tells the records' protection whom she watches.
    pub fn configure(
        &mut self,
        settings: &Scenario,
        graph: &Graph,
        town: Option<&Town>,
    ) -> Option<Focus> {
        let (before, insider, length) = (self.target(), &settings.insider, settings.signal.length);
        self.neighbourhood = settings.insider_neighbourhood(graph);
        let (target, notes) = (self.target()?, &mut self.notes);
        if before != Some(target) {
            let [standing, guess, record] = std::array::from_fn(|_| vec![0.0; length]);
            let (audit, audited) = (notes.audit, notes.audited.take());
            *notes = Notes { standing, guess, record, audit, audited, ..Notes::default() };
        }
        let members = insider.membership(graph.nodes());
        let pooling = insider.picture.clone().map(|picture| (picture, members.clone()));
        if before != Some(target) || pooling != self.pooling {
            notes.pool = pooling.is_some().then(|| Pool::new(length));
        }
        self.pooling = pooling;
        let promise = insider.audit.then(|| Promise::new(settings, target));
        if promise.is_some() && promise != notes.audited {
            (notes.audit, notes.audited) = (AuditTally::default(), promise);
        }
        self.locator = town.filter(|_| !insider.audit).map(|town| Locator::new(town, target));
        Some(Focus { target, members, audited: insider.audit })
    }

    /// Her scores under other settings say nothing about these.
    pub fn restart_scores(&mut self) {
        self.notes.recent = Recent::default();
    }

    pub fn target(&self) -> Option<usize> {
        self.neighbourhood.first().map(|target| target.node)
    }

    /// The positions of the links into her nodes that she reads.
    pub fn links(&self) -> impl Iterator<Item = usize> {
        self.neighbourhood.iter().filter_map(|neighbour| neighbour.link)
    }

    pub fn listen(&mut self, scene: &Scene<'_>) {
        let (Some(target), notes) = (self.neighbourhood.first(), &mut self.notes) else { return };
        attack::guess(scene.evidence(target), &notes.standing, &mut notes.guess);
        let held = self.neighbourhood.iter().map(|node| (node.weight, scene.adapted(node)));
        attack::follow(held, &mut notes.standing);

        notes.record.copy_from_slice(scene.samples.regressors.row(target.node));
        notes.cosine = vector::cosine(&notes.guess, &notes.record);
        let recent = &mut notes.recent;
        recent.recovery.add(notes.cosine.abs());
        notes.pool.iter_mut().for_each(|pool| pool.add(&notes.guess));
        notes.pin = self.locator.as_mut().map(|locator| {
            let (place, blind_guess) = (scene.places[target.node], locator.blind_guess);
            let guess = if target.link.is_some() { locator.pin(&notes.guess) } else { blind_guess };
            let (miss, blind_miss) = (distance(guess, place), distance(blind_guess, place));
            Pin {
                home: locator.home,
                place,
                guess,
                blind_guess,
                miss,
                blind_miss,
                recent_miss: recent.miss.add(miss),
                recent_blind_miss: recent.blind_miss.add(blind_miss),
            }
        });
        notes.coin = scene.protection.coin;
        if let Some(positive) = notes.coin {
            let trial =
                AuditTally { trials: 1, right: u64::from((notes.guess[0] > 0.0) == positive) };
            recent.audit.add(trial);
            notes.audit.add(trial);
        }
    }

    pub fn view(&self, settings: &Scenario) -> Option<InsiderView<'_>> {
        let (target, neighbours) = self.neighbourhood.split_first()?;
        Some(InsiderView {
            target: target.node,
            route: settings.insider_route(),
            hears_target: target.link.is_some(),
            neighbours,
            record: &self.notes.record,
            guess: &self.notes.guess,
            cosine: self.notes.cosine,
            recent_recovery: self.notes.recent.recovery.mean,
            audit: settings.insider.audit.then_some(self.notes.recent.audit),
            coin: self.notes.coin,
            pin: self.notes.pin,
            patient: self.notes.pool.as_ref().map(|pool| Patient {
                pooled: &pool.vector,
                cosine: vector::cosine(&pool.vector, &self.notes.record),
                guesses: pool.guesses,
            }),
        })
    }

    pub fn belief(&self) -> Option<Vec<f64>> {
        let locator = self.target().and(self.locator.as_ref())?;
        Some(locator.belief(&self.notes.guess))
    }
}

impl<'a> Scene<'a> {
    fn evidence(&self, target: &Neighbour) -> Evidence<'a> {
        let settings = self.settings;
        let Some((route, probe)) = settings.insider_route().zip(self.probe(target)) else {
            return Evidence::Nothing;
        };
        match route {
            // Data shared for the gradient arrives exactly, and Version 1's with noise.
            Route::SharedData if settings.shares_data() => {
                Evidence::Regressor(self.samples.regressors.row(target.node))
            }
            Route::SharedData => Evidence::Regressor(&probe.side),
            Route::Hint => Evidence::Hint(&probe.side),
            Route::Differences => Evidence::Message {
                recovered: first_recovered(probe),
                key: settings.profile().keyed.then_some(&probe.rebuilt_key),
                pair_noise: &self.protection.shared_with_members,
                step: settings.algorithm.step_size,
            },
        }
    }

    /// A member's own φ, or the φ̂ that a member recovered.
    fn adapted(&self, neighbour: &Neighbour) -> Option<&'a [f64]> {
        match neighbour.access {
            Access::Member => Some(self.nodes.adapted.row(neighbour.node)),
            _ => self.probe(neighbour).map(first_recovered),
        }
    }

    fn probe(&self, neighbour: &Neighbour) -> Option<&'a Probe> {
        self.links.probe(neighbour.link?)
    }
}

fn first_recovered(probe: &Probe) -> &[f64] {
    if probe.first_round.is_empty() { &probe.recovered } else { &probe.first_round }
}
