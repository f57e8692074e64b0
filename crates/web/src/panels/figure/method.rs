//! The diagram of the method. A step builds it up with `show`, and points at stages with `lit`.

use twinveil_state::{State, text};

use crate::app::Frame;
use crate::browser::dom::{self, ElementExt};
use crate::panels::Panel;
use crate::widgets::sheet::{self, Sheet};

pub const METHOD: Panel = Panel {
    applies: |_| false,
    ..Panel::tab("method", "Method", "", || sheet::mount("method", render))
};

/// The markup marks each part with its `data-stage`. The analysis is shown only if it is named.
const SCHEME: [&str; 8] = ["adapt", "link", "combine", "mask", "key", "oracle", "v1", "v2"];
const ANALYSIS: [&str; 2] = ["bound", "mean"];

fn render(_: &mut Sheet, state: &State, frame: &Frame) {
    if !frame.changed {
        return;
    }
    let list = |option| -> Vec<&str> {
        let names = state.layout.option("method", option).unwrap_or_default().split(',');
        names.map(str::trim).filter(|name| !name.is_empty()).collect()
    };
    let (mut shown, lit) = (list("show"), list("lit"));
    let stages = [&SCHEME[..], &ANALYSIS].concat();
    let problem = shown.iter().chain(&lit).find(|name| !stages.contains(name)).map(|name| {
        let (name, stages) = (text::shortened(name, 40), stages.join(", "));
        format!("The method has no stage called \"{name}\"; choose from {stages}.")
    });
    dom::find("#method .problem").set_problem(&problem.unwrap_or_default());
    if shown.is_empty() {
        shown.extend(SCHEME);
    }
    for part in dom::all("#method [data-stage]") {
        let stage = part.attribute("data-stage");
        let emphasis = match lit.contains(&stage.as_str()) {
            true => "lit",
            false if !shown.contains(&stage.as_str()) => "hidden",
            false if lit.is_empty() => "plain",
            false => "faded",
        };
        part.set("data-emphasis", emphasis);
    }
}
