//! One figure or table of the view: its runs, its progress and its latest drawing.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use futures_channel::oneshot;
use twinveil_jobs::paper::{Ask, Bytes, Reply, Request};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::spawn_local;
use web_sys::{Element, FocusOptions, HtmlElement};

use super::{call, inside, repeats, width_of};
use crate::browser::dom::{self, ElementExt};
use crate::browser::workers::{self, CancelToken, Priority, WorkerError};

const DRAW_INTERVAL_MS: f64 = 300.0;
/// A slow drawing is followed by a pause this many times as long, which leaves the workers to the runs.
const DRAW_REST: f64 = 6.0;

thread_local! {
    static STUDIES: RefCell<Vec<&'static Study>> = const { RefCell::new(Vec::new()) };
    /// Clearing this wakes the studies that have given way, to look again at who is in sight.
    static GIVING_WAY: RefCell<Vec<oneshot::Sender<()>>> = const { RefCell::new(Vec::new()) };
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
    /// An entry for each run; see [`repeats::of`].
    repeats: Vec<Option<u32>>,
    /// "Run again" plays every run afresh.
    is_rerun: Cell<bool>,
    stage: Cell<Stage>,
    in_sight: Cell<bool>,
    cancel: RefCell<CancelToken>,
    /// The results of the first `finished` runs.
    log: RefCell<Vec<u8>>,
    finished: Cell<usize>,
    /// The number of the latest drawing asked for, and its width.
    drawing: Cell<(u32, f64)>,
    /// When it may next be drawn while it runs.
    draw_due: Cell<f64>,
}

impl Study {
    /// A study lives as long as the page.
    pub fn register(element: Element) {
        let (repeats, stage) = (repeats::of(&element), Stage::Waiting.into());
        let (is_rerun, in_sight, cancel, log, finished, drawing, draw_due) = Default::default();
        let study = Self {
            element,
            repeats,
            is_rerun,
            stage,
            in_sight,
            cancel,
            log,
            finished,
            drawing,
            draw_due,
        };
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

    /// A study starts when it first comes into sight.
    pub fn set_in_sight(&'static self, in_sight: bool) {
        self.in_sight.set(in_sight);
        GIVING_WAY.take();
        match self.stage.get() {
            _ if !in_sight => {}
            Stage::Waiting => self.start(),
            _ => self.fit(),
        }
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
            Stage::Done => {
                drop((self.log.take(), self.finished.take()));
                // A drawing that is on its way would bring the old log back.
                self.drawing.update(|(number, width)| (number + 1, width));
                self.is_rerun.set(true);
            }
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

    /// Takes the runs in order, whichever finishes first.
    async fn play(&'static self, cancel: &CancelToken) -> Result<(), WorkerError> {
        let (mut waiting, workers) = (VecDeque::new(), workers::size());
        while self.finished.get() < self.runs() {
            let (next, ahead) = (self.finished.get(), workers * self.runs_ahead());
            for number in next + waiting.len()..self.runs().min(next + ahead) {
                waiting.push_back(self.run(number, cancel));
            }
            let Some(run) = waiting.pop_front() else {
                // It ends when the sender is dropped.
                let (sender, change) = oneshot::channel();
                GIVING_WAY.with_borrow_mut(|senders| senders.push(sender));
                change.await.ok();
                if cancel.is_cancelled() {
                    return Err(WorkerError::Cancelled);
                }
                continue;
            };
            run.await?;
            if self.in_sight.get() && dom::now() >= self.draw_due.get() && next + 1 < self.runs() {
                self.redraw();
            }
        }
        self.draw().await
    }

    /// How many of its runs may wait for each worker. One that is in sight has enough that no
    /// worker idles behind a slow run, and the others give way to it.
    fn runs_ahead(&self) -> usize {
        let is_watched = |study: &Self| study.in_sight.get() && study.stage.get() == Stage::Running;
        match (is_watched(self), Self::all().any(is_watched)) {
            (true, _) => 8,
            (false, true) => 0,
            (false, false) => 2,
        }
    }

    /// Queues a run at once, unless another study has played it. Awaiting it adds it to the log.
    fn run(
        &'static self,
        number: usize,
        cancel: &CancelToken,
    ) -> impl Future<Output = Result<(), WorkerError>> + use<> {
        let repeat = self.repeats[number].filter(|_| !self.is_rerun.get());
        let kept = repeat.and_then(repeats::take);
        let kept =
            kept.ok_or_else(|| call(&self.request(Ask::Run(number)), Priority::Batch, cancel));
        async move {
            let (entry, repeat) = match kept {
                Ok(entry) => (entry, None),
                Err(reply) => (reply.await?.1.0, repeat),
            };
            self.log.borrow_mut().extend_from_slice(&entry);
            self.finished.update(|count| count + 1);
            if let Some(number) = repeat {
                repeats::keep(number, entry);
            }
            Ok(())
        }
    }

    fn redraw(&'static self) {
        self.draw_due.set(f64::INFINITY);
        spawn_local(async move {
            let started = dom::now();
            if let Err(error) = self.draw().await {
                self.show_problem(&error.to_string());
            }
            let now = dom::now();
            self.draw_due.set(now + DRAW_INTERVAL_MS.max(DRAW_REST * (now - started)));
        });
    }

    async fn draw(&self) -> Result<(), WorkerError> {
        let (finished, results, log) = (self.finished.get(), self.results(), self.log());
        let (drawing, sent) = ((self.drawing.get().0 + 1, width_of(&results)), log.0.len());
        self.drawing.set(drawing);
        let (markup, Bytes(mut summed)) = self.ask(Ask::Draw(log, drawing.1)).await?;
        if self.drawing.get() != drawing {
            return Ok(());
        }
        // More runs may have finished meanwhile.
        summed.extend_from_slice(&self.log.borrow()[sent..]);
        self.log.replace(summed);
        // Replacing a link while it is pressed would lose the click.
        let can_wait = self.stage.get() == Stage::Running && finished < self.runs();
        let is_pressed = can_wait && results.matches(":active") == Ok(true);
        if !is_pressed {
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

    fn runs(&self) -> usize {
        self.repeats.len()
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
        GIVING_WAY.take();
        self.element.set("data-state", state);
        inside(&self.element, ".study-control").set_text(action);
        self.show_progress(self.finished.get());
    }

    fn show_progress(&self, finished: usize) {
        inside(&self.element, "progress").set("value", &finished.to_string());
        inside(&self.element, ".study-count")
            .set_text(&format!("{finished} of {} runs", self.runs()));
        // An export names its number of runs, so it waits for all of them.
        for button in dom::all(&format!("#{} [data-format]", self.element.id())) {
            button.flag("disabled", finished < self.runs());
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
