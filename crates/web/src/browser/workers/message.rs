//! What crosses between the page and a worker: a pair of a label and a value.

use js_sys::Array;
use wasm_bindgen::{JsCast, JsValue};

use super::WorkerError;
use crate::browser::describe;

const DONE: &str = "done";
const FAILED: &str = "failed";
const PANICKED: &str = "panicked";

pub fn request(job: &str, request: &JsValue) -> JsValue {
    pair(job, request)
}

pub fn reply(result: Result<JsValue, String>) -> JsValue {
    match result {
        Ok(value) => pair(DONE, &value),
        Err(reason) => pair(FAILED, &reason.into()),
    }
}

pub fn panic_report(reason: &str) -> JsValue {
    pair(PANICKED, &reason.into())
}

pub fn read_reply(message: JsValue) -> Result<JsValue, WorkerError> {
    let (label, value) = split(message);
    match label.as_str() {
        DONE => Ok(value),
        FAILED => Err(WorkerError::Job(describe(&value))),
        _ => Err(WorkerError::Crashed(describe(&value))),
    }
}

pub fn split(message: JsValue) -> (String, JsValue) {
    let pair: Array = message.unchecked_into();
    (pair.get(0).as_string().unwrap_or_default(), pair.get(1))
}

fn pair(label: &str, value: &JsValue) -> JsValue {
    Array::of2(&label.into(), value).into()
}
