//! A curve of any length in bounded memory: every recent point, and ever sparser older ones.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use crate::insider::{AuditTally, InsiderScores};
use crate::math::decibels;
use crate::simulation::Simulation;

const RECENT_POINTS: usize = 4096;
const SPARSE_POINTS: usize = 4096;

/// The state after `iteration` iterations. Levels are in dB.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// Iterations done.
    pub iteration: u64,
    /// The network's MSD.
    pub msd: f64,
    /// The MSD of knowing nothing.
    pub baseline: f64,
    /// Eve's MSD and her similarity.
    pub eavesdropper: Option<[f64; 2]>,
    /// The shift that key errors caused, and its bound.
    pub key_error: Option<[f64; 2]>,
    /// The |cosine| between the insider's guess and the target's record.
    pub recovery: Option<f64>,
    /// In an audit, her score since the settings last changed.
    pub audit: Option<AuditTally>,
}

impl Point {
    fn of(simulation: &Simulation) -> Self {
        let reading = simulation.reading();
        let insider = simulation.insider();
        let key_error = simulation.key_audit().map(|audit| audit.latest);
        Self {
            iteration: simulation.iteration(),
            msd: decibels(reading.msd),
            baseline: decibels(reading.baseline),
            eavesdropper: reading.eavesdropper.map(|eve| [decibels(eve.msd), eve.similarity]),
            key_error: key_error
                .filter(|error| error.actual.is_normal() && error.bound.is_normal())
                .map(|error| [error.actual, error.bound].map(decibels)),
            recovery: insider.map(|insider| insider.cosine.abs()),
            audit: insider.and_then(|insider| insider.audit),
        }
    }
}

/// A point, and what [`Point`] has no fields for.
#[derive(Clone, Copy, Debug)]
struct Entry {
    point: Point,
    scores: InsiderScores,
}

impl Entry {
    fn iteration(&self) -> u64 {
        self.point.iteration
    }
}

/// The points of one track.
#[derive(Clone, Debug, Default)]
pub struct History {
    recent: VecDeque<Entry>,
    /// The points at multiples of 2^`thinnings`.
    sparse: Vec<Entry>,
    thinnings: u32,
    /// One past the last iteration recorded.
    end: u64,
}

impl History {
    /// One past the last iteration recorded.
    pub fn end(&self) -> u64 {
        self.end
    }

    /// The points kept within a range of iterations, in order.
    pub fn points(&self, range: RangeInclusive<u64>) -> impl DoubleEndedIterator<Item = &Point> {
        self.entries(range).map(|entry| &entry.point)
    }

    fn entries(&self, range: RangeInclusive<u64>) -> impl DoubleEndedIterator<Item = &Entry> {
        let (first, last) = range.into_inner();
        let recent_from = self.recent.front().map_or(self.end, Entry::iteration);
        let older =
            &self.sparse[..self.sparse.partition_point(|kept| kept.iteration() < recent_from)];
        let older = &older[..older.partition_point(|kept| kept.iteration() <= last)];
        let older = &older[older.partition_point(|kept| kept.iteration() < first)..];
        let to = self.recent.partition_point(|kept| kept.iteration() <= last);
        let from = self.recent.partition_point(|kept| kept.iteration() < first).min(to);
        older.iter().chain(self.recent.range(from..to))
    }

    /// The latest point kept at or before `iteration`.
    pub fn at(&self, iteration: u64) -> Option<&Point> {
        self.points(0..=iteration).next_back()
    }

    /// The insider's further scores at that point.
    pub fn insider_scores(&self, iteration: u64) -> InsiderScores {
        self.entries(0..=iteration).next_back().map(|entry| entry.scores).unwrap_or_default()
    }

    pub(super) fn record(&mut self, simulation: &Simulation) {
        let point = Point::of(simulation);
        let scores = simulation.insider().map(|insider| insider.scores()).unwrap_or_default();
        if self.recent.len() == RECENT_POINTS {
            self.recent.pop_front();
        }
        self.recent.push_back(Entry { point, scores });
        if self.sparse.len() == SPARSE_POINTS {
            self.thinnings += 1;
            self.sparse.retain(|kept| kept.iteration().trailing_zeros() >= self.thinnings);
        }
        if point.iteration.trailing_zeros() >= self.thinnings {
            self.sparse.push(Entry { point, scores });
        }
        self.end = point.iteration + 1;
    }

    pub(super) fn forget_after(&mut self, iteration: u64) {
        self.recent.truncate(self.recent.partition_point(|kept| kept.iteration() <= iteration));
        self.sparse.truncate(self.sparse.partition_point(|kept| kept.iteration() <= iteration));
        self.end = self.end.min(iteration + 1);
    }
}
