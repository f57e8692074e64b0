//! A figure or table that fills a box, for a projector.

use std::rc::Rc;

use twinveil_jobs::paper::{Cut, Form};
use twinveil_state::text;
use web_sys::Element;

use super::{Pace, Stage, Study, inside, size_of};
use crate::app;
use crate::browser::dom::ElementExt;
use crate::browser::workers::WorkerError;

const BLANK: &str = r#"<div class="slide-body"></div>"#;
const RETRY: &str = r#"<p><button type="button" data-action="slide-retry">Try again</button></p>"#;

/// What a slide is to show.
#[derive(Clone, PartialEq)]
pub struct Subject {
    figure: String,
    settings: String,
    cut: Cut,
}

impl Subject {
    /// `option` gives the value of `settings`, `show`, `lit` or `columns`, or else nothing.
    pub fn new(figure: &str, option: &dyn Fn(&str) -> Option<String>) -> Self {
        let mut cut = Cut::default();
        [cut.show, cut.lit, cut.columns] =
            ["show", "lit", "columns"].map(|name| option(name).unwrap_or_default());
        let settings = option("settings").unwrap_or_else(|| "working".to_owned());
        Self { figure: figure.to_owned(), settings, cut }
    }

    pub fn study(&self) -> &'static Study {
        Study::get(&self.figure, &self.settings)
    }
}

/// Its `data-state` is `running`, `done` or `failed`.
#[derive(Default)]
pub struct Slide {
    /// What it shows, at what size. The task that draws it ends once this is replaced.
    shown: Option<Rc<(Subject, [f64; 2])>>,
}

pub fn mount() {
    app::on_action("slide-retry", |_, button| {
        button.closest(".slide").ok().flatten().inspect(|slide| slide.flag("data-state", false));
    });
}

impl Slide {
    pub fn clear(&mut self) {
        self.shown = None;
    }

    /// Does nothing if `root` shows this already, and has kept its size.
    pub fn show(&mut self, root: &Element, subject: Subject) {
        let before = self.shown.as_ref().filter(|_| root.has_attribute("data-state"));
        match before.map(Rc::as_ref) {
            Some((same, size)) if *same == subject && *size == size_of(root) => return,
            // The old picture stands until the next curve is drawn into it.
            Some((other, _)) if std::ptr::eq(other.study(), subject.study()) => {}
            _ => root.set_inner_html(BLANK),
        }
        enter(root, "running");
        let shown = Rc::new((subject.clone(), size_of(root)));
        let (root, ticket) = (root.clone(), Rc::downgrade(&shown));
        self.shown = Some(shown);
        app::spawn(async move {
            let is_wanted = || ticket.strong_count() > 0;
            match draw(&root, &subject, &is_wanted).await {
                _ if !is_wanted() => {}
                Ok(()) => enter(&root, "done"),
                Err(error) => refuse(&root, &error),
            }
        });
    }
}

fn enter(root: &Element, state: &str) {
    root.set("data-state", state);
    root.set_state("aria-busy", state == "running");
}

fn refuse(root: &Element, error: &WorkerError) {
    let cause = text::sentence(error);
    let retry = if matches!(error, WorkerError::Job(_)) { "" } else { RETRY };
    root.set_inner_html(&format!(
        r#"<div class="slide-body"><p class="problem" role="alert">{}</p>{retry}</div>"#,
        text::escape(&cause)
    ));
    enter(root, "failed");
}

/// Draws as the runs come in, until it has drawn them all.
async fn draw(
    root: &Element,
    subject: &Subject,
    is_wanted: &dyn Fn() -> bool,
) -> Result<(), WorkerError> {
    let (study, mut pace) = (subject.study(), Pace::default());
    let room = || size_of(&inside(root, ".slide-body"));
    let _watch = study.watch();
    study.start();
    // The title and the source take their room from the picture, which a second drawing allows for.
    let mut has_final_words = false;
    while is_wanted() {
        let (news, stage) = (study.news(), study.stage());
        let share = study.finished() as f64 / study.runs().max(1) as f64;
        root.set("style", &format!("--progress:{share:.2}"));
        if let Stage::Failed(error) = stage {
            return Err(error);
        }
        if stage == Stage::Done || pace.is_due() {
            let size = room();
            let markup = pace.time(study.draw(Form::Slide(subject.cut.clone(), size))).await?;
            if !is_wanted() {
                break;
            }
            root.set_inner_html(&markup);
            if stage == Stage::Done
                && (std::mem::replace(&mut has_final_words, true) || size == room())
            {
                break;
            }
        }
        if stage != Stage::Done {
            news.await.ok();
        }
    }
    Ok(())
}
