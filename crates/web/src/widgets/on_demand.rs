//! Text files that are fetched when first wanted. One that stalls or fails can be tried again.

use std::cell::RefCell;
use std::rc::Rc;

use futures_channel::oneshot;
use twinveil_state::{State, text};
use wasm_bindgen_futures::spawn_local;
use web_sys::Element;

use crate::app;
use crate::browser::assets;
use crate::browser::dom::{self, ElementExt};

/// After this long the visitor is told, though the download goes on.
const PATIENCE_MS: i32 = 4000;
/// The action and label of the button that asks again for every file that is late.
pub const RETRY: (&str, &str) = ("retry-downloads", "Try again");

/// Why a file is not here.
#[derive(Clone, PartialEq)]
pub enum Missing {
    OnItsWay,
    /// It has stalled or failed, as this sentence says.
    Late(String),
}

struct Download {
    path: String,
    attempt: u32,
    text: Result<Rc<str>, Missing>,
}

thread_local! {
    static DOWNLOADS: RefCell<Vec<Download>> = RefCell::default();
    static WAITERS: RefCell<Vec<oneshot::Sender<()>>> = RefCell::default();
    static ON_NEWS: RefCell<Vec<fn(&mut State)>> = RefCell::default();
}

pub fn mount() {
    app::on_action(RETRY.0, |state, _| {
        state.notice = None;
        retry_late_files();
        spread_news(state);
    });
}

pub fn retry_late_files() {
    DOWNLOADS.with_borrow_mut(|all| {
        for (index, download) in all.iter_mut().enumerate() {
            if matches!(download.text, Err(Missing::Late(_))) {
                download.start(index);
            }
        }
    });
}

/// Ends when a file next arrives or is late.
pub async fn next_news() {
    let (waiter, news) = oneshot::channel();
    WAITERS.with_borrow_mut(|waiters| waiters.push(waiter));
    news.await.ok();
}

/// Runs `hook` whenever a file arrives, is late or is asked for again. A frame follows in any case.
pub fn on_news(hook: fn(&mut State)) {
    ON_NEWS.with_borrow_mut(|hooks| hooks.push(hook));
}

fn spread_news(state: &mut State) {
    ON_NEWS.with_borrow(Vec::clone).iter().for_each(|hook| hook(state));
}

/// A file's text. The first call starts its download.
pub fn text(path: &str) -> Result<Rc<str>, Missing> {
    DOWNLOADS.with_borrow_mut(|all| {
        if let Some(download) = all.iter().find(|download| download.path == path) {
            return download.text.clone();
        }
        let mut download =
            Download { path: path.to_owned(), attempt: 0, text: Err(Missing::OnItsWay) };
        download.start(all.len());
        all.push(download);
        Err(Missing::OnItsWay)
    })
}

/// Puts a file's markup in an element, once, or else says why not. Returns whether it is there.
pub fn fill(element: &Element, path: &str) -> bool {
    let shown = element.attribute("data-shows");
    if shown == path {
        return true;
    }
    let file = text(path);
    let markup = file.as_ref().map_or_else(Missing::markup, |text| String::from(&**text));
    let shows = if file.is_ok() { path } else { &markup };
    if shown != shows {
        element.set_inner_html(&markup);
        element.set("data-shows", shows);
    }
    file.is_ok()
}

impl Missing {
    pub fn markup(&self) -> String {
        let Self::Late(why) = self else { return "<p class=help>Loading…</p>".to_owned() };
        let (why, (action, label)) = (text::escape(why), RETRY);
        format!(
            "<p class=problem role=alert>{why}</p><p><button type=button data-action={action}>{label}</button></p>"
        )
    }
}

impl Download {
    fn start(&mut self, index: usize) {
        self.attempt += 1;
        self.text = Err(Missing::OnItsWay);
        let (path, attempt) = (self.path.clone(), self.attempt);
        let stalled = format!("{path} is slow to arrive. Wait for it, or try again.");
        dom::after(PATIENCE_MS, move || {
            if DOWNLOADS.with_borrow(|all| all[index].text == Err(Missing::OnItsWay)) {
                settle(index, attempt, Err(Missing::Late(stalled)));
            }
        });
        spawn_local(async move {
            let file = assets::text(&path).await.map(Rc::from);
            settle(index, attempt, file.map_err(|error| Missing::Late(text::sentence(&error))));
        });
    }
}

/// The text is welcome from any attempt, but only the latest can bring bad news.
fn settle(index: usize, attempt: u32, text: Result<Rc<str>, Missing>) {
    DOWNLOADS.with_borrow_mut(|all| {
        let download = &mut all[index];
        if download.text.is_err() && (text.is_ok() || download.attempt == attempt) {
            download.text = text;
        }
    });
    WAITERS.take().into_iter().for_each(|waiter| _ = waiter.send(()));
    app::update(spread_news);
}
