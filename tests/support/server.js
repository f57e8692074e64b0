import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const DIST = fileURLToPath(new URL("../../dist/", import.meta.url));

/** Serving from a subfolder shows up any absolute path in the site. */
const SUBFOLDER = "/courses/twinveil/";

/** @type {Record<string, string | undefined>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** @param {string} address */
async function lookUp(address) {
  const { pathname } = new URL(address, "http://127.0.0.1");
  const file = join(DIST, decodeURIComponent(pathname.slice(SUBFOLDER.length)) || "index.html");
  if (!pathname.startsWith(SUBFOLDER) || !file.startsWith(DIST)) throw new Error("outside the site");
  return { body: await readFile(file), type: TYPES[extname(file)] ?? "text/plain; charset=utf-8" };
}

/** Serves dist/ on a free loopback port. `served` lists every response that was sent. */
export async function serveSite() {
  /** @type {{path: string, body: Buffer}[]} */
  const served = [];
  const server = createServer(({ url = "/" }, response) => {
    lookUp(url).then(
      ({ body, type }) => {
        served.push({ path: url.slice(SUBFOLDER.length) || "index.html", body });
        response.writeHead(200, { "Content-Type": type }).end(body);
      },
      () => response.writeHead(404).end("Not found"),
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${port}${SUBFOLDER}`, served, close };
}
