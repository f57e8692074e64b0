//! Scripts that are fetched when first needed, so that they do not weigh on the first view.

use js_sys::{Array, Function, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::assets;
use super::dom::{self, ElementExt};

/// Calls a global async function, first running `paths` if it is not yet defined.
pub async fn call(paths: &[&str], function: &str, arguments: Array) -> Result<JsValue, JsValue> {
    let find = || Reflect::get(&dom::window(), &function.into());
    if find()?.is_undefined() {
        for path in paths {
            let script = dom::create("script");
            script.set_text(&assets::text(path).await.map_err(|error| error.to_string())?);
            dom::find("head").append_child(&script)?;
        }
    }
    let function: Function = find()?.dyn_into().map_err(|_| "Its script is damaged.")?;
    JsFuture::from(function.apply(&JsValue::NULL, &arguments)?.unchecked_into::<Promise>()).await
}
