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
    "talk/pointer.js",
    "talk/mirror.js",
    "talk/covers.js",
    "talk/words.js",
    "talk/picker.js",
    "talk/presenter.js",
];
const GLOSSARY: &str = "lesson/words.txt";
/// A link to the speaker's disk is no use to an audience.
const PAPER: &str = "https://arxiv.org/abs/2403.11064";

/// A step's name, if there is one, and the screen's.
type Place<'a> = (Option<&'a str>, &'a str);

/// All that the tools know. `www/talk/talk.d.ts` describes it.
#[derive(Serialize)]
struct Outline<'a> {
    courses: &'a [Course],
    steps: &'a [(&'a str, &'a Step)],
    course: &'a Course,
    screen: Place<'a>,
    next: Option<Place<'a>>,
    link: String,
    glossary: &'a str,
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = ["twinveil", "talk"])]
    fn follow(outline: JsValue);
    /// `drawing` is the QR code as SVG, empty until it is drawn, or the reason for having none.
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
    state.notice = install().err().map(excuse);
}

pub fn excuse(missing: Missing) -> Notice {
    match missing {
        Missing::OnItsWay => Notice::new(Tone::News, "Still loading. Press again soon.".to_owned()),
        Missing::Late(why) => {
            Notice { offers: vec![on_demand::RETRY], ..Notice::new(Tone::Error, why) }
        }
    }
}

pub(super) fn inform(library: &Library, course: &Course, screen: Screen, next: Option<Screen>) {
    let glossary = on_demand::text(GLOSSARY);
    if install().is_err() {
        return;
    }
    let steps = library.steps.iter();
    let steps: Vec<_> =
        steps.filter_map(|(name, step)| Some((&**name, step.as_deref().ok()?))).collect();
    let step_at = |screen: Screen| {
        let name = &course.steps[screen.step()?];
        steps.iter().find(|(known, _)| known == name).map(|(_, step)| *step)
    };
    let place = |screen: Screen| match screen {
        Screen::Title => (None, "title"),
        Screen::Findings => (None, "findings"),
        Screen::Step(step, part) => {
            let part = step_at(screen).and_then(|step| step.parts.get(part));
            (Some(&*course.steps[step]), part.map_or("", |part| &part.name))
        }
    };
    let mut options = Options::default();
    course.write_link(screen, &mut options);
    if let (Some(step), Screen::Step(_, part)) = (step_at(screen), screen) {
        step.write_link(part.min(step.parts.len() - 1), &mut options);
    }
    let outline = Outline {
        courses: &library.courses,
        steps: &steps,
        course,
        screen: place(screen),
        next: next.map(place),
        link: ["view=lesson", &options.encoded()].concat(),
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
    show_code(&link, "");
    spawn_local(async move {
        let drawing = workers::call::<_, String>(qr::NAME, &link).await;
        if ENCODED.with_borrow(|latest| *latest == link) {
            // The next screen tries again.
            let drawing = drawing.inspect_err(|_| drop(ENCODED.take()));
            show_code(&link, &drawing.unwrap_or_else(|error| error.to_string()));
        }
    });
}
