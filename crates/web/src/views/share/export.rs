//! The live run as files.

use js_sys::{Array, Uint8Array};
use twinveil_state::csv::curves;
use twinveil_state::film::Film;
use twinveil_state::records::audit::Audit;
use twinveil_state::{State, text};
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

use crate::app;
use crate::browser::dom::{self, ElementExt};
use crate::browser::palette::Palette;
use crate::browser::{describe, download, workers};
use crate::panels::{audit, plot};
use crate::widgets::chart::Line;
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
    app::on_action("save-plot", |state, button| save_chart(state, &button.value()));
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

/// The chart that is on screen. The audit's tab is open only by choice, so it comes first.
fn save_chart(state: &State, format: &str) {
    let is_shown = |id: &str| !dom::find(id).has_attribute("hidden");
    let (chart, curves) = match Audit::of(state).filter(|_| is_shown("#audit")) {
        Some(running) => {
            let lines = audit::lines(state, &running, &Palette::default());
            ("Audit", lines.iter().map(curve).collect())
        }
        None if is_shown("#plot-panel") => ("Error", plot::whole_run(state)),
        None => return show_problem("No plot is on the page just now."),
    };
    let scenario = state.run.timeline.script().to_compact_json();
    let arguments =
        Array::of5(&workers::caller(), &format.into(), &chart.into(), &scenario.into(), &curves);
    let name = ["twinveil-plot.", format].concat();
    save_from_script(name, &["export/figure.js"], "plotFile", arguments);
}

/// A line as a [`twinveil_jobs::plot::Curve`].
fn curve(line: &Line) -> Array {
    let numbers = line.points.iter().flat_map(|&(x, y)| [x, y]);
    let block: Vec<u8> = numbers.flat_map(f64::to_le_bytes).collect();
    Array::of2(&line.name.as_str().into(), &Uint8Array::from(&block[..]))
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
