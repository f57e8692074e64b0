//! The words beside the stage, and the buttons that move through them.

use twinveil_state::lesson::{Course, Screen, Step};
use twinveil_state::text::escape;

use super::library::Library;
use crate::browser::dom::{self, ElementExt};

/// A button for each lesson, and one for each step of this course.
pub fn show_contents(courses: &[Course], course: &Course, screen: Screen) {
    let (mut lessons, mut steps) = (String::new(), String::new());
    for (index, lesson) in courses.iter().enumerate() {
        if lesson.talk.is_none() && !lesson.title.is_empty() {
            let (chosen, title) = (lesson == course, escape(&lesson.title));
            lessons += &format!(
                r#"<button type="button" data-action="lesson-open" value="{index}" aria-pressed="{chosen}">{title}</button>"#
            );
        }
    }
    for index in 0..course.steps.len() {
        let current = if Some(index) == screen.step() { r#" aria-current="step""# } else { "" };
        steps += &format!(
            r#"<button type="button" data-action="lesson-step" value="{index}"{current}>{}</button>"#,
            index + 1
        );
    }
    dom::find("#lessons").set_inner_html(&lessons);
    dom::find("#lesson-steps").set_inner_html(&steps);
}

/// Titles come with their files, and must not cost a button its focus.
pub fn name_steps(library: &mut Library, course: &Course) {
    for (index, (button, name)) in dom::all("#lesson-steps button").zip(&course.steps).enumerate() {
        let step = library.step(name);
        let title = step.as_ref().map_or(name, |step| &step.title);
        button.set("title", title);
        button.set("aria-label", &format!("{}. {title}", index + 1));
    }
}

/// `part` names the kind of screen for the styles.
pub fn show_page(part: &str, markup: &str) {
    dom::find("#lesson-page").set_inner_html(markup);
    dom::all("#lesson, #lesson-page, #workbench").for_each(|part| part.set_scroll_top(0));
    dom::find("#lesson").set("data-part", part);
}

pub fn show_buttons(screen: Screen, back: Option<Screen>, next: Option<Screen>) {
    let button = dom::find("#lesson-next");
    button.set_text(match next {
        None => "The end",
        Some(_) if screen == Screen::Title => "Begin",
        Some(Screen::Step(_, part)) => ["Next step", "Show me", "Do it for me", "Sum up"][part],
        Some(_) => "Sum up",
    });
    button.flag("disabled", next.is_none());
    dom::find("#lesson-back").flag("disabled", back.is_none());
}

/// `guess` is the choice that the visitor has just made.
pub fn markup(step: &Step, place: usize, guess: Option<usize>) -> String {
    let heading = if place == 3 { "In short" } else { &step.title };
    let (mut html, part) = (["<h2>", &escape(heading), "</h2>"].concat(), &step.parts[place]);
    // The question stays in sight above its answer.
    if let Some(asked) = step.parts[..place].last().filter(|asked| !asked.prompt.is_empty()) {
        html.extend([r#"<p class="asked">"#, &asked.prompt, "</p>"]);
    }
    if place == 1 {
        write_verdict(&mut html, step, guess);
    }
    html.push_str(&part.text);
    if !part.prompt.is_empty() {
        let label = ["Predict", "Try it", "Think", "Think"][place];
        html.extend([r#"<p class="prompt"><small>"#, label, "</small> ", &part.prompt, "</p>"]);
    }
    for (index, (choice, _)) in step.choices.iter().enumerate().filter(|_| place == 0) {
        html += &format!(
            r#"<button type="button" class="choice" data-action="lesson-guess" value="{index}"><span>{choice}</span></button>"#
        );
    }
    html
}

fn write_verdict(html: &mut String, step: &Step, guess: Option<usize>) {
    let Some((right, _)) = step.choices.iter().find(|(_, right)| *right) else { return };
    let (label, answer) = match guess.and_then(|index| step.choices.get(index)) {
        Some((guess, true)) => ("You called it", guess),
        Some((_, false)) => ("Not quite. The answer", right),
        None => ("The answer", right),
    };
    html.extend([r#"<p class="verdict"><small>"#, label, "</small> ", answer, "</p>"]);
}
