import { visit } from "../tests/support/visit.js";
import { exposeWorkers } from "../tests/support/worker.js";
import { V2, numpy } from "./programs.js";
import { figure, heading, leastOf, microseconds, speedUpOnTwo, target } from "./report.js";

const JOBS = 40;
const ROUNDS = 11;

/** @param {import("playwright-core").Browser} browser */
export async function benchWorkers(browser) {
  heading("WebAssembly in a worker, for each iteration of one run");
  const { page, close } = await visit(browser, { scenario: { stop_at: 1 } });
  await exposeWorkers(page);
  /** @type {import("playwright-core").JSHandle<((job: string, request: string) => Promise<unknown>)[]>} */
  const pool = await page.evaluateHandle(() => [0, 1].map(() => Reflect.get(globalThis, "startWorker")()));

  /** The milliseconds for all jobs, and for the fastest. Each is one run, with its messages. */
  const time = (/** @type {number} */ workers) =>
    pool.evaluate(
      async (pool, { workers, jobs, scenario }) => {
        let fastest = Infinity;
        const start = performance.now();
        const drain = async (/** @type {(typeof pool)[0]} */ run) => {
          while (jobs-- > 0) {
            const sent = performance.now();
            await run("curves", scenario);
            fastest = Math.min(fastest, performance.now() - sent);
          }
        };
        await Promise.all(pool.slice(0, workers).map(drain));
        return { all: performance.now() - start, fastest };
      },
      { workers, jobs: JOBS, scenario: JSON.stringify({ ...V2, runs: 1 }) },
    );

  const times = await leastOf(ROUNDS, {
    ours: async () => (1000 * (await time(1)).fastest) / V2.iterations,
    theirs: () => numpy(V2).microseconds,
  });
  const speedUp = await speedUpOnTwo(ROUNDS, async (workers) => (await time(workers)).all);
  await close();
  figure("V2, NumPy", microseconds(times.theirs));
  figure("V2, Twinveil", microseconds(times.ours));
  target("V2 against NumPy", times.theirs / times.ours, "times", { least: 6 });
  target("Two workers against one", speedUp, "times", { least: 1.7 });
}
