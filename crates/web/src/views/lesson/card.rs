//! The words beside the stage, and the buttons that move through them.

use twinveil_state::lesson::{Course, CourseKind, Part, PartKind, Screen, Step};
use twinveil_state::text::escape;

use super::library::Library;
use crate::browser::dom::{self, ElementExt};

/// A button for each lesson, and one for each step of this course.
pub fn show_contents(courses: &[Course], course: &Course, screen: Screen) {
    let (mut lessons, mut steps) = (String::new(), String::new());
    for (index, lesson) in courses.iter().enumerate() {
        let has_tab = matches!(lesson.kind, CourseKind::Lesson | CourseKind::Challenges);
        if has_tab && !lesson.title.is_empty() {
            let (chosen, title) = (lesson == course, escape(&lesson.title));
            lessons += &format!(
                r#"<button type="button" data-action="lesson-open" value="{index}" aria-pressed="{chosen}">{title}</button>"#
            );
        }
    }
    for index in 0..course.steps.len() {
        let current = if Some(index) == screen.step() { r#" aria-current="step""# } else { "" };
        steps += &format!(
            r#"<button type="button" data-action="lesson-step" value="{index}"{current}><span>{}</span></button>"#,
            index + 1
        );
    }
    dom::find("#lessons").set_inner_html(&lessons);
    dom::find("#lesson-steps").set_inner_html(&steps);
}

/// Titles come with their files, and must not cost a button its focus.
pub fn name_steps(library: &mut Library, course: &Course, won: &[String]) {
    for (index, (button, name)) in dom::all("#lesson-steps button").zip(&course.steps).enumerate() {
        let step = library.step(name);
        let title = step.as_ref().map_or(name, |step| &step.title);
        button.set("title", title);
        let is_won = won.contains(name);
        button.flag("data-won", is_won);
        let standing = if is_won { ", won" } else { "" };
        button.set("aria-label", &format!("{}. {title}{standing}", index + 1));
    }
}

/// `kind` names the kind of screen for the styles, and `name` the screen itself.
pub fn begin_page(kind: &str, name: &str) {
    dom::all("#lesson, #lesson-page, #workbench").for_each(|part| part.set_scroll_top(0));
    let card = dom::find("#lesson");
    card.set("data-part", kind);
    card.set("data-screen", name);
    show_words("", false);
    announce("");
}

/// Focus follows to the new words: a screen reader starts there, and Space is free to pause.
pub fn bring_into_view() {
    dom::find("#lesson-page").take_focus();
    // Where the page scrolls, as on a phone, the masthead gives its room to the screen.
    let top = dom::find("main").get_bounding_client_rect().top();
    dom::window().scroll_by_with_x_and_y(0.0, top);
}

/// Marks the box of the panel that matters most, which a phone has no room to show beside the others.
pub fn lead_with(panel: Option<&String>) {
    let own = panel.map(|name| format!("[data-panel={name}], :has([data-detail-panel={name}])"));
    for part in dom::all("#stage .panel") {
        part.flag("data-leading", own.as_ref().is_some_and(|own| part.matches(own) == Ok(true)));
    }
}

pub fn show_words(markup: &str, is_waiting: bool) {
    dom::find("#lesson-page").set_inner_html(markup);
    dom::find("#lesson").flag("data-waiting", is_waiting);
}

/// Tells a screen reader what has just appeared on the card: the first match of `selector`.
pub fn announce_first(selector: &str) {
    let found = dom::find("#lesson-page").query_selector(selector).ok().flatten();
    announce(&found.and_then(|found| found.text_content()).unwrap_or_default());
}

fn announce(words: &str) {
    dom::find("#lesson-news").set_text(words);
}

pub fn show_buttons(can_go_back: bool, next: Option<&str>) {
    let button = dom::find("#lesson-next");
    button.set_text(next.unwrap_or("The end"));
    button.flag("disabled", next.is_none());
    dom::find("#lesson-back").flag("disabled", !can_go_back);
}

/// What the visitor has done on this screen, and on the way to it.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Visit {
    /// The choice that led here.
    pub guess: Option<usize>,
    /// The experiment is still playing, so its result is not told yet.
    pub is_waiting: bool,
    /// The thing to try has been done by hand.
    pub has_tried: bool,
}

/// What the button that leads to this part says.
pub fn invitation(part: &Part, visit: Visit) -> &'static str {
    match part.kind {
        PartKind::Answer => "Show me",
        PartKind::Try if visit.has_tried => "Go on",
        PartKind::Try => "Do it for me",
        PartKind::Summary => "Sum up",
        _ => "Next",
    }
}

pub fn markup(step: &Step, place: usize, visit: Visit) -> String {
    let part = &step.parts[place];
    let title = if part.kind == PartKind::Summary { "In short" } else { &step.title };
    let mut html = [r#"<h2 class="title">"#, &escape(title), "</h2>"].concat();
    // The question stays in sight above its answer.
    let before = step.parts[..place].last().filter(|_| part.kind.tells_a_result());
    let asked = before.map_or("", |before| &before.prompt);
    let headline = if visit.is_waiting && !asked.is_empty() { asked } else { &part.headline };
    html.extend([r#"<h2 class="headline">"#, headline, "</h2>"]);
    if let Some(challenge) = &part.challenge {
        return html + &super::challenge::markup(part, challenge);
    }
    if !asked.is_empty() {
        html.extend([r#"<p class="asked">"#, asked, "</p>"]);
    }
    if visit.is_waiting {
        let guess = visit.guess.and_then(|index| step.choices.get(index));
        html.extend(guess.map(|(guess, _)| labelled("guess", "Your guess", guess)));
        return html + r#"<p class="watch">Watch what happens…</p>"#;
    }
    if part.kind == PartKind::Answer {
        html.extend(verdict(step, visit.guess));
    }
    html.extend([r#"<div class="prose">"#, &part.text, "</div>"]);
    if !part.prompt.is_empty() {
        let (class, label) = match part.kind {
            PartKind::Question => ("prompt", "Predict"),
            PartKind::Answer if visit.has_tried => ("prompt done", "You did it"),
            PartKind::Answer => ("prompt", "Try it"),
            _ => ("prompt", "Think"),
        };
        html += &labelled(class, label, &part.prompt);
    }
    if part.kind == PartKind::Question {
        html += r#"<div class="choices">"#;
        for (index, (choice, _)) in step.choices.iter().enumerate() {
            html += &format!(
                r#"<button type="button" class="choice" data-action="lesson-guess" value="{index}"><span>{choice}</span></button>"#
            );
        }
        html += "</div>";
    }
    html
}

pub fn labelled(class: &str, label: &str, words: &str) -> String {
    format!(r#"<p class="{class}"><small>{label}</small> {words}</p>"#)
}

fn verdict(step: &Step, guess: Option<usize>) -> Option<String> {
    let right = step.right_choice()?;
    Some(match guess.and_then(|index| step.choices.get(index)) {
        Some((guess, true)) => labelled("verdict done", "You called it", guess),
        Some((_, false)) => labelled("verdict", "Not quite. The answer", right),
        None => labelled("verdict", "The answer", right),
    })
}
