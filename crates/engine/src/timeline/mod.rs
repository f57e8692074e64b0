//! A live run that can be changed, rewound and branched, in bounded memory.
//!
//! The cursor is where the viewer wants to be. Seeking only moves it; the tracks then reach it
//! through [`Timeline::catch_up`], one iteration a call, so that the caller decides how long to work.

mod history;
mod track;

use std::collections::VecDeque;

pub use history::{History, Point};
pub use track::Track;

use crate::limits;
use crate::overlay::Overlay;
use crate::scenario::{Change, Effect, Experiment, Scenario, ScenarioError};
use crate::variant::Variant;

/// How many intercepted messages are kept.
pub const WIRE_MESSAGES: usize = 120;

/// The first run of a scenario, and any overlays beside it.
pub struct Timeline {
    /// From the start, with every change so far.
    script: Experiment,
    /// What the next iteration will run with.
    settings: Experiment,
    cursor: u64,
    /// The main one first.
    tracks: Vec<Track>,
    wire: VecDeque<Vec<f64>>,
}

impl Timeline {
    /// A run at iteration 0, with no overlays.
    pub fn new(scenario: Scenario) -> Result<Self, ScenarioError> {
        Self::of(scenario.into())
    }

    /// As [`Self::new`], for an experiment.
    pub fn of(script: Experiment) -> Result<Self, ScenarioError> {
        let tracks = vec![Track::new(&script, Overlay::MAIN)?];
        let settings = script.settings_at(0)?;
        Ok(Self { script, settings, cursor: 0, tracks, wire: VecDeque::new() })
    }

    /// The experiment that replays this run, changes included.
    pub fn script(&self) -> &Experiment {
        &self.script
    }

    /// The part of [`Self::script`] that a scenario holds.
    pub fn scenario(&self) -> &Scenario {
        &self.script.scenario
    }

    /// All the settings at the cursor.
    pub fn experiment(&self) -> &Experiment {
        &self.settings
    }

    /// The settings at the cursor that a scenario holds.
    pub fn settings(&self) -> &Scenario {
        &self.settings.scenario
    }

    /// The iteration that the viewer is at.
    pub fn cursor(&self) -> u64 {
        self.cursor
    }

    /// The furthest iteration reached or asked for.
    pub fn end(&self) -> u64 {
        (self.main().history().end() - 1).max(self.cursor)
    }

    /// The track of the scenario's own scheme.
    pub fn main(&self) -> &Track {
        &self.tracks[0]
    }

    /// The main track, and then the overlays.
    pub fn tracks(&self) -> &[Track] {
        &self.tracks
    }

    /// The latest messages on the first tap, oldest first.
    pub fn wire(&self) -> &VecDeque<Vec<f64>> {
        &self.wire
    }

    /// Whether the main track has yet to reach the cursor.
    pub fn is_seeking(&self) -> bool {
        self.main().is_behind(self.cursor)
    }

    /// The track of this overlay, if it is being run.
    pub fn track(&self, overlay: Overlay) -> Option<&Track> {
        self.tracks.iter().find(|track| track.overlay() == overlay)
    }

    /// As [`Self::set_overlays`], for variants.
    pub fn compare_with(&mut self, variants: &[Variant]) -> Result<(), ScenarioError> {
        self.set_overlays(&variants.iter().copied().map(Overlay::from).collect::<Vec<_>>())
    }

    /// Runs exactly these overlays beside the main track. New ones start from iteration 0.
    pub fn set_overlays(&mut self, overlays: &[Overlay]) -> Result<(), ScenarioError> {
        self.tracks.retain(|t| t.overlay() == Overlay::MAIN || overlays.contains(&t.overlay()));
        for &overlay in overlays {
            if self.track(overlay).is_none() {
                self.tracks.push(Track::new(&self.script, overlay)?);
            }
        }
        Ok(())
    }

    /// Plays one iteration. Returns false, doing nothing, while seeking or after divergence.
    pub fn advance(&mut self) -> bool {
        if self.is_seeking() || self.main().diverged() {
            return false;
        }
        self.cursor += 1;
        for index in 0..self.tracks.len() {
            if self.tracks[index].is_behind(self.cursor) {
                self.step(index);
            }
        }
        let changes = &self.script.scenario.changes;
        if changes.binary_search_by_key(&self.cursor, |change| change.at).is_ok() {
            self.refresh_settings();
        }
        true
    }

    /// Steps one track that is behind the cursor. Returns false if none is.
    pub fn catch_up(&mut self) -> bool {
        let behind = self.tracks.iter().position(|track| track.is_behind(self.cursor));
        behind.inspect(|&index| self.step(index));
        let reached = self.main().simulation().iteration();
        if reached < self.cursor && self.main().diverged() {
            self.seek(reached);
        }
        behind.is_some()
    }

    /// Moves the cursor. Call [`Self::catch_up`] until the tracks have reached it.
    pub fn seek(&mut self, iteration: u64) {
        self.cursor = iteration;
        if self.tracks[0].approach(iteration, WIRE_MESSAGES as u64) {
            self.wire.clear();
        }
        for track in &mut self.tracks[1..] {
            track.approach(iteration, 0);
        }
        self.refresh_settings();
    }

    /// As [`Self::change_experiment`]. The settings that a scenario cannot hold stay as they are.
    pub fn change_to(&mut self, settings: Scenario) -> Result<Effect, ScenarioError> {
        self.change_experiment(self.settings.with_scenario(settings))
    }

    /// Goes on with other settings, and tells what that took. On an error nothing changes.
    ///
    /// A live change is recorded at the cursor and replaces whatever came after it.
    pub fn change_experiment(&mut self, settings: Experiment) -> Result<Effect, ScenarioError> {
        settings.validate()?;
        let changed: Vec<_> = self.settings.differences(&settings).collect();
        let wanted = &settings;
        let with_effect =
            |effect| changed.iter().filter(move |known| known.effect_in(wanted) == effect);
        let live: Vec<_> = with_effect(Effect::Live).collect();
        let nothing_to_continue = self.end() == 0 || self.main().diverged();
        if with_effect(Effect::Restart).count() > 0 || (nothing_to_continue && !live.is_empty()) {
            return self.restart_experiment(settings).map(|()| Effect::Restart);
        }
        if !live.is_empty() {
            let mut change = Change { at: self.cursor, set: Default::default() };
            change.set.extend(
                live.iter().map(|known| (known.path.to_owned(), known.value_in(&settings))),
            );
            self.record(change)?;
        }
        for known in with_effect(Effect::Cosmetic) {
            self.script.set(known.path, &known.value_in(&settings))?;
        }
        // Going alone chooses its step for the length of the run.
        if settings.scenario.iterations != self.settings.scenario.iterations {
            for track in self.tracks.iter_mut().filter(|track| track.overlay() == Overlay::ALONE) {
                *track = Track::new(&self.script, Overlay::ALONE)?;
            }
        }
        self.settings = settings;
        Ok(if live.is_empty() { Effect::Cosmetic } else { Effect::Live })
    }

    /// As [`Self::restart_experiment`]. The settings that a scenario cannot hold stay as they are.
    pub fn restart_with(&mut self, scenario: Scenario) -> Result<(), ScenarioError> {
        self.restart_experiment(self.settings.with_scenario(scenario))
    }

    /// Starts again from iteration 0, with the same overlays.
    pub fn restart_experiment(&mut self, script: Experiment) -> Result<(), ScenarioError> {
        let mut fresh = Self::of(script)?;
        fresh.set_overlays(&self.tracks.iter().map(Track::overlay).collect::<Vec<_>>())?;
        *self = fresh;
        Ok(())
    }

    /// Goes back to `iteration`, and forgets every change from there on.
    pub fn undo_from(&mut self, iteration: u64) {
        self.seek(iteration);
        self.script.scenario.changes.retain(|change| change.at < iteration);
        self.branch();
        self.refresh_settings();
    }

    fn record(&mut self, mut change: Change) -> Result<(), ScenarioError> {
        let changes = &mut self.script.scenario.changes;
        let earlier = changes.partition_point(|made| made.at < change.at);
        if earlier >= limits::CHANGES {
            let problem = format!("has reached its limit of {earlier} changes; reset it to go on");
            return Err(ScenarioError::invalid("the run", problem));
        }
        // Changes at one iteration merge, and the newest value wins.
        for made in changes.drain(earlier..).rev().filter(|made| made.at == change.at) {
            for (path, value) in made.set {
                change.set.entry(path).or_insert(value);
            }
        }
        changes.push(change);
        self.branch();
        Ok(())
    }

    fn branch(&mut self) {
        for track in &mut self.tracks {
            track.branch(self.cursor, &self.script.scenario.changes);
        }
    }

    fn refresh_settings(&mut self) {
        if let Ok(settings) = self.script.settings_at(self.cursor) {
            self.settings = settings;
        }
    }

    fn step(&mut self, index: usize) {
        self.tracks[index].step();
        if index > 0 {
            return;
        }
        let Some(message) = self.tracks[0].simulation().intercepted() else {
            return self.wire.clear();
        };
        let reused = if self.wire.len() == WIRE_MESSAGES { self.wire.pop_front() } else { None };
        let mut row = reused.unwrap_or_default();
        message.clone_into(&mut row);
        self.wire.push_back(row);
    }
}
