//! The Twinveil page. Each module here uses only those listed before it.
//!
//! 1. [`browser`]: the DOM, canvases, files and workers.
//! 2. `app`: the frame loop and the events that change the state.
//! 3. `widgets`: controls, charts and bars that several panels use.
//! 4. `panels`: each reads the state and draws one thing.
//! 5. `views`: arrange the panels.

mod app;
pub mod browser;
mod panels;
mod views;
mod widgets;

/// Starts the page. Things are drawn in the order in which they mount.
pub fn start_page() {
    browser::crash::report_panics();
    app::mount();
    widgets::on_demand::mount();
    views::mount();
    panels::mount();
    widgets::controls::mount();
    widgets::help::mount();
    app::update(app::address::open);
}
