//! The live run's panels with their toolbar and drawer, as Explore and the lesson both show them.

mod drawer;
mod layout;
mod step_limits;
mod toolbar;

pub fn mount() {
    layout::mount();
    drawer::mount();
    toolbar::mount();
    step_limits::mount();
}
