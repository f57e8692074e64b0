//! Puts a screen on the card and the stage, and keeps the two in step.

use std::rc::Rc;

use twinveil_state::lesson::{self, Course, Destination, PartKind, Screen, Step};
use twinveil_state::{Interaction, Layout, Notice, State, Tone, View, text};

use super::card::{self, Visit};
use super::challenge::Trial;
use super::library::{Library, Trouble};
use super::tools;
use crate::app::{self, Frame};
use crate::browser::dom::{self, ElementExt};
use crate::panels::{game, message};

/// The course and the screen are kept while another view is open.
#[derive(Default)]
pub struct Lesson {
    pub library: Library,
    /// Without steps until the index has arrived.
    pub course: Course,
    pub screen: Screen,
    /// The part that a link named, until its step's file is here to place it.
    linked_part: Option<String>,
    /// The step on the screen, if there is one.
    step: Option<Rc<Step>>,
    pub visit: Visit,
    /// Present while the screen is a challenge.
    trial: Option<Trial>,
    /// The names of the steps whose challenge has been won.
    won: Vec<String>,
    /// Whether the stage was laid out for the projector.
    is_projected: bool,
    /// What is shown in place of the screen.
    pub trouble: Option<Trouble>,
}

/// How a screen is reached.
#[derive(Clone, Copy, PartialEq)]
pub enum Arrival {
    /// By a link, a step's button or going back.
    Jump,
    /// From the screen before, perhaps by one of its choices.
    Onward(Option<usize>),
}

thread_local! {
    pub static LESSON: std::cell::RefCell<Lesson> = Default::default();
}

fn is_projected(state: &State) -> bool {
    state.options.is_on("present")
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
    /// The step on the screen, and which of its parts.
    fn place(&self) -> Option<(Rc<Step>, usize)> {
        let Screen::Step(_, part) = self.screen else { return None };
        Some((self.step.clone()?, part))
    }

    fn parts(&self) -> usize {
        self.step.as_ref().map_or(0, |step| self.course.parts_shown(step))
    }

    pub fn next(&self) -> Option<Screen> {
        self.course.after(self.screen, self.parts())
    }

    pub fn previous(&self) -> Option<Screen> {
        self.course.before(self.screen, self.parts())
    }

    /// Shows the screen that a link names, or else the last one seen.
    pub fn open(&mut self, state: &mut State) {
        if state.view == View::Explore && Destination::names_a_talk(&state.options) {
            state.show(View::Lesson);
        }
        if state.view != View::Lesson {
            return;
        }
        if let Err(trouble) = self.library.open() {
            return self.show_trouble(state, trouble);
        }
        if let Some(found) = Destination::of(&state.options, &self.library.courses) {
            (self.course, self.screen, self.linked_part) = (found.course, found.screen, found.part);
            found.problem.inspect(|problem| refuse(state, problem));
        } else if self.course.steps.is_empty() {
            self.course = self.library.courses[0].clone();
            self.screen = self.course.first();
        }
        self.show(state, Arrival::Jump);
    }

    /// A screen that is already playing is left alone.
    pub fn follow_files(&mut self, state: &mut State) {
        if state.view != View::Lesson {
            return;
        }
        if self.course.steps.is_empty() {
            return self.open(state);
        }
        if matches!(self.trouble, Some(Trouble::Missing(_))) && self.needs().err() != self.trouble {
            return self.show(state, Arrival::Jump);
        }
        self.prepare_the_rest();
    }

    fn needs(&mut self) -> Result<(), Trouble> {
        match self.screen.step() {
            Some(step) => self.library.step(&self.course.steps[step]).map(drop),
            None => tools::install().map_err(Trouble::Missing),
        }
    }

    pub fn go_to(&mut self, state: &mut State, screen: Screen, arrival: Arrival) {
        (self.screen, self.linked_part) = (screen, None);
        self.show(state, arrival);
    }

    fn show(&mut self, state: &mut State, arrival: Arrival) {
        (state.sliding, state.interaction) = (None, Interaction::default());
        (self.step, self.trouble, self.visit) = (None, None, Visit::default());
        self.trial = None;
        game::restart(false);
        if let Err(trouble) = self.play(state, arrival) {
            self.show_trouble(state, trouble);
        }
        self.course.write_link(self.screen, &mut state.options);
        if let Some((step, part)) = self.place() {
            step.write_link(part, &mut state.options);
        } else if let Some(part) = &self.linked_part {
            state.options.set("part", Some(part));
        }
        card::show_contents(&self.library.courses, &self.course, self.screen);
        self.show_card();
        self.prepare_the_rest();
    }

    fn play(&mut self, state: &mut State, arrival: Arrival) -> Result<(), Trouble> {
        let Screen::Step(place, part) = self.screen else {
            self.needs()?;
            let name = if self.screen == Screen::Title { "title" } else { "findings" };
            card::begin_page(name, name);
            clear_stage(state);
            return Ok(());
        };
        let name = &self.course.steps[place];
        let step = self.library.step(name)?;
        let index = self.linked_part.take().map_or(part, |name| step.part_named(&name));
        let index = index.min(self.course.parts_shown(&step) - 1);
        let (part, before) = (&step.parts[index], step.parts[..index].last());
        card::begin_page(part.kind.id(), &part.name);

        let (scene, before) = (&part.scene, before.map(|part| &part.scene));
        let is_onward = arrival != Arrival::Jump;
        let is_done_by_hand = is_onward
            && part.kind == PartKind::Try
            && before.is_some_and(|before| before.settings != scene.settings)
            && *state.experiment() == scene.settings;
        let played = match is_done_by_hand {
            true => scene.go_on(&mut state.run),
            false => scene.play(&mut state.run, before),
        };
        let faulty = |error| Trouble::Faulty(format!("lesson/{name}.txt: {error}"));
        played.map_err(faulty)?;
        let trial = part.challenge.as_ref().map(|it| Trial::begin(it, scene.script.clone(), false));
        self.trial = trial.transpose().map_err(faulty)?;
        self.is_projected = is_projected(state);
        state.layout = scene.layout(self.is_projected);
        card::lead_with(scene.projected_panels.iter().flatten().next());
        message::set_moving(part.kind == PartKind::Answer);
        if let Arrival::Onward(guess) = arrival {
            self.visit.guess = guess;
            self.visit.is_waiting = part.kind.tells_a_result() && state.run.playing;
            // Only on the way forwards, so that going back is never taken for a guess.
            game::restart(part.kind == PartKind::Answer);
        }
        (self.screen, self.step) = (Screen::Step(place, index), Some(step));
        Ok(())
    }

    fn show_card(&self) {
        let here = self.place();
        if let Some((step, part)) = &here {
            card::show_words(&card::markup(step, *part, self.visit), self.visit.is_waiting);
            if let Some((trial, challenge)) =
                self.trial.as_ref().zip(step.parts[*part].challenge.as_ref())
            {
                trial.show(challenge);
            }
        }
        let next = match (self.next(), &here) {
            _ if self.visit.is_waiting => Some("Skip to the result"),
            (None, _) => None,
            _ if self.screen == Screen::Title => Some("Begin"),
            (Some(Screen::Step(_, part @ 1..)), Some((step, _))) => {
                Some(card::invitation(&step.parts[part], self.visit))
            }
            (Some(Screen::Step(..)), _) if self.trial.is_some() => Some("Next challenge"),
            (Some(Screen::Step(..)), _) => Some("Next step"),
            _ => Some("Sum up"),
        };
        card::show_buttons(self.previous().is_some(), next);
    }

    pub fn tell_result(&mut self) {
        self.visit.is_waiting = false;
        self.show_card();
        card::announce_first(".verdict, .prose");
    }

    /// Keeps the card in step with what the run and the visitor do on the stage.
    pub fn follow_stage(&mut self, state: &State, frame: &Frame) {
        if self.visit.is_waiting && lesson::has_come_to_rest(&state.run) {
            self.tell_result();
        }
        if !frame.is_film {
            self.follow_trial(state, frame);
        }
        if !frame.changed {
            return;
        }
        let (fragment, _) = state.explore_fragment(&Default::default());
        dom::find("#lesson-explore").set("href", &["#", &fragment].concat());
        let Some((step, part)) = self.place().filter(|_| !frame.is_film) else { return };
        let scene = &step.parts[part].scene;
        let to_try = step.parts.get(part + 1).filter(|next| next.kind == PartKind::Try);
        if !self.visit.has_tried && to_try.is_some_and(|it| scene.is_left_towards(&it.scene, state))
        {
            (self.visit.has_tried, self.visit.is_waiting) = (true, false);
            self.show_card();
            card::announce_first(".prompt small");
        }
        if self.is_projected != is_projected(state) {
            app::update(|state| LESSON.with_borrow_mut(|lesson| lesson.lay_out(state)));
        }
    }

    fn follow_trial(&mut self, state: &State, frame: &Frame) -> Option<()> {
        let ((step, part), place) = (self.place()?, self.screen.step()?);
        let (trial, challenge) = (self.trial.as_mut()?, step.parts[part].challenge.as_ref()?);
        if frame.changed && trial.is_outdated(state) {
            app::update(|state| _ = LESSON.with_borrow_mut(|lesson| lesson.renew_trial(state)));
        } else if trial.work(challenge, state) && trial.is_won() {
            self.won.push(self.course.steps[place].clone());
            card::name_steps(&mut self.library, &self.course, &self.won);
        }
        Some(())
    }

    fn renew_trial(&mut self, state: &mut State) -> Option<()> {
        let (step, part) = self.place().filter(|_| state.view == View::Lesson)?;
        let trial = self.trial.as_mut().filter(|trial| trial.is_outdated(state))?;
        trial.renew(step.parts[part].challenge.as_ref()?, state);
        Some(())
    }

    /// Presenting starts or stops. The run goes on as it is.
    fn lay_out(&mut self, state: &mut State) {
        self.is_projected = is_projected(state);
        if let Some((step, part)) = self.place().filter(|_| state.view == View::Lesson) {
            let options = std::mem::take(&mut state.layout.options);
            state.layout = Layout { options, ..step.parts[part].scene.layout(self.is_projected) };
        }
    }

    fn show_trouble(&mut self, state: &mut State, trouble: Trouble) {
        clear_stage(state);
        card::begin_page("missing", "missing");
        match &trouble {
            Trouble::Missing(missing) => card::show_words(&missing.markup(), false),
            Trouble::Faulty(cause) => {
                card::show_words("<p>This could not be opened.</p>", false);
                refuse(state, cause);
            }
        }
        self.trouble = Some(trouble);
    }

    /// The screen's own files were asked for first, so they are never queued behind these.
    fn prepare_the_rest(&mut self) {
        self.library.fetch_all(&self.course);
        card::name_steps(&mut self.library, &self.course, &self.won);
        tools::inform(&self.library, &self.course, self.screen, self.next());
    }
}
