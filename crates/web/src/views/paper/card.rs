//! One figure or table in the article: its button, its progress and its latest drawing.

use std::cell::{Cell, RefCell};

use twinveil_jobs::paper::Form;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, FocusOptions, HtmlElement};

use crate::browser::dom::{self, ElementExt};
use crate::widgets::study::{Pace, Stage, Study, Watch, inside, size_of};

thread_local! {
    static CARDS: RefCell<Vec<&'static Card>> = const { RefCell::new(Vec::new()) };
}

pub struct Card {
    element: Element,
    pub study: &'static Study,
    /// Held while the card is in sight.
    watch: RefCell<Option<Watch>>,
    /// How many runs its drawing shows, and at what width.
    drawn: Cell<(usize, f64)>,
}

impl Card {
    /// A card lives as long as the page.
    pub fn register(element: Element) {
        let study =
            Study::get(&element.attribute("data-figure"), &element.attribute("data-settings"));
        let (watch, drawn) = Default::default();
        let card = &*Box::leak(Box::new(Self { element, study, watch, drawn }));
        CARDS.with_borrow_mut(|cards| cards.push(card));
        spawn_local(card.follow());
    }

    pub fn all() -> impl Iterator<Item = &'static Self> {
        CARDS.with_borrow(Vec::clone).into_iter()
    }

    pub fn around(inner: &Element) -> Option<&'static Self> {
        Self::all().find(|card| card.element.contains(Some(inner)))
    }

    /// Such as "figure1-paper".
    pub fn name(&self) -> String {
        self.element.id().split_off("study-".len())
    }

    pub fn show_problem(&self, text: &str) {
        inside(&self.element, ".study-problem").set_problem(text);
    }

    /// A study starts when it first comes into sight.
    pub fn set_in_sight(&self, in_sight: bool) {
        self.watch.replace(in_sight.then(|| self.study.watch()));
        if in_sight {
            self.study.prepare();
            self.fit();
        }
    }

    /// Draws again if the room has changed.
    pub fn fit(&self) {
        self.study.announce();
    }

    /// What its one button does.
    pub fn toggle(&self) {
        match self.stage() {
            Stage::Running => self.study.cancel(),
            Stage::Done => self.study.run_again(),
            _ => self.study.start(),
        }
        self.show_problem("");
        self.show_stage();
    }

    /// A study is not done, to the visitor, until its last run is drawn.
    fn stage(&self) -> Stage {
        match self.study.stage() {
            Stage::Done if self.drawn.get().0 < self.study.finished() => Stage::Running,
            stage => stage,
        }
    }

    async fn follow(&self) {
        let mut pace = Pace::default();
        loop {
            let news = self.study.news();
            self.show_stage();
            let is_due = match self.study.stage() {
                Stage::Running => self.watch.borrow().is_some() && pace.is_due(),
                Stage::Cancelled | Stage::Done => true,
                Stage::Waiting | Stage::Failed(_) => false,
            };
            if is_due {
                pace.time(self.draw()).await;
                self.show_stage();
            }
            news.await.ok();
        }
    }

    async fn draw(&self) {
        let results = inside(&self.element, ".study-results");
        let (finished, [width, _], drawn) =
            (self.study.finished(), size_of(&results), self.drawn.get());
        if finished == drawn.0 && (width == 0.0 || width == drawn.1) {
            return;
        }
        match self.study.draw(Form::Card(width)).await {
            // Replacing a link while it is pressed would lose the click.
            Ok(_)
                if self.study.stage() == Stage::Running
                    && results.matches(":active") == Ok(true) => {}
            Ok(markup) => {
                replace_contents(&results, &markup);
                self.drawn.set((finished, width));
            }
            Err(error) => self.study.fail(error),
        }
    }

    fn show_stage(&self) {
        let stage = self.stage();
        let (state, action) = match &stage {
            Stage::Waiting => ("waiting", "Run"),
            Stage::Running => ("running", "Cancel"),
            Stage::Cancelled => ("cancelled", "Continue"),
            Stage::Failed(error) => {
                self.show_problem(&error.to_string());
                ("failed", "Try again")
            }
            Stage::Done => ("done", "Run again"),
        };
        self.element.set("data-state", state);
        inside(&self.element, ".study-control").set_text(action);
        let (progress, finished) = (inside(&self.element, "progress"), self.study.finished());
        progress.set("value", &finished.to_string());
        let count = format!("{finished} of {} runs", progress.attribute("max"));
        inside(&self.element, ".study-count").set_text(&count);
        // An export names its number of runs, so it waits for all of them.
        for button in dom::all(&format!("#{} [data-format]", self.element.id())) {
            button.flag("disabled", stage != Stage::Done);
        }
    }
}

/// Keeps the keyboard's place and each table's sideways scroll.
fn replace_contents(results: &Element, markup: &str) {
    let stops = || {
        let list = results.query_selector_all("a, [tabindex]").ok();
        (0..).map_while(move |index| {
            list.as_ref()?.get(index).map(JsCast::unchecked_into::<HtmlElement>)
        })
    };
    let table = || results.query_selector(".study-table").ok().flatten();
    let focused = stops().position(|stop| stop.has_focus());
    let scrolled = table().map_or(0, |table| table.scroll_left());
    results.set_inner_html(markup);
    if let Some(stop) = focused.and_then(|index| stops().nth(index)) {
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        stop.focus_with_options(&options).ok();
    }
    if let Some(table) = table().filter(|_| scrolled != 0) {
        table.set_scroll_left(scrolled);
    }
}
