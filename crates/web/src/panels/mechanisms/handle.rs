//! A drawing's one slider. Its value is the panel's option `handle`: a number, or a stage's name.

use std::cell::Cell;
use std::thread::LocalKey;

use twinveil_state::{State, text};

use crate::app::{self, Frame};
use crate::browser::dom::{self, ElementExt};

/// When a lesson or a link moves the handle, it glides by one unit in this time.
const GLIDE_MS: f64 = 900.0;
/// After a longer wait than this between two frames, the glide does not jump.
const LONGEST_FRAME_MS: f64 = 100.0;

/// Where the handle was last drawn, and when.
pub type Shown = Cell<Option<(f64, f64)>>;

pub struct Handle {
    pub panel: &'static str,
    /// The names of the values 0, 1, 2 and so on. Empty if the handle has no stages.
    pub stages: &'static [&'static str],
    pub usual: f64,
    /// Whether dragging pauses the run, since the drawing shows one iteration.
    pub pauses: bool,
    pub shown: &'static LocalKey<Shown>,
}

impl Handle {
    pub fn mount(&'static self) {
        let panel = dom::find(&format!("#{}", self.panel));
        dom::listen(&panel, "input", move |event| {
            let Some(slider) = dom::closest(&event, "[type=range]") else { return };
            self.set(slider.value());
        });
        dom::listen(&panel, "click", move |event| {
            if let Some(stage) = dom::closest(&event, ".stops li") {
                self.choose(stage.attribute("data-stage"));
            }
        });
    }

    /// At once, as under the visitor's finger.
    fn set(&'static self, value: String) {
        self.shown.set(None);
        self.choose(value);
    }

    fn choose(&'static self, value: String) {
        app::update(move |state| {
            state.layout.options.set(&format!("{}.handle", self.panel), Some(&value));
            if self.pauses && state.run.timeline.cursor() == 0 {
                state.run.timeline.advance();
            }
            state.run.playing &= !self.pauses;
        });
    }

    /// Brings the slider up to date, and returns its value, which is within `[least, most]`.
    pub fn follow(&self, state: &State, frame: &Frame, [least, most]: [f64; 2]) -> f64 {
        let find = |part: &str| dom::find(&format!("#{} {part}", self.panel));
        let asked = self.asked(state);
        let goal = asked.as_ref().map_or(self.usual, |&value| value).clamp(least, most);
        let value = self.glide_towards(goal, frame);
        let slider = find("[type=range]");
        if frame.changed {
            find(".problem").set_problem(&asked.err().unwrap_or_default());
            slider.set("min", &least.to_string());
            slider.set("max", &most.to_string());
            let stage = self.stages.get(goal.ceil() as usize);
            slider.set(
                "aria-valuetext",
                &stage.map_or_else(|| text::fixed(goal, 2), |&name| name.into()),
            );
        }
        slider.set_value(&value.to_string());
        for (stage, label) in dom::all(&format!("#{} .stops li", self.panel)).enumerate() {
            label.flag("hidden", stage as f64 > most);
            label.flag("data-reached", stage as f64 == value.ceil());
        }
        value
    }

    fn asked(&self, state: &State) -> Result<f64, String> {
        let Some(word) = state.layout.option(self.panel, "handle") else { return Ok(self.usual) };
        let stage = self.stages.iter().position(|&name| name == word).map(|stage| stage as f64);
        let number = serde_json::from_str(word).ok();
        stage.or(number).ok_or_else(|| {
            let wanted = [&["a number"], self.stages].concat().join(", ");
            format!("{}.handle takes {wanted}; not \"{}\".", self.panel, text::shortened(word, 40))
        })
    }

    fn glide_towards(&self, goal: f64, frame: &Frame) -> f64 {
        let shown = self.shown.get().filter(|_| !frame.is_film && !frame.calm);
        let value = shown.map_or(goal, |(before, then)| {
            let reach = (frame.now - then).clamp(0.0, LONGEST_FRAME_MS) / GLIDE_MS;
            // Going back is not part of any story.
            if goal < before && !self.stages.is_empty() {
                goal
            } else {
                goal.clamp(before - reach, before + reach)
            }
        });
        self.shown.set((!frame.is_film).then_some((value, frame.now)));
        if value != goal {
            app::refresh();
        }
        value
    }
}
