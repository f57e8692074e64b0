//! Browser details, kept in one place.

pub mod assets;
pub mod canvas;
pub mod crash;
pub mod dom;
pub mod download;
pub mod palette;
pub mod workers;

pub use twinveil_jobs::wire::describe;

/// The value of `name` in the page's query string.
pub fn query_parameter(name: &str) -> Option<String> {
    let query = web_sys::window()?.location().search().ok()?;
    web_sys::UrlSearchParams::new_with_str(&query).ok()?.get(name)
}
