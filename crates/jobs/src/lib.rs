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

/// The binary of `crates/web` that runs a job. The file formats are large and few visitors need
/// them, so they have one of their own. Their writer shares its Unicode tables with the readers.
pub fn program_for(job: &str) -> &'static str {
    if [import::NAME, network_file::NAME].contains(&job) { "reader" } else { "worker" }
}

/// Runs the job called `name`, in the `reader` binary.
pub fn run_on_files(name: &str, request: JsValue) -> Result<JsValue, String> {
    match name {
        network_file::NAME => answer(request, network_file::run),
        _ => answer(request, import::run),
    }
}

/// Runs the job called `name`, in the `worker` binary.
pub fn run(name: &str, request: JsValue) -> Result<JsValue, String> {
    match name {
        paper::NAME => answer(request, paper::run),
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
