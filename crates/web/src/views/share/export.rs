//! The live run as files.

use js_sys::Array;
use twinveil_state::csv::curves;
use twinveil_state::film::Film;
use twinveil_state::text;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::browser::{describe, download, workers};
use crate::panels::plot;
use crate::widgets::script;

const GIF_SCRIPTS: &[&str] = &["export/studio.js", "export/paint.js", "export/record.js"];

pub(super) fn mount() {
    app::on_action("save-scenario", |state, _| {
        let json = state.run.timeline.script().to_json();
        download::text("twinveil-scenario.json", "application/json", &json);
    });
    app::on_action("save-curves", |state, _| {
        let table = curves(&state.run.timeline, state.run.pinned.as_ref());
        download::text("twinveil-curves.csv", "text/csv", &table);
    });
    app::on_action("save-plot", |state, button| {
        let (format, scenario) = (button.value(), state.run.timeline.script().to_compact_json());
        let name = ["twinveil-plot.", &format].concat();
        let curves = plot::whole_run(state);
        let arguments = Array::of4(&workers::caller(), &format.into(), &scenario.into(), &curves);
        save_from_script(name, &["export/figure.js"], "plotFile", arguments);
    });
    app::on_action("save-gif", |state, _| match Film::of(state) {
        Ok(film) => {
            let arguments = Array::of2(&workers::caller(), &app::film::projector(film));
            save_from_script("twinveil.gif".to_owned(), GIF_SCRIPTS, "record", arguments);
        }
        Err(error) => show_problem(&text::sentence(&error)),
    });
    app::on_action("save-canvas", |_, button| {
        let name = button.attribute("data-canvas");
        let canvas: HtmlCanvasElement = dom::find(&format!("#{name}")).unchecked_into();
        let hidden = canvas.width() == 0 || canvas.height() == 0;
        let problem =
            if hidden { format!("The {name} is not on the page just now.") } else { String::new() };
        show_problem(&problem);
        if !hidden {
            download::png(&format!("twinveil-{name}.png"), &canvas);
        }
    });
}

fn show_problem(problem: &str) {
    dom::find("#export-problem").set_problem(problem);
}

/// The script's function gives a Blob, or nothing if the visitor cancels.
fn save_from_script(
    name: String,
    scripts: &'static [&'static str],
    function: &'static str,
    arguments: Array,
) {
    show_problem("");
    dom::find("#export").set_state("aria-busy", true);
    wasm_bindgen_futures::spawn_local(async move {
        match script::call(scripts, function, arguments).await {
            Ok(file) if file.is_undefined() => {}
            Ok(file) => download::blob(&name, file.unchecked_ref()),
            Err(error) => {
                show_problem(&format!("The file could not be made. {}", describe(&error)))
            }
        }
        dom::find("#export").set_state("aria-busy", false);
    });
}
