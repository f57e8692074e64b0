//! The page. `www/js/rest.js` calls these functions.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub fn start(whole: bool) {
    twinveil_web::start_page(whole);
}

#[wasm_bindgen]
pub fn mount_rest() {
    twinveil_web::mount_rest();
}

fn main() {}
