//! The live run's panels with their toolbar and drawer, as Explore and the lesson both show them.

mod drawer;
mod layout;
mod skip;
mod step_limits;
mod tabs;
mod toolbar;

pub fn mount() {
    tabs::mount();
    layout::mount();
    skip::mount();
    drawer::mount();
    tabs::follow_choice();
    toolbar::mount();
    step_limits::mount();
}
