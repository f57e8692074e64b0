//! The Lesson view: short steps from `www/lesson/`, each played on Explore's stage.

mod card;
mod library;
pub mod tools;

use std::cell::RefCell;

use twinveil_state::lesson::{Course, Destination, Screen};
use twinveil_state::{Interaction, Layout, Notice, State, Tone, View, text};
use web_sys::Element;

use self::library::{Library, Trouble};
use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::panels::{game, message};
use crate::widgets::on_demand::{self, Missing};

/// The course and the screen are kept while another view is open.
#[derive(Default)]
struct Lesson {
    library: Library,
    /// Without steps until the index has arrived.
    course: Course,
    screen: Screen,
    /// How many parts the step on the screen has, or 0 if none is there.
    parts: usize,
    /// What is shown in place of the screen.
    trouble: Option<Trouble>,
}

thread_local! {
    static LESSON: RefCell<Lesson> = RefCell::default();
}

pub fn mount() {
    app::address::on_open(|state| LESSON.with_borrow_mut(|lesson| lesson.open(state)));
    on_demand::on_news(|state| LESSON.with_borrow_mut(|lesson| lesson.follow_files(state)));
    app::on_action("lesson-next", |state, _| turn(state, true));
    app::on_action("lesson-back", |state, _| turn(state, false));
    app::on_action("lesson-open", |state, button| {
        go(state, None, &|lesson| {
            lesson.course = lesson.library.courses.get(number(button)?)?.clone();
            Some(lesson.course.first())
        });
    });
    app::on_action("lesson-step", |state, button| {
        go(state, None, &|_| Some(Screen::Step(number(button)?, 0)));
    });
    app::on_action("lesson-guess", |state, button| {
        go(state, number(button), &|lesson| lesson.next());
    });
    app::on_action("talk-tool", |state, _| tools::excuse_if_missing(state));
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

/// Goes to the next screen or the one before. A step is skipped only once it is known to be late.
pub fn turn(state: &mut State, forwards: bool) {
    go(state, None, &|lesson| match lesson.trouble {
        _ if !forwards => lesson.previous(),
        Some(Trouble::Missing(Missing::OnItsWay)) if lesson.screen != Screen::Title => None,
        _ => lesson.next(),
    });
}

/// Focus follows to the new words: a screen reader starts there, and Space is free to pause.
fn go(state: &mut State, guess: Option<usize>, choose: &dyn Fn(&mut Lesson) -> Option<Screen>) {
    LESSON.with_borrow_mut(|lesson| {
        if let Some(screen) = choose(lesson).filter(|_| !lesson.course.steps.is_empty()) {
            let is_answer = lesson.screen.name() == "question" && screen.name() == "answer";
            (lesson.screen, state.notice) = (screen, None);
            lesson.show(state, guess);
            // Only on the way forwards, so that going back is never taken for a guess.
            game::restart(is_answer);
            dom::find("#lesson-page").take_focus();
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
    fn next(&self) -> Option<Screen> {
        self.course.after(self.screen, self.parts)
    }

    fn previous(&self) -> Option<Screen> {
        self.course.before(self.screen, self.parts)
    }

    /// Shows the screen that a link names, or else the last one seen.
    fn open(&mut self, state: &mut State) {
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
            (self.course, self.screen) = (found.course, found.screen);
            found.problem.inspect(|problem| refuse(state, problem));
        } else if self.course.steps.is_empty() {
            self.course = self.library.courses[0].clone();
            self.screen = self.course.first();
        }
        self.show(state, None);
    }

    /// A screen that is already playing is left alone.
    fn follow_files(&mut self, state: &mut State) {
        if state.view != View::Lesson {
            return;
        }
        if self.course.steps.is_empty() {
            return self.open(state);
        }
        if matches!(self.trouble, Some(Trouble::Missing(_))) && self.needs().err() != self.trouble {
            return self.show(state, None);
        }
        self.prepare_the_rest();
    }

    fn needs(&mut self) -> Result<(), Trouble> {
        match self.screen.step() {
            Some(step) => self.library.step(&self.course.steps[step]).map(drop),
            None => tools::install().map_err(Trouble::Missing),
        }
    }

    fn show(&mut self, state: &mut State, guess: Option<usize>) {
        (state.sliding, state.interaction) = (None, Interaction::default());
        (self.parts, self.trouble) = (0, None);
        game::restart(false);
        if let Err(trouble) = self.play(state, guess) {
            self.show_trouble(state, trouble);
        }
        self.course.write_link(self.screen, &mut state.options);
        card::show_contents(&self.library.courses, &self.course, self.screen);
        card::show_buttons(self.screen, self.previous(), self.next());
        self.prepare_the_rest();
    }

    fn play(&mut self, state: &mut State, guess: Option<usize>) -> Result<(), Trouble> {
        let Screen::Step(place, part) = self.screen else {
            self.needs()?;
            card::show_page(self.screen.name(), "");
            clear_stage(state);
            return Ok(());
        };
        let name = &self.course.steps[place];
        let step = self.library.step(name)?;
        let part = part.min(self.course.last_part(step.parts.len()));
        (self.screen, self.parts) = (Screen::Step(place, part), step.parts.len());
        card::show_page(self.screen.name(), &card::markup(&step, part, guess));

        let (scene, before) = (&step.parts[part].scene, step.parts[..part].last());
        state.layout = scene.layout();
        message::set_moving(part == 1);
        let played = scene.play(&mut state.run, before.map(|part| &part.scene));
        played.map_err(|error| Trouble::Faulty(format!("lesson/{name}.txt: {error}")))
    }

    fn show_trouble(&mut self, state: &mut State, trouble: Trouble) {
        clear_stage(state);
        match &trouble {
            Trouble::Missing(missing) => card::show_page("missing", &missing.markup()),
            Trouble::Faulty(cause) => {
                card::show_page("missing", "<p>This could not be opened.</p>");
                refuse(state, cause);
            }
        }
        self.trouble = Some(trouble);
    }

    /// The screen's own files were asked for first, so they are never queued behind these.
    fn prepare_the_rest(&mut self) {
        self.library.fetch_all(&self.course);
        card::name_steps(&mut self.library, &self.course);
        tools::inform(&self.library, &self.course, self.screen, self.next());
    }
}
