//! Plays a step's scenes as the page does.

use twinveil_engine::likeness::Likeness;
use twinveil_engine::snapshot::LinkTrace;
use twinveil_engine::timeline::Track;
use twinveil_engine::{Scenario, Simulation};
use twinveil_state::Run;
use twinveil_state::lesson::{Step, script};
use twinveil_state::outcome::Levels;

/// Those that the steps use. The browser tests show that the page has them.
pub const PANELS: &[&str] = &[
    "network",
    "plot",
    "tap",
    "key",
    "costs",
    "message",
    "sentence",
    "insider",
    "epsilon",
    "pairs",
    "audit",
    "game",
    "figure",
    "method",
    "plane",
    "record-plane",
    "clock",
    "wrong-key",
];

pub fn file(name: &str) -> String {
    let path = format!("{}/../../www/lesson/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

pub fn step(name: &str) -> Step {
    script::read(&file(name), PANELS).unwrap_or_else(|fault| panic!("{name}: {fault:?}"))
}

/// A step, played to the end of one of its parts.
pub struct Played {
    pub step: Step,
    part: usize,
    pub run: Run,
}

impl Played {
    pub fn question(name: &str) -> Self {
        Self::from_link(name, 0)
    }

    pub fn from_link(name: &str, part: usize) -> Self {
        let mut played = Self { step: step(name), part, run: Run::default() };
        played.play();
        played
    }

    pub fn next(&mut self) {
        self.part += 1;
        self.play();
    }

    fn play(&mut self) {
        let (scene, before) =
            (&self.step.parts[self.part].scene, self.step.parts[..self.part].last());
        scene.play(&mut self.run, before.map(|part| &part.scene)).unwrap();
        self.run.timeline.seek(scene.end());
        while self.run.timeline.catch_up() {}
        assert_eq!(*self.run.timeline.script(), scene.script);
    }

    /// The words must be in this part, the right choice or the finding, so that neither drifts from its check.
    #[track_caller]
    pub fn says(&self, words: &str, holds: bool) {
        let right = self.step.choices.iter().any(|(choice, right)| *right && choice == words);
        let part = &self.step.parts[self.part];
        let text = [&*part.headline, &part.text, &part.prompt, &self.step.finding]
            .concat()
            .replace("&apos;", "'");
        assert!(right || text.contains(words), "the text no longer says: {words}");
        let tracks = self.run.timeline.tracks().iter();
        let levels: Vec<_> = tracks.map(|track| Levels::of(&self.run.timeline, track)).collect();
        assert!(holds, "not so: {words}\n{levels:?}");
    }

    pub fn levels(&self) -> Levels {
        Levels::of(&self.run.timeline, self.run.timeline.main())
    }

    pub fn msd(&self) -> f64 {
        self.levels().msd
    }

    pub fn eve_msd(&self) -> f64 {
        self.levels().eavesdropper.unwrap()[0]
    }

    pub fn similarity(&self) -> f64 {
        self.levels().eavesdropper.unwrap()[1]
    }

    pub fn likeness(&self) -> Likeness {
        Likeness::of(self.similarity())
    }

    pub fn track(&self, id: &str) -> &Track {
        self.run.timeline.tracks().iter().find(|track| track.overlay().id() == id).unwrap()
    }

    pub fn curve(&self, id: &str) -> f64 {
        Levels::of(&self.run.timeline, self.track(id)).msd
    }

    pub fn simulation(&self) -> &Simulation {
        self.run.timeline.main().simulation()
    }

    pub fn trace(&self) -> LinkTrace {
        self.simulation().link_trace().unwrap()
    }

    /// Iterations from the scene's start until a curve is 20 dB below knowing nothing.
    pub fn time_to_learn(&self, id: &str, start: u64) -> u64 {
        let mut points = self.track(id).history().points(start + 1..=self.run.timeline.cursor());
        points.find(|point| point.msd < point.baseline - 20.0).unwrap().iteration - start
    }

    /// The same run with other settings from its start, after some iterations.
    pub fn what_if(&self, iterations: u64, edit: impl FnOnce(&mut Scenario)) -> Simulation {
        let mut settings = self.run.timeline.experiment().clone();
        edit(settings.scenario_mut());
        let mut simulation = Simulation::of(&settings, 0).unwrap();
        (0..iterations).for_each(|_| _ = simulation.step());
        simulation
    }
}
