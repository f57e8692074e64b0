//! The live run as files.

use twinveil_state::csv::curves;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::browser::download;

pub(super) fn mount() {
    app::on_action("save-scenario", |state, _| {
        let json = state.run.timeline.scenario().to_json();
        download::text("twinveil-scenario.json", "application/json", &json);
    });
    app::on_action("save-curves", |state, _| {
        let table = curves(&state.run.timeline, state.run.pinned.as_ref());
        download::text("twinveil-curves.csv", "text/csv", &table);
    });
    app::on_action("save-canvas", |_, button| {
        let name = button.attribute("data-canvas");
        let canvas: HtmlCanvasElement = dom::find(&format!("#{name}")).unchecked_into();
        let hidden = canvas.width() == 0 || canvas.height() == 0;
        let problem =
            if hidden { format!("The {name} is not on the page just now.") } else { String::new() };
        dom::find("#export-problem").set_problem(&problem);
        if !hidden {
            download::png(&format!("twinveil-{name}.png"), &canvas);
        }
    });
}
