//! The Lesson view: short steps from `www/lesson/`, each played on Explore's stage.
//!
//! A step asks a question, shows the answer and then tries something, one part at a time.

mod card;
#[cfg(test)]
mod claims;
mod library;
mod prose;
mod scene;
mod script;

use std::cell::RefCell;

use twinveil_state::{Interaction, Layout, Notice, State, Tone, View, text};
use web_sys::Element;

use self::library::File;
use self::script::PARTS;
use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::panels::message;

#[derive(Clone, Copy, Default)]
struct Place {
    step: usize,
    part: usize,
    /// The choice that the visitor has just made.
    guess: Option<usize>,
}

#[derive(Default)]
struct Lesson {
    /// Empty until they have arrived.
    files: Vec<File>,
    loading: bool,
    /// Kept while another view is open.
    place: Place,
}

thread_local! {
    static LESSON: RefCell<Lesson> = RefCell::default();
}

pub fn mount() {
    app::address::on_open(open);
    app::on_action("lesson-next", |state, _| forward(state));
    app::on_action("lesson-back", |state, _| back(state));
    app::on_action("lesson-step", |state, button| {
        go(state, &|_| number(button).map(|step| Place { step, ..Place::default() }));
    });
    app::on_action("lesson-guess", |state, button| {
        go(state, &|lesson| Some(Place { part: 1, guess: number(button), ..lesson.place }));
    });
    app::add_panel(|state, frame| {
        if frame.changed && state.view == View::Lesson {
            let (fragment, _) = state.explore_fragment(&Default::default());
            dom::find("#lesson-explore").set("href", &["#", &fragment].concat());
        }
    });
}

fn number(button: &Element) -> Option<usize> {
    button.attribute("value").parse().ok()
}

pub fn forward(state: &mut State) {
    go(state, &|lesson| {
        let Place { step, part, .. } = lesson.place;
        let (step, part) =
            if part < lesson.last_part(step) { (step, part + 1) } else { (step + 1, 0) };
        Some(Place { step, part, guess: None })
    });
}

pub fn back(state: &mut State) {
    go(state, &|lesson| {
        let (step, part) = match lesson.place {
            Place { step, part: 0, .. } => (step.checked_sub(1)?, lesson.last_part(step - 1)),
            Place { step, part, .. } => (step, part - 1),
        };
        Some(Place { step, part, guess: None })
    });
}

/// Focus follows to the new words: a screen reader starts there, and Space is free to pause.
fn go(state: &mut State, choose: &dyn Fn(&Lesson) -> Option<Place>) {
    LESSON.with_borrow_mut(|lesson| {
        if let Some(place) = choose(lesson).filter(|place| place.step < lesson.files.len()) {
            lesson.show(state, place);
            dom::find("#lesson-page").take_focus();
        }
    });
}

/// Shows the step that a link names, or else the last one seen.
fn open(state: &mut State) {
    if state.view != View::Lesson {
        return;
    }
    LESSON.with_borrow_mut(|lesson| {
        if lesson.files.is_empty() {
            clear_stage(state);
            if !std::mem::replace(&mut lesson.loading, true) {
                library::load(arrive);
            }
            return;
        }
        let Some(id) = state.options.get("step").map(str::to_owned) else {
            return lesson.show(state, lesson.place);
        };
        let step = lesson.files.iter().position(|file| file.id == id);
        let part = PARTS.iter().position(|&name| Some(name) == state.options.get("part"));
        let place = Place { step: step.unwrap_or(0), part: part.unwrap_or(0), guess: None };
        lesson.show(state, place);
        if step.is_none() {
            refuse(state, &format!("The lesson has no step \"{id}\", so this is its first"));
        }
    });
}

fn arrive(files: Result<Vec<File>, String>) {
    app::update(|state| {
        LESSON.with_borrow_mut(|lesson| lesson.loading = false);
        match files {
            Ok(files) => {
                LESSON.with_borrow_mut(|lesson| lesson.files = files);
                open(state);
            }
            Err(cause) if state.view == View::Lesson => {
                dom::find("#lesson-page").set_text("The lesson could not be opened.");
                refuse(state, &cause);
            }
            Err(_) => {}
        }
    });
}

fn clear_stage(state: &mut State) {
    state.run.playing = false;
    state.layout =
        Layout { panels: Some(Vec::new()), controls: Some(Vec::new()), ..Layout::default() };
}

fn refuse(state: &mut State, cause: &str) {
    state.notice = Some(Notice::new(Tone::Error, text::sentence(&cause)));
}

impl Lesson {
    fn last_part(&self, step: usize) -> usize {
        let step = self.files.get(step).and_then(|file| file.step.as_ref().ok());
        step.map_or(0, |step| step.parts.len() - 1)
    }

    fn show(&mut self, state: &mut State, place: Place) {
        let part = place.part.min(self.last_part(place.step));
        self.place = Place { part, ..place };
        let file = &self.files[place.step];
        state.options.set("step", Some(&file.id));
        state.options.set("part", (part > 0).then_some(PARTS[part]));
        (state.notice, state.sliding, state.interaction) = (None, None, Interaction::default());
        card::show(&self.files, self.place);

        let played = file.step.as_ref().map_err(String::clone).and_then(|step| {
            let (scene, before) = (&step.parts[part].scene, step.parts[..part].last());
            state.layout = scene.layout();
            let played = scene.play(&mut state.run, before.map(|part| &part.scene));
            played.map_err(|error| format!("lesson/{}.txt: {error}", file.id))
        });
        match played {
            Ok(()) => message::set_moving(part == 1),
            Err(cause) => {
                clear_stage(state);
                refuse(state, &cause);
            }
        }
    }
}
