//! What a worker can do: one file and one match arm for each job.

pub mod sum;

use wasm_bindgen::JsValue;

use crate::workers::answer;

/// Runs the job called `name`.
pub fn run(name: &str, request: JsValue) -> Result<JsValue, String> {
    match name {
        sum::NAME => answer(request, sum::run),
        _ => Err(format!("there is no job called \"{name}\"")),
    }
}
