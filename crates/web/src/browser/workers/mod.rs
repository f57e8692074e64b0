//! Runs [jobs](twinveil_jobs) off the page's thread.
//!
//! The page uses [`call`]. Nothing is downloaded or started until the first call.

mod message;
mod pool;
mod program;
mod queue;
mod serve;

use std::{cell::Cell, rc::Rc};

use futures_channel::oneshot;
use serde::{Serialize, de::DeserializeOwned};
use twinveil_jobs::wire;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

pub use pool::{size, spare_a_processor};
pub use queue::Priority;
pub use serve::serve;

/// Why a job gave no reply.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum WorkerError {
    #[error("The job was cancelled.")]
    Cancelled,
    /// The job's own error, such as bad input, in its own words.
    #[error("{0}")]
    Job(String),
    #[error("The background worker could not start: {0}.")]
    Load(String),
    #[error("The background worker stopped: {0}.")]
    Crashed(String),
    #[error("The page and its background worker did not understand each other: {0}.")]
    Message(String),
}

/// Cancels every job that was given this token or a clone of it, now or later.
#[derive(Debug, Clone, Default)]
pub struct CancelToken(Rc<Cell<bool>>);

impl CancelToken {
    /// Drops the queued jobs and stops the running ones. They all end in
    /// [`WorkerError::Cancelled`], even one whose reply has arrived but is not yet read.
    pub fn cancel(&self) {
        self.0.set(true);
        pool::drop_cancelled();
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.get()
    }
}

/// Queues a job at once, behind all others. Dropping the future withdraws a job that has not
/// started.
pub fn call<Request: Serialize + ?Sized, Reply: DeserializeOwned>(
    job: &str,
    request: &Request,
) -> impl Future<Output = Result<Reply, WorkerError>> + use<Request, Reply> {
    call_with(job, request, Priority::Batch, &CancelToken::default())
}

/// As [`call`], with a place in the queue and a way to cancel.
pub fn call_with<Request: Serialize + ?Sized, Reply: DeserializeOwned>(
    job: &str,
    request: &Request,
    priority: Priority,
    cancel: &CancelToken,
) -> impl Future<Output = Result<Reply, WorkerError>> + use<Request, Reply> {
    let reply = wire::encode(request).map(|request| submit(job, &request, priority, cancel));
    async move {
        wire::decode(reply.map_err(WorkerError::Message)?.await?).map_err(WorkerError::Message)
    }
}

/// [`call`] for a script: a function of a job's name and its request, which returns a promise.
pub fn caller() -> JsValue {
    let call = |job: String, request: JsValue| {
        let reply = submit(&job, &request, Priority::Interactive, &CancelToken::default());
        future_to_promise(async { reply.await.map_err(|error| error.to_string().into()) })
    };
    Closure::<dyn Fn(String, JsValue) -> js_sys::Promise>::new(call).into_js_value()
}

/// As [`call_with`], for a request and a reply that are JavaScript values already.
pub fn submit(
    job: &str,
    request: &JsValue,
    priority: Priority,
    cancel: &CancelToken,
) -> impl Future<Output = Result<JsValue, WorkerError>> + use<> {
    let (cancel, (reply, receiver)) = (cancel.clone(), oneshot::channel());
    let message = message::request(job, request);
    let task = pool::Task { message, reply, cancel: cancel.clone() };
    pool::submit(twinveil_jobs::program_for(job), task, priority);
    async move {
        match receiver.await {
            Ok(reply) if !cancel.is_cancelled() => reply,
            _ => Err(WorkerError::Cancelled),
        }
    }
}
