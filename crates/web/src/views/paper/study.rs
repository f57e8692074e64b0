//! One figure or table of the view: its runs, its progress and its latest drawing.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use twinveil_jobs::paper::{Ask, Bytes, Reply, Request};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, FocusOptions, HtmlElement};

use super::{call, inside, width_of};
use crate::browser::dom::{self, ElementExt};
use crate::browser::workers::{self, CancelToken, Priority, WorkerError};

const DRAW_INTERVAL_MS: f64 = 300.0;

thread_local! {
    static STUDIES: RefCell<Vec<&'static Study>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Waiting,
    Running,
    Cancelled,
    Failed,
    Done,
}

pub struct Study {
    element: Element,
    runs: usize,
    stage: Cell<Stage>,
    cancel: RefCell<CancelToken>,
    /// The results of the first `finished` runs.
    log: RefCell<Vec<u8>>,
    finished: Cell<usize>,
    /// The number of the latest drawing asked for, and its width.
    drawing: Cell<(u32, f64)>,
}

impl Study {
    /// A study lives as long as the page.
    pub fn register(element: Element) {
        let runs = js_sys::parse_int(&element.attribute("data-runs"), 10) as usize;
        let (cancel, log, finished, drawing) = Default::default();
        let study =
            Self { element, runs, stage: Stage::Waiting.into(), cancel, log, finished, drawing };
        STUDIES.with_borrow_mut(|studies| studies.push(Box::leak(Box::new(study))));
    }

    pub fn all() -> impl Iterator<Item = &'static Self> {
        STUDIES.with_borrow(Vec::clone).into_iter()
    }

    pub fn around(inner: &Element) -> Option<&'static Self> {
        Self::all().find(|study| study.element.contains(Some(inner)))
    }

    /// Such as "figure1-paper".
    pub fn name(&self) -> String {
        self.element.id().split_off("study-".len())
    }

    pub fn log(&self) -> Bytes {
        Bytes(self.log.borrow().clone())
    }

    /// For a job that someone is waiting for.
    pub async fn ask(&self, ask: Ask) -> Result<Reply, WorkerError> {
        call(&self.request(ask), Priority::Interactive, &CancelToken::default()).await
    }

    pub fn show_problem(&self, text: &str) {
        inside(&self.element, ".study-problem").set_problem(text);
    }

    pub fn appear(&'static self) {
        if self.stage.get() == Stage::Waiting { self.start() } else { self.fit() }
    }

    /// Draws again if the room has changed. A running study soon does so anyway.
    pub fn fit(&'static self) {
        if !matches!(self.stage.get(), Stage::Waiting | Stage::Running) {
            let width = width_of(&self.results());
            if width > 0.0 && width != self.drawing.get().1 {
                self.redraw();
            }
        }
    }

    /// What its one button does.
    pub fn toggle(&'static self) {
        match self.stage.get() {
            Stage::Running => {
                self.cancel.borrow().cancel();
                self.enter(Stage::Cancelled);
                return self.redraw();
            }
            Stage::Done => drop((self.log.take(), self.finished.take())),
            _ => {}
        }
        self.start();
    }

    fn start(&'static self) {
        let cancel = CancelToken::default();
        self.cancel.replace(cancel.clone());
        self.show_problem("");
        self.enter(Stage::Running);
        spawn_local(async move {
            match self.play(&cancel).await {
                _ if cancel.is_cancelled() => {}
                Ok(()) => {
                    self.enter(Stage::Done);
                    self.fit();
                }
                Err(error) => {
                    self.show_problem(&error.to_string());
                    self.enter(Stage::Failed);
                }
            }
        });
    }

    /// Takes the runs in order, whichever finishes first. Only a few wait in the queue at a time,
    /// so that studies which run together take turns.
    async fn play(&self, cancel: &CancelToken) -> Result<(), WorkerError> {
        let (mut numbers, ahead) = (self.finished.get()..self.runs, 2 * workers::size());
        let (mut waiting, mut drawn_at) = (VecDeque::new(), f64::NEG_INFINITY);
        loop {
            for number in numbers.by_ref().take(ahead - waiting.len()) {
                waiting.push_back(call(&self.request(Ask::Run(number)), Priority::Batch, cancel));
            }
            let Some(run) = waiting.pop_front() else { return self.draw().await };
            let (_, Bytes(entry)) = run.await?;
            self.log.borrow_mut().extend_from_slice(&entry);
            self.finished.update(|count| count + 1);
            if dom::now() - drawn_at >= DRAW_INTERVAL_MS {
                self.draw().await?;
                drawn_at = dom::now();
            }
        }
    }

    fn redraw(&'static self) {
        spawn_local(async move {
            if let Err(error) = self.draw().await {
                self.show_problem(&error.to_string());
            }
        });
    }

    async fn draw(&self) -> Result<(), WorkerError> {
        let (finished, results) = (self.finished.get(), self.results());
        let drawing = (self.drawing.get().0 + 1, width_of(&results));
        self.drawing.set(drawing);
        let (markup, Bytes(summed)) = self.ask(Ask::Draw(self.log(), drawing.1)).await?;
        if self.finished.get() == finished {
            self.log.replace(summed);
        }
        // Replacing a link while it is pressed would lose the click.
        let can_wait = self.stage.get() == Stage::Running && finished < self.runs;
        let is_pressed = can_wait && results.matches(":active") == Ok(true);
        if self.drawing.get() == drawing && !is_pressed {
            replace_contents(&results, &markup);
            self.show_progress(finished);
        }
        Ok(())
    }

    fn request(&self, ask: Ask) -> Request {
        Request::Study(
            self.element.attribute("data-figure"),
            self.element.attribute("data-settings"),
            ask,
        )
    }

    fn results(&self) -> Element {
        inside(&self.element, ".study-results")
    }

    fn enter(&self, stage: Stage) {
        let (state, action) = match stage {
            Stage::Waiting => ("waiting", "Run"),
            Stage::Running => ("running", "Cancel"),
            Stage::Cancelled => ("cancelled", "Continue"),
            Stage::Failed => ("failed", "Try again"),
            Stage::Done => ("done", "Run again"),
        };
        self.stage.set(stage);
        self.element.set("data-state", state);
        inside(&self.element, ".study-control").set_text(action);
        self.show_progress(self.finished.get());
    }

    fn show_progress(&self, finished: usize) {
        inside(&self.element, "progress").set("value", &finished.to_string());
        inside(&self.element, ".study-count")
            .set_text(&format!("{finished} of {} runs", self.runs));
        // An export names its number of runs, so it waits for all of them.
        for button in dom::all(&format!("#{} [data-format]", self.element.id())) {
            button.flag("disabled", finished < self.runs);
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
