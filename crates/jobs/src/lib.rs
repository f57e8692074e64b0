//! What a worker can do: one file and one match arm for each job.
//!
//! The page's module keeps only the names and types that it reaches, so the jobs stay out of the
//! first view's download.

pub mod budgets;
pub mod curves;
pub mod gif;
pub mod import;
pub mod network_file;
pub mod paper;
pub mod plot;
pub mod qr;
pub mod theory;
pub mod wire;

use wasm_bindgen::JsValue;

use crate::wire::answer;

/// The binary of `crates/web` that runs a job. The file readers are large and few visitors need
/// them, so they have one of their own.
pub fn program_for(job: &str) -> &'static str {
    if job == import::NAME { "reader" } else { "worker" }
}

/// The `reader` binary's one job.
pub fn read(_: &str, request: JsValue) -> Result<JsValue, String> {
    answer(request, import::run)
}

/// Runs the job called `name`, in the `worker` binary.
pub fn run(name: &str, request: JsValue) -> Result<JsValue, String> {
    match name {
        paper::NAME => answer(request, paper::run),
        network_file::NAME => answer(request, network_file::run),
        gif::NAME => answer(request, gif::run),
        plot::NAME => answer(request, plot::run),
        qr::NAME => answer(request, qr::run),
        budgets::NAME => answer(request, budgets::run),
        curves::NAME => answer(request, curves::run),
        theory::CURVE => answer(request, theory::curve),
        theory::LIMIT => answer(request, theory::limit),
        _ => Err(format!("there is no job called \"{name}\"")),
    }
}
