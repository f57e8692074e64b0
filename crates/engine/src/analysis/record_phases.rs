//! The worst that each node's records meet in a run with changes.
//!
//! Less noise and fewer links can only raise a node's sensitivity. So a phase that is no worse than
//! another in any of them can be left out, and several can be bounded by their worst parts together.

use std::collections::{BTreeMap, BTreeSet};

use crate::network::{Edge, canonical};
use crate::records::{Band, RecordSettings};
use crate::scenario::Scenario;

/// The multiplications to spend: a few seconds' worth, and two phases of the densest network.
const MOST_WORK: f64 = 8.4e9;
/// What it costs to find out whether one edge is live, in multiplications.
const WORK_PER_EDGE: f64 = 100.0;

/// The cut links and the dropped nodes.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Outage(BTreeSet<Edge>, BTreeSet<usize>);

/// The conditions that occur in a run.
pub(super) struct Phases {
    ever_inside: Vec<bool>,
    honest_edges: Vec<Edge>,
    /// For each outage, the noises under it that no others undercut.
    noises: BTreeMap<Outage, Vec<RecordSettings>>,
}

impl Phases {
    pub fn of(scenario: &Scenario, iterations: u64) -> Self {
        let mut ever_inside = vec![false; scenario.network.nodes];
        let mut noises = BTreeMap::<Outage, Vec<RecordSettings>>::new();
        let (mut listed, mut pending) = ((Vec::new(), Vec::new()), Vec::new());
        let mut file = |(cut, dropped): &(Vec<Edge>, Vec<usize>), pending: &mut Vec<_>| {
            let outage =
                Outage(canonical(cut).into_iter().collect(), dropped.iter().copied().collect());
            let kept = noises.entry(outage).or_default();
            pending.drain(..).for_each(|records| keep_least(kept, records));
        };
        scenario.for_each_stretch(iterations, &mut |settings, _| {
            settings.insider.nodes.iter().for_each(|&node| ever_inside[node] = true);
            let network = &settings.network;
            if (&listed.0, &listed.1) != (&network.cut, &network.dropped) {
                file(&listed, &mut pending);
                listed = (network.cut.clone(), network.dropped.clone());
            }
            pending.push(settings.records);
        });
        file(&listed, &mut pending);
        let mut honest_edges = canonical(&scenario.network.edge_list());
        honest_edges.retain(|&[a, b]| !ever_inside[a] && !ever_inside[b]);
        Self { ever_inside, honest_edges, noises }
    }

    /// Each honest node's largest r, and whether those are exact and not only upper bounds.
    pub fn worst_ratios(&self) -> (Vec<Option<f64>>, bool) {
        let all = self
            .noises
            .iter()
            .flat_map(|(outage, all)| all.iter().map(move |&noise| (outage, noise)));
        let (paired, alone): (Vec<_>, Vec<_>) = all.partition(|(_, noise)| noise.pair_noise > 0.0);
        let floor = alone.iter().map(|(_, noise)| noise.ratio_alone()).fold(0.0, f64::max);
        let (mut worst, mut exact) = (vec![floor; self.ever_inside.len()], true);

        let band = Band::new(worst.len(), &self.honest_edges);
        let affordable = MOST_WORK / (band.work() + WORK_PER_EDGE * self.honest_edges.len() as f64);
        for group in paired.chunks(paired.len().div_ceil((affordable as usize).max(1)).max(1)) {
            let (outage, noise) = worst_parts(group);
            exact &= group.contains(&(&outage, noise));
            let Outage(cut, dropped) = &outage;
            let mut live = self.honest_edges.clone();
            live.retain(|edge| {
                !cut.contains(edge) && !edge.iter().any(|end| dropped.contains(end))
            });
            worst
                .iter_mut()
                .zip(noise.ratios(&band, &live))
                .for_each(|(worst, r)| *worst = worst.max(r));
        }
        (
            worst
                .into_iter()
                .zip(&self.ever_inside)
                .map(|(r, inside)| (!inside).then_some(r))
                .collect(),
            exact,
        )
    }
}

/// Adds `new` to the noises that no other undercuts. The clip plays no part in the guarantee.
fn keep_least(kept: &mut Vec<RecordSettings>, new: RecordSettings) {
    let undercuts =
        |a: &RecordSettings, b: &RecordSettings| a.noise <= b.noise && a.pair_noise <= b.pair_noise;
    if !kept.iter().any(|old| undercuts(old, &new)) {
        kept.retain(|old| !undercuts(&new, old));
        kept.push(RecordSettings { clip: None, ..new });
    }
}

/// Every outage of the group at once, under its least noises.
fn worst_parts(group: &[(&Outage, RecordSettings)]) -> (Outage, RecordSettings) {
    let (mut outage, mut least) = (Outage::default(), group[0].1);
    for same_outage in group.chunk_by(|a, b| std::ptr::eq(a.0, b.0)) {
        let Outage(cut, dropped) = same_outage[0].0;
        outage.0.extend(cut);
        outage.1.extend(dropped);
    }
    for (_, noise) in group {
        least.noise = least.noise.min(noise.noise);
        least.pair_noise = least.pair_noise.min(noise.pair_noise);
    }
    (outage, least)
}
