//! Panels that draw one mechanism each, from the engine's numbers, with one handle to drag.

mod clock;
mod handle;
mod message_plane;
mod record_plane;
mod sketch;
mod wrong_key;

pub use clock::PANEL as CLOCK;
pub use message_plane::PANEL as PLANE;
pub use record_plane::PANEL as RECORD_PLANE;
use twinveil_state::State;
pub use wrong_key::PANEL as WRONG_KEY;

/// With more entries a plane shows only the first two, so it appears only where it is asked for.
fn is_flat(state: &State) -> bool {
    state.settings().signal.length == 2
}
