//! Hands files to the visitor. Nothing leaves the browser.

use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, HtmlCanvasElement, HtmlElement, Url};

use super::dom::{self, ElementExt};

/// Time for the browser to begin reading before the file's address is withdrawn.
const GRACE_MS: i32 = 60_000;

pub fn text(name: &str, media_type: &str, contents: &str) {
    let options = BlobPropertyBag::new();
    options.set_type(media_type);
    let parts = js_sys::Array::of1(&contents.into());
    if let Ok(file) = Blob::new_with_str_sequence_and_options(&parts, &options) {
        blob(name, &file);
    }
}

pub fn png(name: &str, canvas: &HtmlCanvasElement) {
    let name = name.to_owned();
    let save = Closure::once_into_js(move |file: Option<Blob>| {
        file.inspect(|file| blob(&name, file));
    });
    canvas.to_blob(save.unchecked_ref()).ok();
}

pub fn blob(name: &str, file: &Blob) {
    let Ok(address) = Url::create_object_url_with_blob(file) else { return };
    let link = dom::create("a");
    link.set("href", &address);
    link.set("download", name);
    link.unchecked_ref::<HtmlElement>().click();
    dom::after(GRACE_MS, move || drop(Url::revoke_object_url(&address)));
}
