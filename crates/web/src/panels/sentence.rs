//! One plain sentence on what is happening now.

use twinveil_state::coalition;
use twinveil_state::narration::sentence;

use super::Panel;
use crate::app;
use crate::browser::dom::{self, ElementExt};

pub const PANEL: Panel = Panel::standing("sentence", "Sentence", mount);

/// A sentence needs longer on the screen than a number.
const INTERVAL_MS: f64 = 1500.0;

fn mount() {
    let (element, mut written_at) = (dom::find("#sentence"), 0.0);
    app::add_panel(move |state, frame| {
        let due = frame.changed || !state.run.playing || frame.now - written_at >= INTERVAL_MS;
        if frame.retell && due {
            written_at = frame.now;
            element.set_text(&(sentence(&state.run) + &coalition::sentence(&state.run)));
        }
    });
}
