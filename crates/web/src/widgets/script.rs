//! Adds scripts to the page when they are first needed, with any styles and markup of theirs.
//! Each adds its functions to the object `twinveil`, which `www/js/twinveil.d.ts` describes.

use std::cell::RefCell;

use js_sys::{Array, Function, Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::on_demand::{self, Missing};
use crate::browser::dom;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_name = twinveil)]
    static TWINVEIL: JsValue;
}

thread_local! {
    static INSTALLED: RefCell<Vec<&'static str>> = RefCell::default();
}

/// Asks for these files, and once all are here adds them to the page, in order and only once.
pub fn install(paths: &[&'static str]) -> Result<(), Missing> {
    // Every download starts before the first missing file is reported.
    let files: Vec<_> = paths.iter().map(|path| on_demand::text(path)).collect();
    let texts = files.into_iter().collect::<Result<Vec<_>, _>>()?;
    for (&path, text) in paths.iter().zip(texts) {
        if INSTALLED.with_borrow(|installed| installed.contains(&path)) {
            continue;
        }
        INSTALLED.with_borrow_mut(|installed| installed.push(path));
        let element = dom::create(match path.rsplit('.').next() {
            Some("js") => "script",
            Some("css") => "style",
            _ => "div",
        });
        element.set_inner_html(&text);
        dom::find("body").append_child(&element).ok();
    }
    Ok(())
}

/// Waits until these files are installed, then calls an async function of `twinveil`.
pub async fn call(
    paths: &[&'static str],
    function: &str,
    arguments: Array,
) -> Result<JsValue, JsValue> {
    on_demand::retry_late_files();
    while let Err(missing) = install(paths) {
        match missing {
            Missing::OnItsWay => on_demand::next_news().await,
            Missing::Late(why) => return Err(why.into()),
        }
    }
    let function = TWINVEIL.with(|twinveil| Reflect::get(twinveil, &function.into()))?;
    let function: Function = function.dyn_into().map_err(|_| "Its script is damaged.")?;
    JsFuture::from(function.apply(&JsValue::NULL, &arguments)?.unchecked_into::<Promise>()).await
}
