//! Browser details, kept in one place.

pub mod assets;
pub mod canvas;
pub mod crash;
pub mod dom;
pub mod download;
pub mod palette;

use wasm_bindgen::JsValue;

/// The message of a thrown JavaScript value.
pub fn describe(error: &JsValue) -> String {
    let message = js_sys::Reflect::get(error, &"message".into()).ok();
    message
        .and_then(|message| message.as_string())
        .or_else(|| error.as_string())
        .unwrap_or_else(|| "the browser gave no reason".to_owned())
}

/// The value of `name` in the page's query string.
pub fn query_parameter(name: &str) -> Option<String> {
    let query = web_sys::window()?.location().search().ok()?;
    web_sys::UrlSearchParams::new_with_str(&query).ok()?.get(name)
}
