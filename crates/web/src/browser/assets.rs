//! Reads the site's own files, whether they are on a server or inlined in the single-file page.
//! Paths are relative to the page, such as `lesson/README.md`.

use js_sys::{Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

#[wasm_bindgen]
extern "C" {
    /// Defined in `www/js/assets.js`, because the boot script needs it before Rust runs.
    #[wasm_bindgen(js_namespace = twinveil, js_name = asset)]
    fn load(path: &str) -> Promise;
}

/// A file that could not be read. The message names the file and the cause.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct AssetError(String);

/// The file's bytes, left in JavaScript's memory.
pub async fn array(path: &str) -> Result<Uint8Array, AssetError> {
    match JsFuture::from(load(path)).await {
        Ok(buffer) => Ok(Uint8Array::new(&buffer)),
        Err(error) => Err(AssetError(super::describe(&error))),
    }
}

pub async fn bytes(path: &str) -> Result<Vec<u8>, AssetError> {
    Ok(array(path).await?.to_vec())
}

/// The file as text, without the byte order mark that some editors add.
pub async fn text(path: &str) -> Result<String, AssetError> {
    let bytes = bytes(path).await?;
    let text = str::from_utf8(&bytes)
        .map_err(|_| AssetError(format!("{path} is not UTF-8 text: save it as UTF-8")))?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}
