//! The talk tools in `www/talk/`: title and findings, new words, the step picker and the presenter's
//! window. They only arrange words, and are scripts so that the first view need not download them.

use std::cell::RefCell;

use serde::Serialize;
use twinveil_jobs::{qr, wire};
use twinveil_state::lesson::{Course, Screen, Step};
use twinveil_state::{Notice, Options, State, Tone};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::spawn_local;

use super::library::Library;
use crate::browser::dom;
use crate::browser::workers;
use crate::widgets::on_demand::{self, Missing};
use crate::widgets::script;

/// In the order in which they are added to the page.
const FILES: &[&str] = &[
    "talk/talk.css",
    "talk/talk.html",
    "talk/outline.js",
    "talk/covers.js",
    "talk/words.js",
    "talk/picker.js",
    "talk/presenter.js",
];
const GLOSSARY: &str = "lesson/words.txt";
/// A link to the speaker's disk is no use to an audience.
const PAPER: &str = "https://arxiv.org/abs/2403.11064";

/// A step's name, if there is one, and the screen's.
type Place<'a> = (Option<&'a str>, &'static str);

/// All that the tools know. `www/talk/talk.d.ts` describes it.
#[derive(Serialize)]
struct Outline<'a> {
    courses: &'a [Course],
    steps: Vec<(&'a str, &'a Step)>,
    course: &'a Course,
    screen: Place<'a>,
    next: Option<Place<'a>>,
    glossary: &'a str,
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["twinveil", "talk"])]
    fn follow(outline: JsValue);
    /// `drawing` is the QR code as SVG, or else the reason for having none.
    #[wasm_bindgen(js_namespace = ["twinveil", "talk"], js_name = showCode)]
    fn show_code(link: &str, drawing: &str);
}

thread_local! {
    /// The link that the QR code is for.
    static ENCODED: RefCell<String> = RefCell::default();
}

/// Asks for the tools, and adds them to the page once all are here.
pub fn install() -> Result<(), Missing> {
    script::install(FILES)
}

/// The tools answer their own buttons, once they are here.
pub fn excuse_if_missing(state: &mut State) {
    state.notice = install().err().map(|missing| match missing {
        Missing::OnItsWay => Notice::new(Tone::News, "Still loading. Press again soon.".to_owned()),
        Missing::Late(why) => {
            Notice { offers: vec![on_demand::RETRY], ..Notice::new(Tone::Error, why) }
        }
    });
}

pub(super) fn inform(library: &Library, course: &Course, screen: Screen, next: Option<Screen>) {
    let glossary = on_demand::text(GLOSSARY);
    if install().is_err() {
        return;
    }
    let place = |screen: Screen| (screen.step().map(|step| &*course.steps[step]), screen.name());
    let steps = library.steps.iter();
    let outline = Outline {
        courses: &library.courses,
        steps: steps.filter_map(|(name, step)| Some((&**name, step.as_deref().ok()?))).collect(),
        course,
        screen: place(screen),
        next: next.map(place),
        glossary: glossary.as_deref().unwrap_or_default(),
    };
    follow(wire::encode(&outline).unwrap_throw());
    if course.talk.is_some() {
        encode_link(course);
    }
}

/// Starts with the talk, as the worker that draws the code is a large download.
fn encode_link(talk: &Course) {
    let mut options = Options::default();
    talk.write_link(Screen::Title, &mut options);
    let address = dom::window().location().href().unwrap_or_default();
    let page = address.split('#').next().filter(|page| !page.starts_with("file:"));
    let link = page.map_or_else(
        || PAPER.to_owned(),
        |page| [page, "#view=lesson", &options.encoded()].concat(),
    );
    if ENCODED.replace(link.clone()) == link {
        return;
    }
    show_code(&link, "Drawing the QR code…");
    spawn_local(async move {
        let drawing = workers::call::<_, String>(qr::NAME, &link).await;
        if ENCODED.with_borrow(|latest| *latest == link) {
            // The next screen tries again.
            let drawing = drawing.inspect_err(|_| drop(ENCODED.take()));
            show_code(&link, &drawing.unwrap_or_else(|error| error.to_string()));
        }
    });
}
