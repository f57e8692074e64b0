//! The live stage: one module for each panel. The lesson shows the same panels.

mod chart;
mod costs;
mod drawer;
mod key;
mod narration;
pub mod network;
pub mod outcome;
mod picture;
pub mod plot;
pub mod presets;
mod tap;
mod toolbar;
pub mod vectors;

use crate::browser::canvas::Point;

/// What the visitor is pointing at or has opened. It is no part of the scenario.
#[derive(Clone, Debug, Default)]
pub struct Interaction {
    /// The node being inspected.
    pub selected: Option<usize>,
    pub network: network::Pointer,
    pub editor: crate::editor::Editor,
    pub plot_hover: Option<Point>,
    pub whole_run: bool,
    pub comparing: bool,
    pub drawer_open: bool,
}

pub fn mount() {
    // What changes the layout comes before the canvases that measure themselves.
    drawer::mount();
    toolbar::mount();
    presets::mount();
    outcome::mount();
    narration::mount();
    picture::mount();
    costs::mount();
    tap::mount();
    key::mount();
    network::mount();
    plot::mount();
}
