//! What only Explore offers: presets, a picture as the secret, and the visitor's own files.

mod import;
mod picture;
mod presets;

pub fn mount() {
    import::mount();
    presets::mount();
    picture::mount();
}
