//! Turns a panic on the page into a message with a way back. The message itself is drawn by
//! `www/js/failure.js`, since Rust cannot be trusted after a panic.

use js_sys::{Array, Float64Array};
use twinveil_engine::Experiment;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = twinveil, js_name = crash)]
    fn show_crash(detail: &str);
    #[wasm_bindgen(js_namespace = twinveil, js_name = keepForRescue)]
    fn keep(scenario: &str, series: Option<Array>);
}

/// Installs the page's panic hook.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| show_crash(&panic.to_string())));
}

/// Sets the scenario that the crash message offers as a file, in place of `before`.
///
/// Measurements are copied as numbers, and only when they change: as JSON they would take seconds.
pub fn keep_for_rescue(scenario: &Experiment, before: Option<&Experiment>) {
    let mut outline = scenario.clone();
    let recorded = outline.scenario_mut().signal.measurements.take();
    let series =
        before.is_none_or(|before| before.scenario().signal.measurements != recorded).then(|| {
            let series = recorded.iter().flat_map(|recorded| recorded.series());
            series.map(|values| Float64Array::from(&values[..])).collect()
        });
    keep(&outline.to_compact_json(), series);
}
