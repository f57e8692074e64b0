//! The runs of one figure or table, shared by the Paper view and by every slide that shows it.

mod repeats;
pub mod slide;

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;

use futures_channel::oneshot;
use twinveil_jobs::paper::{Ask, Bytes, Form, NAME, Reply, Request};
use wasm_bindgen::UnwrapThrowExt;
use wasm_bindgen_futures::spawn_local;
use web_sys::Element;

use crate::browser::canvas::zoom;
use crate::browser::dom;
use crate::browser::workers::{self, CancelToken, Priority, WorkerError};

const DRAW_INTERVAL_MS: f64 = 300.0;
/// A slow drawing is followed by a pause this many times as long, which leaves the workers to the runs.
const DRAW_REST: f64 = 6.0;

thread_local! {
    static STUDIES: RefCell<Vec<&'static Study>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone, Default, PartialEq)]
pub enum Stage {
    #[default]
    Waiting,
    Running,
    Cancelled,
    Failed(WorkerError),
    Done,
}

#[derive(Default)]
pub struct Study {
    figure: String,
    settings: String,
    /// An entry for each run, once it has started; see [`repeats::read`].
    repeats: RefCell<Vec<Option<u32>>>,
    /// "Run again" plays every run afresh.
    is_rerun: Cell<bool>,
    stage: RefCell<Stage>,
    watchers: Cell<u32>,
    cancel: RefCell<CancelToken>,
    /// The results of the first `finished` runs.
    log: RefCell<Vec<u8>>,
    /// How often the log has been replaced, and not just added to.
    edition: Cell<u32>,
    finished: Cell<usize>,
    /// Dropping these wakes whoever waits for [`Self::news`].
    listeners: RefCell<Vec<oneshot::Sender<()>>>,
}

/// While one of these lives, its study is in sight, and those that are not give way to it.
pub struct Watch(&'static Study);

impl Drop for Watch {
    fn drop(&mut self) {
        self.0.watchers.update(|count| count - 1);
        Study::all().for_each(Study::announce);
    }
}

impl Study {
    /// A study lives as long as the page. One that does not exist fails when it starts.
    pub fn get(figure: &str, settings: &str) -> &'static Self {
        let known = Self::all().find(|study| study.figure == figure && study.settings == settings);
        known.unwrap_or_else(|| {
            let (figure, settings) = (figure.to_owned(), settings.to_owned());
            let study = &*Box::leak(Box::new(Self { figure, settings, ..Self::default() }));
            STUDIES.with_borrow_mut(|studies| studies.push(study));
            study
        })
    }

    fn all() -> impl Iterator<Item = &'static Self> {
        STUDIES.with_borrow(Vec::clone).into_iter()
    }

    pub fn stage(&self) -> Stage {
        self.stage.borrow().clone()
    }

    pub fn finished(&self) -> usize {
        self.finished.get()
    }

    fn runs(&self) -> usize {
        self.repeats.borrow().len()
    }

    pub fn log(&self) -> Bytes {
        Bytes(self.log.borrow().clone())
    }

    pub fn watch(&'static self) -> Watch {
        self.watchers.update(|count| count + 1);
        self.announce();
        Watch(self)
    }

    /// Ends when a run finishes, or the stage or what is in sight changes.
    pub fn news(&self) -> oneshot::Receiver<()> {
        let (listener, news) = oneshot::channel();
        self.listeners.borrow_mut().push(listener);
        news
    }

    pub fn announce(&self) {
        self.listeners.take();
    }

    /// Starts it, unless it has been started before.
    pub fn prepare(&'static self) {
        if self.stage() == Stage::Waiting {
            self.start();
        }
    }

    /// Goes on from the runs that it has.
    pub fn start(&'static self) {
        if matches!(self.stage(), Stage::Running | Stage::Done) {
            return;
        }
        let cancel = CancelToken::default();
        self.cancel.replace(cancel.clone());
        self.enter(Stage::Running);
        spawn_local(async move {
            match self.play(&cancel).await {
                _ if cancel.is_cancelled() => {}
                Ok(()) => self.enter(Stage::Done),
                Err(error) => self.fail(error),
            }
        });
    }

    pub fn run_again(&'static self) {
        drop((self.log.take(), self.finished.take(), self.stage.take()));
        self.edition.update(|edition| edition + 1);
        self.is_rerun.set(true);
        self.start();
    }

    pub fn cancel(&self) {
        if self.stage() == Stage::Running {
            self.cancel.borrow().cancel();
            self.enter(Stage::Cancelled);
        }
    }

    pub fn fail(&self, error: WorkerError) {
        self.cancel.borrow().cancel();
        self.enter(Stage::Failed(error));
    }

    fn enter(&self, stage: Stage) {
        self.stage.replace(stage);
        Self::all().for_each(Self::announce);
    }

    /// Takes the runs in order, whichever finishes first.
    async fn play(&'static self, cancel: &CancelToken) -> Result<(), WorkerError> {
        if self.runs() == 0 {
            let request = Request::Repeats(self.figure.clone(), self.settings.clone());
            let (words, _) = call(&request, Priority::Interactive, cancel).await?;
            self.repeats.replace(repeats::read(&words));
        }
        let (mut waiting, workers) = (VecDeque::new(), workers::size());
        while self.finished() < self.runs() && !cancel.is_cancelled() {
            let (next, ahead) = (self.finished(), workers * self.runs_ahead());
            for number in next + waiting.len()..self.runs().min(next + ahead) {
                waiting.push_back(self.run(number, cancel));
            }
            match waiting.pop_front() {
                Some(run) => run.await?,
                None => _ = self.news().await,
            }
        }
        Ok(())
    }

    /// How many of its runs may wait for each worker. One that is in sight has enough that no
    /// worker idles behind a slow run, and the others give way to it.
    fn runs_ahead(&self) -> usize {
        let is_watched = |study: &Self| study.watchers.get() > 0 && study.stage() == Stage::Running;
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
        let repeat = self.repeats.borrow()[number].filter(|_| !self.is_rerun.get());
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
            self.announce();
            Ok(())
        }
    }

    /// The markup of the runs that have finished by now.
    pub async fn draw(&self, form: Form) -> Result<String, WorkerError> {
        let (log, edition) = (self.log(), self.edition.get());
        let sent = log.0.len();
        let (markup, Bytes(mut summed)) = self.ask(Ask::Draw(log, form)).await?;
        if self.edition.get() == edition {
            // More runs may have finished meanwhile.
            summed.extend_from_slice(&self.log.borrow()[sent..]);
            self.log.replace(summed);
            self.edition.set(edition + 1);
        }
        Ok(markup)
    }

    /// For a job that someone is waiting for.
    pub async fn ask(&self, ask: Ask) -> Result<Reply, WorkerError> {
        call(&self.request(ask), Priority::Interactive, &CancelToken::default()).await
    }

    fn request(&self, ask: Ask) -> Request {
        Request::Study(self.figure.clone(), self.settings.clone(), ask)
    }
}

/// When a study that is still running may next be drawn.
#[derive(Default)]
pub struct Pace(f64);

impl Pace {
    pub fn is_due(&self) -> bool {
        dom::now() >= self.0
    }

    pub async fn time<T>(&mut self, drawing: impl Future<Output = T>) -> T {
        let started = dom::now();
        let drawn = drawing.await;
        let now = dom::now();
        self.0 = now + DRAW_INTERVAL_MS.max(DRAW_REST * (now - started));
        drawn
    }
}

pub fn call(
    request: &Request,
    priority: Priority,
    cancel: &CancelToken,
) -> impl Future<Output = Result<Reply, WorkerError>> + use<> {
    workers::call_with(NAME, request, priority, cancel)
}

/// An element that a study's markup is known to hold.
pub fn inside(parent: &Element, selector: &str) -> Element {
    parent.query_selector(selector).ok().flatten().expect_throw(selector)
}

/// In the units of a picture; 0 while the element is hidden.
pub fn size_of(element: &Element) -> [f64; 2] {
    let zoom = zoom(element);
    [element.client_width(), element.client_height()].map(|side| (f64::from(side) / zoom).round())
}
