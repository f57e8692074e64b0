//! The words beside the stage, and the buttons that move through them.

use twinveil_state::text::escape;

use super::Place;
use super::library::File;
use super::script::{PARTS, Step};
use crate::browser::dom::{self, ElementExt};

fn title(file: &File) -> &str {
    file.step.as_ref().map_or(&file.id, |step| &step.title)
}

pub fn show(files: &[File], place: Place) {
    let mut buttons = String::new();
    for (index, file) in files.iter().enumerate() {
        let current = if index == place.step { r#" aria-current="step""# } else { "" };
        let (number, title) = (index + 1, escape(title(file)));
        buttons += &format!(
            r#"<button type="button" data-action="lesson-step" value="{index}" title="{title}" aria-label="{number}. {title}"{current}>{number}</button>"#
        );
    }
    dom::find("#lesson-steps").set_inner_html(&buttons);

    let file = &files[place.step];
    let heading = if PARTS[place.part] == "summary" { "In short" } else { title(file) };
    let mut html = ["<h2>", &escape(heading), "</h2>"].concat();
    let mut parts = 0;
    if let Ok(step) = &file.step {
        write_part(&mut html, step, place);
        parts = step.parts.len();
    }
    let page = dom::find("#lesson-page");
    page.set_inner_html(&html);
    page.set_scroll_top(0);
    dom::find("#lesson").set("data-part", PARTS[place.part]);

    let (next, more) = (dom::find("#lesson-next"), place.part + 1 < parts);
    let ended = !more && place.step + 1 == files.len();
    next.set_text(match (more, ended) {
        (true, _) => ["Show me", "Do it for me", "Sum up"][place.part],
        (_, false) => "Next step",
        (_, true) => "The end",
    });
    next.flag("disabled", ended);
    dom::find("#lesson-back").flag("disabled", place.step + place.part == 0);
}

fn write_part(html: &mut String, step: &Step, place: Place) {
    let part = &step.parts[place.part];
    // The question stays in sight above its answer.
    if let Some(asked) = step.parts[..place.part].last().filter(|asked| !asked.prompt.is_empty()) {
        html.extend([r#"<p class="asked">"#, &asked.prompt, "</p>"]);
    }
    if place.part == 1 {
        write_verdict(html, step, place.guess);
    }
    html.push_str(&part.text);
    if !part.prompt.is_empty() {
        let label = ["Predict", "Try it", "Think", "Think"][place.part];
        html.extend([r#"<p class="prompt"><small>"#, label, "</small> ", &part.prompt, "</p>"]);
    }
    for (index, (choice, _)) in step.choices.iter().enumerate().filter(|_| place.part == 0) {
        *html += &format!(
            r#"<button type="button" class="choice" data-action="lesson-guess" value="{index}"><span>{choice}</span></button>"#
        );
    }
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
