//! The ways in which files arrive: the picker, a drop anywhere, and a paste.

use wasm_bindgen::prelude::*;
use web_sys::{Blob, Event, File, FileList, HtmlInputElement};

use crate::browser::dom::{self, ElementExt};

/// Pasted text up to this many bytes is put in the field, where it can be mended.
const MOST_EDITED: usize = 100_000;

#[wasm_bindgen]
extern "C" {
    /// What a drop or a paste carries.
    type Transfer;
    #[wasm_bindgen(method, getter)]
    fn files(this: &Transfer) -> FileList;
    #[wasm_bindgen(method, getter)]
    fn types(this: &Transfer) -> js_sys::Array;
    #[wasm_bindgen(method, js_name = getData)]
    fn data(this: &Transfer, format: &str) -> String;
}

#[derive(Clone)]
pub struct Source {
    pub name: String,
    pub contents: Blob,
}

pub fn mount(take: fn(Vec<Source>)) {
    let document = dom::document();
    let picker = dom::find("#import-file");
    dom::listen(&picker.clone(), "change", move |_| {
        picker.unchecked_ref::<HtmlInputElement>().files().inspect(|files| take(listed(files)));
        // The same file may be chosen again once it has been mended.
        picker.set_value("");
    });
    let field = dom::find("#import-text");
    dom::listen(&field.clone(), "input", move |_| take(typed(&field.value())));

    for name in ["dragover", "dragleave", "drop"] {
        dom::listen(&document, name, move |event| {
            let has_files = |carried: &Transfer| carried.types().includes(&"Files".into(), 0);
            let Some(carried) = transfer(&event, "dataTransfer").filter(has_files) else { return };
            let wanted = is_wanted(&event, "#picture-file");
            dom::find("body").flag("data-dropping", wanted && name == "dragover");
            if wanted {
                event.prevent_default();
            }
            if wanted && name == "drop" {
                take(listed(&carried.files()));
            }
        });
    }
    dom::listen(&document, "paste", move |event| {
        let takers = "input[type=text], textarea:not(#import-text), dialog:not(#import)";
        let Some(carried) = transfer(&event, "clipboardData") else { return };
        if !is_wanted(&event, takers) {
            return;
        }
        // A spreadsheet copies its cells as text and also as a picture.
        let text = carried.data("text/plain");
        let is_file = !text.contains(['\n', '\t']) && carried.files().length() > 0;
        let is_editable = !is_file && text.len() <= MOST_EDITED;
        if is_editable && dom::closest(&event, "#import-text").is_some() {
            return;
        }
        event.prevent_default();
        dom::find("#import-text").set_value(if is_editable { &text } else { "" });
        take(if is_file { listed(&carried.files()) } else { typed(&text) });
    });
}

fn is_wanted(event: &Event, takers: &str) -> bool {
    dom::closest(event, takers).is_none() && !dom::find("body").has_attribute("data-embedded")
}

fn transfer(event: &Event, property: &str) -> Option<Transfer> {
    let carried = js_sys::Reflect::get(event, &property.into()).ok();
    carried.filter(JsValue::is_object).map(JsCast::unchecked_into)
}

/// Files take the place of any text in the field.
fn listed(files: &FileList) -> Vec<Source> {
    dom::find("#import-text").set_value("");
    let source = |file: File| Source { name: file.name(), contents: file.into() };
    (0..).map_while(|index| files.get(index)).map(source).collect()
}

fn typed(text: &str) -> Vec<Source> {
    let contents = Blob::new_with_str_sequence(&js_sys::Array::of1(&text.into())).ok();
    let source = |contents| Source { name: "Pasted text".to_owned(), contents };
    contents.filter(|_| !text.trim().is_empty()).map(source).into_iter().collect()
}
