//! The Twinveil page and its worker.
//!
//! Both binaries link this library, and each keeps only what it reaches. Code that only [`jobs`]
//! calls therefore stays out of the first view's download.

pub mod app;
pub mod browser;
pub mod controls;
pub mod editor;
pub mod explore;
pub mod import;
pub mod jobs;
pub mod lesson;
pub mod paper;
pub mod present;
pub mod share;
pub mod text;
pub mod workers;

/// Starts the page. Panels are drawn in the order in which they mount.
pub fn start_page() {
    browser::crash::report_panics();
    app::mount();
    present::mount();
    lesson::mount();
    editor::mount();
    import::mount();
    explore::mount();
    paper::mount();
    share::mount();
    controls::mount();
    app::update(app::link::open);
}
