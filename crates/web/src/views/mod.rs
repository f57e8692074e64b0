//! What arranges the panels, and what stands around them.

mod explore;
mod lesson;
mod notice;
mod paper;
mod present;
mod share;
mod stage;

/// These change the layout, so they come before the panels, whose canvases measure themselves.
pub fn mount() {
    stage::mount();
    notice::mount();
    present::mount();
    lesson::mount();
    explore::mount();
    paper::mount();
    share::mount();
}
