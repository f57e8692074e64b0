//! What arranges the panels, and what stands around them.

mod explore;
mod lesson;
mod notice;
mod paper;
mod present;
mod share;
mod stage;

use crate::widgets::roving;

/// These change the layout, so they come before the panels, whose canvases measure themselves.
pub fn mount() {
    roving::listen();
    // Escape ends a talk only if nothing is open, so this must hear it before the drawer closes.
    present::mount();
    stage::mount();
    notice::mount();
    lesson::mount();
    explore::mount();
    paper::mount();
    share::mount();
    roving::mount();
}
