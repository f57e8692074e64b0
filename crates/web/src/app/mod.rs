//! Joins the state to the browser: the frame loop, clicks and keys, and the address bar.

mod actions;
pub mod address;
pub mod film;
mod frame;

pub use actions::{on_action, on_key};
pub use frame::{
    Frame, add_first_panel, add_panel, canvas, refresh, spawn, touch, update, watch_canvas,
};

/// Views mount after this, and [`address::open`] comes last.
pub fn mount() {
    actions::mount();
    address::mount();
    frame::mount();
}
