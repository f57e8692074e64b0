/**
 * Runs in the page before it loads, and takes timing out of it. The page's frames, timers and clock
 * move only when `tick()` is called, its random numbers are seeded, and `settle()` waits for
 * every download and job. So the same actions always meet the same page, however busy the machine is.
 */
export function lockstep() {
  const FRAME_MS = 50;
  /** The page works for a few milliseconds each frame, so reading the clock must move it. */
  const READING_MS = 0.25;
  const pause = setTimeout.bind(globalThis);
  let [frameTime, readings, awaited, count] = [0, 0, 0, 1];
  /** @type {Map<number, { at: number, run: (now: number) => void }>} */
  const due = new Map();

  /** @type {(run: (now: number) => void, delay?: number) => number} */
  const schedule = (run, delay = 0) => due.set(++count, { at: frameTime + delay, run }) && count;
  const cancel = (/** @type {number} */ id) => void due.delete(id);
  const timers = { setTimeout: schedule, clearTimeout: cancel, requestAnimationFrame: schedule, cancelAnimationFrame: cancel };
  performance.now = () => frameTime + READING_MS * readings++;

  let seed = 1;
  Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  Object.assign(crypto, {
    getRandomValues: (/** @type {Uint8Array} */ bytes) => Object.assign(bytes, bytes.map(() => 256 * Math.random())),
  });

  /** @type {[any, string][]} */
  const slow = [[globalThis, "fetch"], [Response.prototype, "arrayBuffer"], [Blob.prototype, "arrayBuffer"], [WebAssembly, "compile"]];
  for (const [owner, name] of slow) {
    const original = owner[name];
    owner[name] = function (/** @type {unknown[]} */ ...given) {
      awaited++;
      return original.apply(this, given).finally(() => awaited--);
    };
  }

  /** @type {Set<Worker>} */
  const busy = new Set();
  globalThis.Worker = class extends Worker {
    /** @param {string | URL} script */
    constructor(script) {
      super(script);
      for (const end of ["message", "error"]) this.addEventListener(end, () => busy.delete(this));
    }

    /** @param {unknown} message A job is a list. The module that starts a worker gets no answer. */
    postMessage(message) {
      if (Array.isArray(message)) busy.add(this);
      super.postMessage(message);
    }

    terminate() {
      busy.delete(this);
      super.terminate();
    }
  };

  const settle = async () => {
    do await new Promise((resolve) => pause(resolve));
    while (awaited + busy.size > 0);
  };

  const tick = async () => {
    await settle();
    // The browser reports resized canvases when it likes, so every frame is told that they may be.
    dispatchEvent(new Event("resize"));
    [frameTime, readings] = [frameTime + FRAME_MS, 0];
    for (const [id, { at, run }] of [...due]) if (at <= frameTime && due.delete(id)) run(frameTime);
    await settle();
  };
  Object.assign(globalThis, timers, { settle, tick });
}
