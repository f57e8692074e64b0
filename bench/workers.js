import { visit } from "../tests/support/visit.js";
import { exposeWorkers } from "../tests/support/worker.js";
import { V2, numpy } from "./programs.js";
import { figure, heading, meansOf, microseconds, speedUpOnTwo, target } from "./report.js";

const JOBS = 60;
const ROUNDS = 5;

/** @param {import("playwright-core").Browser} browser */
export async function benchWorkers(browser) {
  heading("WebAssembly in a worker, for each iteration of one run");
  const { page, close } = await visit(browser, { scenario: { stop_at: 1 } });
  await exposeWorkers(page);
  /** @type {import("playwright-core").JSHandle<((job: string, request: string) => Promise<unknown>)[]>} */
  const pool = await page.evaluateHandle(() => [0, 1].map(() => Reflect.get(globalThis, "startWorker")()));

  /** The milliseconds for all jobs. Each is one run, with its messages. */
  const time = (/** @type {number} */ workers) =>
    pool.evaluate(
      async (pool, { workers, jobs, scenario }) => {
        const start = performance.now();
        const drain = async (/** @type {(typeof pool)[0]} */ run) => {
          while (jobs-- > 0) await run("curves", scenario);
        };
        await Promise.all(pool.slice(0, workers).map(drain));
        return performance.now() - start;
      },
      { workers, jobs: JOBS, scenario: JSON.stringify({ ...V2, runs: 1 }) },
    );

  // As for NumPy, an untimed turn comes first. The browser optimises the code during it.
  await time(2);
  const times = await meansOf(ROUNDS, {
    ours: async () => (1000 * (await time(1))) / (JOBS * V2.iterations),
    theirs: () => numpy(V2).microseconds,
  });
  const speedUp = await speedUpOnTwo(ROUNDS, time);
  await close();
  figure("Version 2 in a worker, with its messages", microseconds(times.ours));
  figure("  NumPy", microseconds(times.theirs));
  target("  ratio", times.theirs / times.ours, "times", { least: 7.5 });
  target("Two workers against one", speedUp, "times", { least: 1.7 });
}
