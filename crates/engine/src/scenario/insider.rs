//! What the insider's settings need of the others, and keeping them valid as those are edited.

use super::{Parameter, Scenario};
use crate::network::Edge;
use crate::signal::picture::{PIXELS, Picture};

const PATHS: [&str; 4] = ["insider.nodes", "insider.target", "insider.audit", "insider.picture"];
const NO_COALITION: &str = "needs a coalition in insider.nodes";

/// A stretch of a run in which a picture is a node's record.
pub(crate) struct Planting {
    pub picture: Picture,
    pub target: usize,
    pub iterations: u64,
}

impl Scenario {
    /// What an audit lacks here, if anything, as the end of a sentence about it.
    pub fn audit_obstacle(&self) -> Option<&'static str> {
        if self.insider.nodes.is_empty() {
            Some(NO_COALITION)
        } else if self.records.clip.is_none() {
            Some("needs records.clip, which sets the size of the gradient that she must call")
        } else if self.shares_data() {
            Some("needs no raw data on the links: turn algorithm.share_data off")
        } else if self.sends_raw_data() {
            Some("needs no raw data on the links: choose an algorithm.key other than Version 1")
        } else {
            None
        }
    }

    /// What a planted picture lacks here, if anything, as the end of a sentence about it.
    pub fn planting_obstacle(&self) -> Option<&'static str> {
        if self.insider.nodes.is_empty() {
            Some(NO_COALITION)
        } else if self.signal.measurements.is_some() {
            Some("cannot be used with signal.measurements")
        } else {
            (self.signal.length != PIXELS).then_some("needs a signal.length of 256")
        }
    }

    /// Makes the insider's settings valid after any edit, at the start and after each change.
    /// Returns whether that took anything.
    ///
    /// Members that no longer exist leave. A target that is not possible gives way to the first
    /// that is, and if none is, the insider goes. An audit or a picture that cannot go on is turned
    /// off. Cut links and dropped nodes need nothing: she hears less while they are down.
    /// A scenario with a number out of range is left for [`Self::validate`] to refuse.
    pub fn mend_insider(&mut self) -> bool {
        if self.check_ranges().is_err() {
            return false;
        }
        let (edges, mut changes) =
            (self.network.edge_list().into_owned(), std::mem::take(&mut self.changes));
        let mut mended = self.mend_insider_now(&edges);
        let mut settings = self.clone();
        for change in &mut changes {
            change.apply(&mut settings).ok();
            if settings.mend_insider_now(&edges) {
                mended = true;
                for parameter in PATHS.into_iter().flat_map(Parameter::find) {
                    change.set.insert(parameter.path.to_owned(), parameter.get(&settings));
                }
            }
        }
        self.changes = changes;
        mended
    }

    fn mend_insider_now(&mut self, edges: &[Edge]) -> bool {
        let (before, nodes) = (self.insider.clone(), self.network.nodes);
        if before == Default::default() {
            return false;
        }
        let possible = before.targets_among(nodes, edges);
        self.insider.nodes.retain(|&node| node < nodes && !possible.is_empty());
        if before.target.is_some_and(|target| !possible.contains(&target)) {
            self.insider.target = possible.first().copied();
        }
        self.insider.audit &= self.audit_obstacle().is_none();
        if self.planting_obstacle().is_some() {
            self.insider.picture = None;
        }
        self.insider != before
    }

    /// In how many of the first `iterations` iterations the picture that is planted in the last of
    /// them was the same node's record. Each counts as one more record of that node.
    pub fn planted_iterations(&self, iterations: u64) -> u64 {
        if !self
            .settings_at(iterations.saturating_sub(1))
            .is_ok_and(|last| last.insider.picture.is_some())
        {
            return 0;
        }
        let plantings = self.plantings(iterations);
        let Some(last) = plantings.last() else { return 0 };
        let same = plantings
            .iter()
            .filter(|each| each.target == last.target && each.picture == last.picture);
        same.map(|planting| planting.iterations).sum()
    }

    /// Every stretch of the first `iterations` iterations in which a picture is planted, in order.
    pub(crate) fn plantings(&self, iterations: u64) -> Vec<Planting> {
        let (mut plantings, mut watched) = (Vec::new(), (Vec::new(), None, None));
        self.for_each_stretch(iterations, &mut |settings, iterations| {
            let (insider, Some(picture)) = (&settings.insider, &settings.insider.picture) else {
                return;
            };
            // Finding a target that is not named can take a while.
            if (&watched.0, watched.1) != (&insider.nodes, insider.target) {
                watched = (insider.nodes.clone(), insider.target, settings.insider_target());
            }
            plantings.extend(watched.2.map(|target| Planting {
                picture: picture.clone(),
                target,
                iterations,
            }));
        });
        plantings
    }
}
