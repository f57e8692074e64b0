//! What only Explore offers: the opening, presets, a picture as the secret, and the visitor's own files.

mod import;
mod picture;
mod presets;
mod story;

pub fn mount() {
    import::mount();
    presets::mount();
    picture::mount();
    story::mount();
}
