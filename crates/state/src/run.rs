//! The live run: a timeline, and how it is being played.

use twinveil_engine::network::{Graph, Position};
use twinveil_engine::scenario::NetworkSettings;
use twinveil_engine::timeline::{History, Timeline, Track};
use twinveil_engine::{Choice, Experiment, Overlay, ScenarioError};

use crate::outcome;

/// Iterations a second.
pub const SPEEDS: [u32; 7] = [2, 10, 30, 60, 240, 1000, 100_000];
pub(crate) const USUAL_SPEED: u32 = 60;
/// The part of a frame that the simulation may take.
const WORK_MS: f64 = 8.0;
const CATCH_UP_MS: f64 = 4.0;
/// Numbers in all estimates and messages, beyond which an iteration outlasts a frame.
const HEAVY_NUMBERS: usize = 500_000;
/// Time beyond this, as in a hidden tab, is not made up for.
const LONGEST_FRAME_MS: f64 = 250.0;

/// Where a run pauses by itself, so that a lesson's scene holds still while it is discussed.
#[derive(Clone, Copy, Debug)]
pub struct Rest {
    pub at: u64,
    /// A change of settings wakes the run for this many iterations.
    pub after_change: u64,
}

pub struct Run {
    pub timeline: Timeline,
    pub playing: bool,
    /// Iterations a second.
    pub speed: u32,
    pub rest: Option<Rest>,
    /// Curves beside the main one and the reference.
    overlays: Vec<Overlay>,
    /// A curve kept from an earlier run or branch.
    pub pinned: Option<History>,
    /// Where the nodes stand.
    pub positions: Vec<Position>,
    /// The links that are up at the cursor, and the settings that both were made from.
    pub graph: Graph,
    drawn_from: NetworkSettings,
    /// Iterations that the clock has called for and that are not yet done.
    owed: f64,
    advanced_at: f64,
    idle_until: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Progress {
    /// Some track took a step.
    pub moved: bool,
    /// A scripted change came due, or the run stopped.
    pub changed: bool,
    /// There is more to do in the next frame.
    pub busy: bool,
}

impl Default for Run {
    fn default() -> Self {
        Self::new(Experiment::default()).expect("the defaults are valid")
    }
}

impl Run {
    /// Playing, from iteration 0.
    pub fn new(experiment: Experiment) -> Result<Self, ScenarioError> {
        let timeline = Timeline::of(experiment)?;
        let network = timeline.settings().network.clone();
        let mut run = Self {
            playing: true,
            speed: USUAL_SPEED,
            rest: None,
            overlays: Vec::new(),
            pinned: None,
            positions: network.layout(),
            graph: Graph::new(&network, network.weights),
            drawn_from: network,
            owed: 0.0,
            advanced_at: f64::NEG_INFINITY,
            idle_until: 0.0,
            timeline,
        };
        run.show_curves(&[Overlay::REFERENCE])?;
        Ok(run)
    }

    /// The curves that were asked for beside the main one and the reference.
    pub fn overlays(&self) -> &[Overlay] {
        &self.overlays
    }

    /// Draws these beside the main curve and the reference.
    pub fn set_overlays(&mut self, overlays: Vec<Overlay>) -> Result<(), ScenarioError> {
        self.show_curves(&[vec![Overlay::REFERENCE], overlays].concat())
    }

    /// What [`Self::show_curves`] needs to draw the same on another run.
    pub fn curves(&self) -> Vec<Overlay> {
        let reference = self.timeline.track(Overlay::REFERENCE).map(Track::overlay);
        reference.into_iter().chain(self.overlays.iter().copied()).collect()
    }

    /// Draws these beside the main curve, the reference only if it is among them.
    ///
    /// On an error, such as an overlay too heavy for this network, nothing changes.
    pub fn show_curves(&mut self, curves: &[Overlay]) -> Result<(), ScenarioError> {
        let mut overlays = curves.to_vec();
        overlays.retain(|&curve| curve != Overlay::REFERENCE);
        for overlay in &overlays {
            let mut varied = overlay.of(self.timeline.experiment());
            // Only the work that it takes matters here.
            varied.scenario_mut().algorithm.step_size =
                self.timeline.settings().algorithm.step_size;
            varied.validate()?;
        }
        let alone = self.has_price().then_some(Overlay::ALONE);
        let alone = alone.filter(|_| curves.contains(&Overlay::REFERENCE));
        self.timeline.set_overlays(&[curves, alone.as_slice()].concat())?;
        self.overlays = overlays;
        Ok(())
    }

    /// Whether privacy or cooperation has a price here, which is only fair beside going alone.
    pub fn has_price(&self) -> bool {
        self.timeline.experiment().map().is_some()
            || self.timeline.settings().records.clip.is_some()
    }

    /// Going alone joins the reference, and leaves it, as the settings change.
    pub(crate) fn follow_price(&mut self) {
        let is_drawn = |overlay| self.timeline.track(overlay).is_some();
        let is_due = self.has_price() && is_drawn(Overlay::REFERENCE);
        if is_drawn(Overlay::ALONE) != (is_due || self.overlays.contains(&Overlay::ALONE)) {
            self.show_curves(&self.curves()).ok();
        }
    }

    /// What the plot and its tables call a track.
    pub fn curve_name(&self, track: &Track) -> &'static str {
        let (settings, is_town) =
            (self.timeline.settings(), self.timeline.experiment().map().is_some());
        if track.overlay() == Overlay::REFERENCE && is_town && !settings.profile().cooperates {
            "No privacy, together"
        } else if track.overlay() != Overlay::MAIN {
            track.overlay().label()
        } else if self.overlays.iter().any(|&overlay| overlay != Overlay::ALONE) {
            settings.key_rule().map_or(settings.algorithm.kind.label(), Choice::label)
        } else if is_town && settings.profile().cooperates {
            "Together"
        } else {
            "Network"
        }
    }

    pub(crate) fn advance(&mut self, now: f64, clock: &dyn Fn() -> f64) -> Progress {
        if now < self.idle_until {
            self.follow_network();
            return Progress { busy: true, ..Progress::default() };
        }
        self.follow_price();
        let in_time = || clock() < now + WORK_MS;
        let (was_playing, mut progress) = (self.playing, Progress::default());
        let elapsed = now - std::mem::replace(&mut self.advanced_at, now);
        let elapsed = if elapsed > LONGEST_FRAME_MS { 1000.0 / 60.0 } else { elapsed };
        let last_change = outcome::last_change(&self.timeline);

        if self.playing && !self.timeline.is_seeking() {
            self.owed += f64::from(self.speed) * elapsed / 1000.0;
            // Rounding, not flooring, keeps one iteration a frame steady under jitter.
            while self.playing && self.owed >= 0.5 && (!progress.moved || in_time()) {
                self.owed -= 1.0;
                progress.moved |= self.timeline.advance();
                self.playing = !self.should_stop(last_change);
            }
            self.owed = self.owed.min(0.5);
        }
        // Curves that lag get time of their own, or a fast run would never let them catch up.
        let mut behind = true;
        while behind && (!progress.moved || clock() < now + WORK_MS + CATCH_UP_MS) {
            behind = self.timeline.catch_up();
            progress.moved |= behind;
        }
        if progress.moved && self.is_heavy() {
            // A gap after each long iteration lets the page answer the visitor.
            let spent = clock() - now;
            self.idle_until = now + spent + (spent / 2.0).min(LONGEST_FRAME_MS);
        }
        self.playing &= !self.timeline.main().diverged();
        self.follow_network();
        progress.changed =
            was_playing != self.playing || last_change != outcome::last_change(&self.timeline);
        progress.busy = self.playing || behind;
        progress
    }

    /// Whether one iteration is too much work for a frame, even on an idle machine.
    pub fn is_heavy(&self) -> bool {
        let vectors = self.graph.nodes() + self.graph.links().len();
        vectors.saturating_mul(self.timeline.settings().signal.length) > HEAVY_NUMBERS
    }

    /// At the visitor's stop, on divergence, or after a whole run's length of getting nowhere.
    fn should_stop(&self, last_change: u64) -> bool {
        let (cursor, settings) = (self.timeline.cursor(), self.timeline.settings());
        self.timeline.main().diverged()
            || settings.stop_at == Some(cursor)
            || self.rest.is_some_and(|rest| rest.at == cursor)
            || (cursor == last_change + settings.iterations && outcome::is_lost(&self.timeline))
    }

    fn follow_network(&mut self) {
        let network = &self.timeline.settings().network;
        if *network == self.drawn_from {
            return;
        }
        let (cut, dropped) = (network.cut.clone(), network.dropped.clone());
        let before = std::mem::replace(&mut self.drawn_from, network.clone());
        if *network != (NetworkSettings { cut, dropped, weights: network.weights, ..before }) {
            self.positions = network.layout();
        }
        self.graph = Graph::new(network, network.weights);
    }
}
