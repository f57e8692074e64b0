//! What only Explore offers: presets, a picture as the secret, and the visitor's own files.

mod import;
mod picture;
mod presets;

use crate::app::later;

pub fn mount() {
    later(import::mount);
    presets::mount();
    later(picture::mount);
}
