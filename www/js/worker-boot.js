// Runs in a worker, after the generated bindings. The first message is the compiled module;
// starting it hands every later message to Rust.
self.onmessage = (/** @type {MessageEvent<WebAssembly.Module>} */ event) => {
  wasm_bindgen.initSync({ module: event.data });
};

self.onmessageerror = () => {
  throw new Error("the browser could not pass a message to the worker");
};
