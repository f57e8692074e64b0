//! Links: `#key=value&…` holds the view, the scenario and how to show them.

use serde_json::Value;
use twinveil_engine::scenario::LINK_KEY;
use twinveil_engine::{Experiment, Overlay, ScenarioError};

use super::{State, View};
use crate::run::USUAL_SPEED;
use crate::{Layout, Notice, Options, SPEEDS, Tone, text};

/// Options that outlive a move to another view.
const LASTING: [&str; 2] = ["theme", "present"];
const SIMPLE: &str = "simple";

/// How much of the run a link can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Whole,
    /// The settings at the cursor, without the changes that led there.
    SettingsOnly,
    Nothing,
}

impl State {
    /// What follows `#` in a link to this view, with the given options.
    pub fn fragment(&self, options: &Options) -> (String, Fit) {
        match self.view {
            View::Explore => self.explore_fragment(options),
            view => (format!("view={}{}", view.id(), options.encoded()), Fit::Whole),
        }
    }

    /// The same for the run on the stage, opened in Explore.
    pub fn explore_fragment(&self, options: &Options) -> (String, Fit) {
        let bare = format!("view={}", View::Explore.id());
        let mut options = options.clone();
        let overlays: Vec<_> = self.run.overlays().iter().map(|overlay| overlay.id()).collect();
        options.set("compare", Some(overlays.join(",").as_str()).filter(|ids| !ids.is_empty()));
        let speed = (self.run.speed != USUAL_SPEED).then(|| self.run.speed.to_string());
        options.set("speed", speed.as_deref());
        // The simple stage would hide controls that the link names, or that a lesson's scene needs.
        let is_simple =
            self.simple && self.view == View::Explore && options.get("controls").is_none();
        options.set(SIMPLE, is_simple.then_some("1"));
        let whole = self.run.timeline.script().to_link().map(|link| (link, Fit::Whole));
        let fitted = whole.or_else(|_| self.experiment().to_link().map(|l| (l, Fit::SettingsOnly)));
        let (start, fit) = fitted.unwrap_or((bare, Fit::Nothing));
        (start + &options.encoded() + &self.layout.options.encoded(), fit)
    }

    /// Shows what a link asks for. Without a scenario, the run goes on as it is.
    ///
    /// Returns whether the link says all that [`Self::fragment`] would.
    pub fn open_link(&mut self, fragment: &str) -> bool {
        let before = std::mem::replace(&mut self.options, Options::parse(fragment));
        for key in LASTING {
            if self.options.get(key).is_none() {
                self.options.set(key, before.get(key));
            }
        }
        let view = View::ALL.into_iter().find(|view| Some(view.id()) == self.options.get("view"));
        self.show(view.unwrap_or_default());
        self.notice = None;
        let (panels, controls) = (self.options.list("panels"), self.options.list("controls"));
        let names_parts = panels.is_some() || controls.is_some();
        let options = self.options.take_for_panels();
        self.layout = Layout { panels, controls, detail: String::new(), options };

        let has_scenario = self.options.get(LINK_KEY).is_some();
        if has_scenario || names_parts || self.options.get(SIMPLE).is_some() {
            self.simple = self.options.is_on(SIMPLE);
        }
        if has_scenario && self.view == View::Explore {
            self.open_scenario(fragment);
        }
        let speed = self.options.get("speed").and_then(|speed| speed.parse::<u32>().ok());
        self.run.speed =
            speed.map_or(self.run.speed, |speed| speed.clamp(1, SPEEDS[SPEEDS.len() - 1]));
        self.run.playing &= !self.options.is_on("paused");
        for key in [LINK_KEY, "view", "compare", SIMPLE] {
            self.options.set(key, None);
        }
        has_scenario || self.view != View::Explore || fragment.is_empty()
    }

    fn open_scenario(&mut self, fragment: &str) {
        match Experiment::from_link(fragment) {
            Ok(scenario) if scenario == *self.run.timeline.script() => {}
            Ok(scenario) => {
                self.replace(scenario);
                self.skip_to_last_change();
                self.run.playing = true;
            }
            Err(error) => self.refuse_link(&error),
        }
        let named = self.options.list("compare").unwrap_or_default();
        let overlays = Overlay::all().filter(|known| named.iter().any(|id| id == known.id()));
        if let Err(error) = self.run.set_overlays(overlays.collect()) {
            self.report(Err(error));
        }
    }

    fn refuse_link(&mut self, error: &ScenarioError) {
        let untouched = *self.run.timeline.script() == Experiment::default();
        let instead = if untouched { "The defaults are" } else { "Your earlier scenario is" };
        let cause = text::sentence(error);
        let text = format!("This link could not be opened. {cause} {instead} running instead.");
        self.notice = Some(Notice::new(Tone::Error, text));
        if let Some(instead) = self.options.get(LINK_KEY).and_then(without_map) {
            self.offer_way_out("Open it without the town", instead);
        }
    }
}

/// A refused scenario, if its map was all that stood in its way.
fn without_map(json: &str) -> Option<Experiment> {
    let mut scenario: Value = serde_json::from_str(json).ok()?;
    scenario.get_mut("signal")?.as_object_mut()?.remove("map")?;
    Experiment::from_value(&scenario).ok()
}
