//! The worker's side of the exchange.

use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};

use super::message;
use crate::browser::describe;

/// Answers each of the page's requests with `run(job name, request)`.
pub fn serve(run: fn(&str, JsValue) -> Result<JsValue, String>) {
    std::panic::set_hook(Box::new(|panic| send(&message::panic_report(&panic.to_string()))));
    let listener = Closure::<dyn Fn(MessageEvent)>::new(move |event: MessageEvent| {
        let (job, request) = message::split(event.data());
        send(&message::reply(run(&job, request)));
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
}

fn send(reply: &JsValue) {
    if let Err(error) = scope().post_message(reply) {
        // Such as a reply too large to copy. A short message still gets through.
        let _ = scope().post_message(&message::reply(Err(describe(&error))));
    }
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}
