//! The page's workers, started as jobs need them. Each runs one job at a time, and each program has
//! a pool of its own.

use std::cell::{Cell, RefCell};

use futures_channel::oneshot;
use wasm_bindgen::prelude::*;
use web_sys::{Event, MessageEvent, Worker};

use super::{CancelToken, Priority, WorkerError, message, program::Program, queue::Queue};
use crate::browser::{describe, query_parameter};

/// Each worker has its own memory, and more than this seldom find work.
const MOST_WORKERS: usize = 16;

thread_local! {
    static POOLS: RefCell<Vec<Pool>> = RefCell::default();
    /// Whether batch jobs leave one processor free.
    static SPARING: Cell<bool> = const { Cell::new(false) };
}

/// How many jobs run at once: `?workers=N` in the address, or else one for each processor.
pub fn size() -> usize {
    let asked = query_parameter("workers").and_then(|count| count.parse().ok());
    let processors = || web_sys::window().map(|w| w.navigator().hardware_concurrency() as usize);
    asked.or_else(processors).unwrap_or(1).clamp(1, MOST_WORKERS)
}

pub struct Task {
    pub message: JsValue,
    /// Dropping this tells the caller that the job was cancelled.
    pub reply: oneshot::Sender<Result<JsValue, WorkerError>>,
    pub cancel: CancelToken,
}

impl Task {
    fn finish(self, result: Result<JsValue, WorkerError>) {
        // The caller may have stopped waiting.
        let _ = self.reply.send(result);
    }
}

pub fn submit(program: &'static str, task: Task, priority: Priority) {
    if !task.cancel.is_cancelled() {
        update(program, |pool| {
            pool.queue.push(task, priority);
            if matches!(pool.code, Code::Absent) {
                pool.code = Code::Loading;
                wasm_bindgen_futures::spawn_local(load_code(program));
            }
        });
    }
}

/// Makes batch jobs leave one processor to a moving scene, unless there is only one.
pub fn spare_a_processor(sparing: bool) {
    SPARING.set(sparing);
    POOLS.with_borrow_mut(|pools| pools.iter_mut().for_each(Pool::dispatch));
}

/// A busy worker reads no messages, so the only way to stop its job is to end it.
pub fn drop_cancelled() {
    POOLS.with_borrow_mut(|pools| {
        for pool in pools {
            pool.queue.retain(|task| !task.cancel.is_cancelled());
            pool.slots.retain(|slot| !slot.task.as_ref().is_some_and(|t| t.cancel.is_cancelled()));
            pool.dispatch();
        }
    });
}

/// Changes a program's pool, then starts whatever can now start.
fn update(name: &'static str, change: impl FnOnce(&mut Pool)) {
    POOLS.with_borrow_mut(|pools| {
        let pool = match pools.iter().position(|pool| pool.name == name) {
            Some(index) => &mut pools[index],
            None => pools.push_mut(Pool {
                name,
                queue: Queue::new(),
                code: Code::Absent,
                slots: Vec::new(),
            }),
        };
        change(pool);
        pool.dispatch();
    });
}

async fn load_code(name: &'static str) {
    let loaded = Program::load(name).await;
    update(name, |pool| match loaded {
        Ok(program) => pool.code = Code::Ready { program, size: size() },
        Err(reason) => {
            pool.code = Code::Absent;
            while let Some(task) = pool.queue.pop(Priority::Batch) {
                task.finish(Err(WorkerError::Load(reason.clone())));
            }
        }
    });
}

enum Code {
    Absent,
    Loading,
    Ready { program: Program, size: usize },
}

struct Pool {
    /// Its program's.
    name: &'static str,
    queue: Queue<Task>,
    code: Code,
    slots: Vec<Slot>,
}

impl Pool {
    fn dispatch(&mut self) {
        let Code::Ready { program, size } = &self.code else { return };
        loop {
            let busy = self.slots.iter().filter(|slot| slot.task.is_some()).count();
            let least = match size.saturating_sub(busy) {
                0 => return,
                1 if SPARING.get() && busy > 0 => Priority::Interactive,
                _ => Priority::Batch,
            };
            let Some(task) = self.queue.pop(least) else { return };
            if task.reply.is_canceled() {
                continue;
            }
            if let Some(idle) = self.slots.iter_mut().find(|slot| slot.task.is_none()) {
                idle.run(task);
                continue;
            }
            match program.start() {
                Ok(worker) => self.slots.push_mut(Slot::new(worker, self.name)).run(task),
                Err(reason) => task.finish(Err(WorkerError::Load(reason))),
            }
        }
    }

    fn settle(&mut self, worker: &Worker, result: Result<JsValue, WorkerError>) {
        let Some(index) = self.slots.iter().position(|slot| slot.worker == *worker) else { return };
        let task = self.slots[index].task.take();
        if matches!(result, Err(WorkerError::Crashed(_))) {
            self.slots.swap_remove(index);
        }
        if let Some(task) = task {
            task.finish(result);
        }
    }
}

struct Slot {
    worker: Worker,
    task: Option<Task>,
}

impl Slot {
    fn new(worker: Worker, program: &'static str) -> Self {
        // JavaScript owns the listener, since an ended worker's last error can still arrive.
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            let (source, result) = (JsValue::from(event.target()), outcome(&event));
            update(program, |pool| pool.settle(source.unchecked_ref(), result));
        })
        .into_js_value();
        worker.set_onmessage(Some(listener.unchecked_ref()));
        worker.set_onmessageerror(Some(listener.unchecked_ref()));
        worker.set_onerror(Some(listener.unchecked_ref()));
        Self { worker, task: None }
    }

    fn run(&mut self, task: Task) {
        match self.worker.post_message(&task.message) {
            Ok(()) => self.task = Some(task),
            Err(error) => task.finish(Err(WorkerError::Message(describe(&error)))),
        }
    }
}

impl Drop for Slot {
    fn drop(&mut self) {
        self.worker.terminate();
    }
}

fn outcome(event: &Event) -> Result<JsValue, WorkerError> {
    if event.type_() == "message" {
        return message::read_reply(event.unchecked_ref::<MessageEvent>().data());
    }
    // The caller reports this error, so it is not also an uncaught error of the page.
    event.prevent_default();
    Err(WorkerError::Crashed(describe(event)))
}
