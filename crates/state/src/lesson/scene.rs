//! What the stage shows during one part of a step.

use serde_json::Value;
use twinveil_engine::scenario::Parameter;
use twinveil_engine::{Experiment, Overlay, ScenarioError};

use crate::{Layout, Options, Rest, Run, State, outcome};

const USUAL_LENGTH: u64 = 400;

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
    pub curves: Vec<Overlay>,
    pub panels: Vec<String>,
    pub controls: Vec<String>,
    /// What the projector shows instead, where that differs.
    pub projected_panels: Option<Vec<String>>,
    pub projected_controls: Option<Vec<String>>,
    /// For the panels, each as `panel.option`.
    pub options: Options,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            settings: Experiment::default(),
            script: Experiment::default(),
            start: 0,
            length: USUAL_LENGTH,
            speed: 60,
            curves: Vec::new(),
            panels: vec!["network".to_owned(), "plot".to_owned()],
            controls: Vec::new(),
            projected_panels: None,
            projected_controls: None,
            options: Options::default(),
        }
    }
}

impl Scene {
    pub fn end(&self) -> u64 {
        self.start + self.length
    }

    pub fn layout(&self, on_projector: bool) -> Layout {
        let choose = |projected: &Option<Vec<String>>, usual: &Vec<String>| {
            projected.as_ref().filter(|_| on_projector).unwrap_or(usual).clone()
        };
        let mut controls = choose(&self.projected_controls, &self.controls);
        controls.extend((self.length > 0).then(|| "transport".to_owned()));
        Layout {
            panels: Some(choose(&self.projected_panels, &self.panels)),
            controls: Some(controls),
            options: self.options.clone(),
            ..Layout::default()
        }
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
        self.play_until(run, self.end())
    }

    /// Takes over a run in which the visitor has already made this scene's change.
    pub fn go_on(&self, run: &mut Run) -> Result<(), ScenarioError> {
        let end = outcome::last_change(&run.timeline) + self.length;
        self.play_until(run, end.max(run.timeline.cursor()))
    }

    fn play_until(&self, run: &mut Run, end: u64) -> Result<(), ScenarioError> {
        // The reference could give an answer away, so it too is drawn only if listed.
        run.show_curves(&self.curves)?;
        let after_change = if self.length > 0 { self.length } else { USUAL_LENGTH };
        run.rest = Some(Rest { at: end, after_change });
        (run.playing, run.speed) = (end > run.timeline.cursor(), self.speed);
        Ok(())
    }

    /// Whether the visitor has done by hand what the `next` scene does. Where this scene offers
    /// settings that it changes, all of those must have followed. Otherwise any one change will do.
    pub fn is_left_towards(&self, next: &Self, state: &State) -> bool {
        let has_followed = |setting: &Parameter| {
            let [from, now, to] =
                [&self.settings, state.experiment(), &next.settings].map(|it| setting.value_in(it));
            match ([&from, &now, &to].map(Value::as_f64), now.as_array().zip(to.as_array())) {
                // A number need only move the same way, unless it is to be switched off.
                ([Some(from), Some(now), Some(to)], _) if to != 0.0 => {
                    (now - from) * (to - from) > 0.0
                }
                (_, Some((chosen, wanted))) => now != from && chosen.len() >= wanted.len(),
                _ => now == to,
            }
        };
        let changed = || self.settings.differences(&next.settings);
        let offered =
            || changed().filter(|setting| self.controls.iter().any(|it| it == setting.path));
        let moves_settings = match offered().next() {
            Some(_) => offered().all(has_followed),
            None => changed().any(has_followed),
        };
        moves_settings || (next.options != self.options && state.layout.options != self.options)
    }
}

/// Whether a run has played all that it was going to. A pause is not the end.
pub fn has_come_to_rest(run: &Run) -> bool {
    let timeline = &run.timeline;
    let is_over = run.rest.is_none_or(|rest| timeline.cursor() >= rest.at)
        || timeline.main().diverged()
        || (!run.playing && outcome::is_lost(timeline));
    is_over && !timeline.is_seeking()
}

/// Goes straight to where the run would rest.
pub fn skip_to_rest(run: &mut Run) {
    if let Some(rest) = run.rest.filter(|rest| rest.at > run.timeline.cursor()) {
        run.timeline.seek(rest.at);
    }
    run.playing = false;
}
