//! The Lesson view: short steps from `www/lesson/`, each played on Explore's stage.

mod card;
mod challenge;
mod keys;
mod library;
mod player;
pub mod tools;

use twinveil_state::lesson::{self, Screen};
use twinveil_state::{State, View};
use web_sys::Element;

use self::library::Trouble;
use self::player::{Arrival, LESSON, Lesson};
use crate::app;
use crate::browser::dom::ElementExt;
use crate::widgets::on_demand::{self, Missing};

pub fn mount() {
    app::address::on_open(|state| LESSON.with_borrow_mut(|lesson| lesson.open(state)));
    on_demand::on_news(|state| LESSON.with_borrow_mut(|lesson| lesson.follow_files(state)));
    app::on_action("lesson-next", |state, _| turn(state, true));
    app::on_action("lesson-back", |state, _| turn(state, false));
    app::on_action("lesson-open", |state, button| {
        go(state, Arrival::Jump, &|lesson| {
            lesson.course = lesson.library.courses.get(number(button)?)?.clone();
            Some(lesson.course.first())
        });
    });
    app::on_action("lesson-step", |state, button| {
        go(state, Arrival::Jump, &|_| Some(Screen::Step(number(button)?, 0)));
    });
    app::on_action("lesson-guess", |state, button| {
        go(state, Arrival::Onward(number(button)), &|lesson| lesson.next());
    });
    app::on_action("talk-tool", |state, _| tools::excuse_if_missing(state));
    app::add_panel(|state, frame| {
        if state.view == View::Lesson {
            LESSON.with_borrow_mut(|lesson| lesson.follow_stage(state, frame));
        }
    });
    keys::mount();
}

fn number(button: &Element) -> Option<usize> {
    button.attribute("value").parse().ok()
}

/// Answers a clicker. While an experiment plays, a press forwards brings its end and its result.
/// A step is skipped only once it is known to be late.
pub fn turn(state: &mut State, forwards: bool) {
    if !forwards {
        return go(state, Arrival::Jump, &|lesson| lesson.previous());
    }
    if LESSON.with_borrow(|lesson| lesson.visit.is_waiting) {
        lesson::skip_to_rest(&mut state.run);
        return LESSON.with_borrow_mut(Lesson::tell_result);
    }
    go(state, Arrival::Onward(None), &|lesson| match lesson.trouble {
        Some(Trouble::Missing(Missing::OnItsWay)) if lesson.screen != Screen::Title => None,
        _ => lesson.next(),
    });
}

/// Whether [`turn`] has a use for a press. It has none before the first screen or past the last.
pub fn can_turn(forwards: bool) -> bool {
    LESSON.with_borrow(|lesson| match forwards {
        true => lesson.visit.is_waiting || lesson.next().is_some(),
        false => lesson.previous().is_some(),
    })
}

/// Every screen of the course in order, once none of its files is still on its way.
pub fn screens() -> Option<Vec<Screen>> {
    LESSON.with_borrow_mut(|Lesson { library, course, .. }| {
        let count = |name: &String| match library.step(name) {
            Err(Trouble::Missing(Missing::OnItsWay)) => None,
            step => Some(step.map_or(0, |step| course.parts_shown(&step))),
        };
        let parts: Vec<usize> = course.steps.iter().map(count).collect::<Option<_>>()?;
        let after =
            |&screen: &Screen| course.after(screen, screen.step().map_or(0, |at| parts[at]));
        (!parts.is_empty()).then(|| std::iter::successors(Some(course.first()), after).collect())
    })
}

/// Shows a screen as it ends. It is complete once the run has caught up.
pub fn show_at_rest(state: &mut State, screen: Screen) {
    LESSON.with_borrow_mut(|lesson| lesson.go_to(state, screen, Arrival::Jump));
    lesson::skip_to_rest(&mut state.run);
}

fn go(state: &mut State, arrival: Arrival, choose: &dyn Fn(&mut Lesson) -> Option<Screen>) {
    LESSON.with_borrow_mut(|lesson| {
        if let Some(screen) = choose(lesson).filter(|_| !lesson.course.steps.is_empty()) {
            state.notice = None;
            lesson.go_to(state, screen, arrival);
            card::bring_into_view();
        }
    });
}
