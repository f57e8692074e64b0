//! What the stage shows during one part of a step.

use twinveil_engine::{Experiment, ScenarioError, Variant};

use crate::{Layout, Rest, Run};

#[derive(Clone, Debug)]
pub struct Scene {
    /// The settings from `start` on.
    pub settings: Experiment,
    /// The whole run up to here, with the changes of earlier scenes.
    pub script: Experiment,
    pub start: u64,
    /// How many iterations it plays before it rests.
    pub length: u64,
    pub speed: u32,
    pub curves: Vec<Variant>,
    pub panels: Vec<String>,
    pub controls: Vec<String>,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            settings: Experiment::default(),
            script: Experiment::default(),
            start: 0,
            length: 400,
            speed: 60,
            curves: Vec::new(),
            panels: vec!["network".to_owned(), "plot".to_owned()],
            controls: Vec::new(),
        }
    }
}

impl Scene {
    pub fn end(&self) -> u64 {
        self.start + self.length
    }

    pub fn layout(&self) -> Layout {
        let mut controls = self.controls.clone();
        controls.push("transport".to_owned());
        Layout { panels: Some(self.panels.clone()), controls: Some(controls), ..Layout::default() }
    }

    /// Plays from `start`, the same whatever the visitor has done. A run that is still as the
    /// scene `before` left it goes on without a replay.
    pub fn play(&self, run: &mut Run, before: Option<&Self>) -> Result<(), ScenarioError> {
        let untouched = before.is_some_and(|before| before.script == *run.timeline.script());
        if untouched && self.start > 0 {
            run.timeline.seek(self.start);
            run.timeline.change_experiment(self.settings.clone())?;
        } else {
            *run = Run::new(self.script.clone())?;
            run.timeline.seek(self.start);
        }
        let mut overlays = self.curves.clone();
        overlays.retain(|&curve| curve != Variant::Reference);
        run.set_overlays(overlays)?;
        // The reference could give an answer away, so it too is drawn only if listed.
        run.timeline.compare_with(&self.curves)?;
        run.rest = Some(Rest { at: self.end(), after_change: self.length });
        (run.playing, run.speed) = (true, self.speed);
        Ok(())
    }
}
