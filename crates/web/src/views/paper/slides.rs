//! The Paper view in Present: whatever the article marks with `data-slide`, one to a screen.

use std::cell::Cell;

use twinveil_state::{State, View};
use web_sys::Element;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::widgets::study::slide::{Slide, Subject};

/// Counts from 1, as the screen does.
const OPTION: &str = "slide";
/// A section that ends within this many pixels of the window's top has been read.
const READ_PIXELS: f64 = 100.0;

thread_local! {
    /// The place of the slide on the screen.
    static PLACE: Cell<usize> = const { Cell::new(0) };
}

fn slides() -> Vec<Element> {
    dom::all("#paper [data-slide]").collect()
}

fn section(slide: &Element) -> Element {
    slide.closest("section, header").ok().flatten().unwrap_or_else(|| slide.clone())
}

/// Nothing for a slide of words, which is shown as it stands.
fn subject(slide: &Element) -> Option<Subject> {
    let option = |name: &str| slide.get_attribute(&["data-", name].concat());
    Some(Subject::new(&option("figure")?, &option))
}

fn neighbour(forwards: bool) -> Option<usize> {
    let place = PLACE.get().checked_add_signed(if forwards { 1 } else { -1 });
    place.filter(|&place| place < slides().len())
}

pub fn can_turn(forwards: bool) -> bool {
    neighbour(forwards).is_some()
}

pub fn turn(state: &mut State, forwards: bool) {
    if let Some(place) = neighbour(forwards) {
        PLACE.set(place);
        write_place(state);
    }
}

fn write_place(state: &mut State) {
    state.options.set("section", None);
    state.options.set(OPTION, Some(&(PLACE.get() + 1).to_string()));
}

/// Present starts at the section in sight. By then the type has grown, so it is too late to look.
fn follow_reader() {
    let is_reading = dom::all("[data-view=paper] #paper:not([data-slides])").next().is_some();
    let is_unread = |it: &Element| section(it).get_bounding_client_rect().bottom() > READ_PIXELS;
    if is_reading && let Some(place) = slides().iter().position(is_unread) {
        PLACE.set(place);
    }
}

pub(super) fn mount() {
    app::on_action("paper-back", |state, _| turn(state, false));
    app::on_action("paper-next", |state, _| turn(state, true));
    dom::listen(&dom::window(), "scroll", |_| follow_reader());
    let (view, mut slide) = (dom::find("#paper"), Slide::default());
    // The options that the place was last taken from.
    let mut followed = None;
    app::add_panel(move |state, frame| {
        if !frame.changed {
            return;
        }
        let (slides, was_on) = (slides(), view.has_attribute("data-slides"));
        let is_on =
            state.view == View::Paper && state.options.is_on("present") && !slides.is_empty();
        let named = [OPTION, "section"].map(|key| state.options.get(key).map(str::to_owned));
        if !slides.is_empty() && followed.as_ref() != Some(&named) {
            PLACE.set(named_place(&slides, &named));
            followed = Some(named);
        }
        if is_on && !was_on {
            app::update(write_place);
        }
        view.flag("data-slides", is_on);
        if is_on {
            return show(&slides, &mut slide);
        }
        slide.clear();
        if let Some(last) = slides.get(PLACE.get()).filter(|_| was_on && state.view == View::Paper)
        {
            section(last).scroll_into_view();
        }
    });
}

fn named_place(slides: &[Element], [number, name]: &[Option<String>; 2]) -> usize {
    let numbered = number.as_ref().and_then(|number| number.parse::<usize>().ok());
    let in_section =
        || slides.iter().position(|it| section(it).get_attribute("data-section") == *name);
    numbered.map(|number| number.clamp(1, slides.len()) - 1).or_else(in_section).unwrap_or(0)
}

fn show(slides: &[Element], slide: &mut Slide) {
    let place = PLACE.get();
    let subject = subject(&slides[place]);
    for (index, each) in slides.iter().enumerate() {
        each.flag("data-current", index == place && subject.is_none());
    }
    dom::find("#paper-place").set_text(&format!("{} / {}", place + 1, slides.len()));
    dom::find("[data-action=paper-back]").set_state("aria-disabled", !can_turn(false));
    dom::find("[data-action=paper-next]").set_state("aria-disabled", !can_turn(true));
    // A part of a table has a heading of its own, as the table's title speaks of the whole.
    let heading = slides[place].attribute("data-slide");
    dom::find("#paper-heading").set_text(&heading);
    dom::find("#paper-heading").flag("hidden", heading.is_empty());
    dom::find("#paper-screen").flag("hidden", subject.is_none());
    match subject {
        Some(subject) => slide.show(&dom::find("#paper-screen .slide"), subject),
        None => slide.clear(),
    }
    slides.get(place + 1).and_then(self::subject).inspect(|next| next.study().prepare());
}
