//! Requests and replies as JavaScript values, which is how they cross to and from a worker.

pub mod bytes;
pub mod floats;

use std::fmt::Display;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;

pub fn encode<T: Serialize + ?Sized>(value: &T) -> Result<JsValue, String> {
    // A seed can exceed what a JavaScript number holds exactly.
    let serializer = Serializer::new().serialize_large_number_types_as_bigints(true);
    value.serialize(&serializer).map_err(|error| describe(&error.into()))
}

pub fn decode<T: DeserializeOwned>(value: JsValue) -> Result<T, String> {
    serde_wasm_bindgen::from_value(value).map_err(|error| describe(&error.into()))
}

/// Runs a job that is written with plain Rust types.
pub fn answer<Request: DeserializeOwned, Reply: Serialize, Error: Display>(
    request: JsValue,
    job: impl FnOnce(Request) -> Result<Reply, Error>,
) -> Result<JsValue, String> {
    let reply = job(decode(request)?).map_err(|error| error.to_string())?;
    encode(&reply)
}

/// The message of a thrown JavaScript value.
pub fn describe(error: &JsValue) -> String {
    let message = js_sys::Reflect::get(error, &"message".into()).ok();
    message
        .and_then(|message| message.as_string())
        .or_else(|| error.as_string())
        .unwrap_or_else(|| "the browser gave no reason".to_owned())
}
