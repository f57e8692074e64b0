//! Turns a panic on the page into a message with a way back. The message itself is drawn by
//! `www/js/failure.js`, since Rust cannot be trusted after a panic.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = twinveilCrash)]
    fn show_crash(detail: &str);
}

/// Installs the page's panic hook.
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| show_crash(&panic.to_string())));
}

/// Sets the scenario that the crash message offers as a file.
pub fn keep_for_rescue(scenario_json: &str) {
    // The global object accepts any new property.
    let _ =
        js_sys::Reflect::set(&js_sys::global(), &"twinveilRescue".into(), &scenario_json.into());
}
