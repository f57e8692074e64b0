/**
 * Gives the page `startWorker()`, which starts one of the site's own workers outside its pool. It
 * returns a function that runs a job there.
 * @param {{evaluate(action: () => Promise<void>): Promise<unknown>}} page
 */
export function exposeWorkers(page) {
  return page.evaluate(async () => {
    const module = await WebAssembly.compile(await globalThis.twinveil.asset("worker_bg.wasm"));
    const parts = await Promise.all(["worker.js", "worker-boot.js"].map((path) => globalThis.twinveil.asset(path)));
    const script = URL.createObjectURL(new Blob(parts, { type: "text/javascript" }));
    const startWorker = () => {
      const worker = new Worker(script);
      worker.postMessage(module);
      return (/** @type {string} */ job, /** @type {unknown} */ request) =>
        new Promise((resolve, reject) => {
          worker.onmessage = ({ data: [label, value] }) => (label === "done" ? resolve(value) : reject(new Error(value)));
          worker.onerror = reject;
          worker.postMessage([job, request]);
        });
    };
    Object.assign(globalThis, { startWorker });
  });
}
