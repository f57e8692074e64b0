/** Starts Firefox and WebKit under their WebDriver servers. Playwright can drive neither as installed. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { find } from "./installed.js";
import { Session } from "./webdriver.js";

/** @typedef {import("node:child_process").ChildProcess} ChildProcess */

/**
 * @typedef {object} Engine
 * @property {Record<string, string | undefined>} needs Where each program that it needs was found.
 * @property {(start: typeof spawn, port: number, home: string) => Promise<object>} startDriver
 *   Starts the server, and returns the capabilities to ask it for.
 */

/** @type {Record<string, Engine>} */
export const ENGINES = {
  Firefox: {
    needs: { Firefox: find.firefox(), geckodriver: find.program("geckodriver") },
    async startDriver(start, port) {
      start("geckodriver", [`--port=${port}`, `--websocket-port=${await freePort()}`], { stdio: "ignore" });
      return { "moz:firefoxOptions": { binary: this.needs.Firefox, args: ["-headless"] } };
    },
  },
  WebKit: {
    needs: { "WebKitGTK with its driver": find.webkit(), Xvfb: find.program("Xvfb") },
    async startDriver(start, port, home) {
      // It has no headless mode. Xvfb picks a free display, and prints its number.
      const screen = start("Xvfb", ["-displayfd", "1", "-screen", "0", "1400x900x24"], { stdio: ["ignore", "pipe", "ignore"] });
      const { value: display } = await screen.stdout.iterator({ destroyOnReturn: false }).next();
      if (!display) throw new Error("Xvfb did not start");
      const env = {
        ...process.env,
        DISPLAY: `:${parseInt(display)}`,
        GDK_BACKEND: "x11",
        // Without a graphics card, these paths are emulated, and slow.
        WEBKIT_DISABLE_COMPOSITING_MODE: "1",
        WEBKIT_SKIA_ENABLE_CPU_RENDERING: "1",
        XDG_CACHE_HOME: home,
        XDG_DATA_HOME: home,
      };
      start("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore" });
      return { "webkitgtk:browserOptions": { binary: find.webkit(), args: ["--automation"] } };
    },
  },
};

/**
 * Why an engine's tests cannot run here, or false.
 * @param {Engine} engine
 */
export function unavailable({ needs }) {
  const missing = Object.keys(needs).filter((name) => !needs[name]);
  return missing.length > 0 && `not installed: ${missing.join(", ")}. See \`cargo xtask setup --all\``;
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/**
 * Opens a browser that closes, with its driver, when the test ends.
 * @param {import("node:test").TestContext} t
 * @param {Engine} engine
 */
export async function launch(t, engine) {
  const home = mkdtempSync(join(tmpdir(), "twinveil-"));
  /** @type {ChildProcess[]} */
  const children = [];
  /** @type {Session[]} */
  const sessions = [];
  t.after(async () => {
    await Promise.allSettled(sessions.map((session) => session.end()));
    for (const child of children.reverse()) child.kill();
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  const start = /** @type {typeof spawn} */ (
    (/** @type {Parameters<typeof spawn>} */ ...words) => children[children.push(spawn(...words)) - 1]
  );
  const port = await freePort();
  sessions.push(await Session.open(`http://127.0.0.1:${port}`, await engine.startDriver(start, port, home)));
  return sessions[0];
}
