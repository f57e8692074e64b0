//! A worker's code, downloaded and compiled once for its whole pool.

use js_sys::{Array, WebAssembly};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Blob, BlobPropertyBag, Url, Worker};

use crate::browser::{assets, describe};

pub struct Program {
    /// A Blob URL, because a page opened from disk may not start a worker from a file.
    script_url: String,
    module: JsValue,
}

impl Program {
    pub async fn load(name: &str) -> Result<Self, String> {
        let read = async |path: &str| assets::array(path).await.map_err(|error| error.to_string());
        let bytes = read(&format!("{name}_bg.wasm")).await?;
        let compiling = JsFuture::from(WebAssembly::compile(&bytes.into()));
        let bindings = read(&format!("{name}.js")).await?;
        let boot = read("worker-boot.js").await?;
        let module = compiling.await.map_err(|error| describe(&error))?;

        let options = BlobPropertyBag::new();
        options.set_type("text/javascript");
        let parts = Array::of2(&bindings, &boot);
        let script_url = Blob::new_with_u8_array_sequence_and_options(&parts, &options)
            .and_then(|script| Url::create_object_url_with_blob(&script))
            .map_err(|error| describe(&error))?;
        Ok(Self { script_url, module })
    }

    /// Starts a worker. It can be sent a job at once.
    pub fn start(&self) -> Result<Worker, String> {
        let worker = Worker::new(&self.script_url).map_err(|error| describe(&error))?;
        worker.post_message(&self.module).map_err(|error| describe(&error))?;
        Ok(worker)
    }
}
