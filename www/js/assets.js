"use strict";

globalThis.twinveil = /** @type {Twinveil} */ ({});

/** @type {Map<string, AbortController>} The latest request for each file. */
const downloads = new Map();

/**
 * Whether the site now has another build, which no longer names this hashed file.
 * @param {HTMLLinkElement} entry
 */
async function isSuperseded(entry) {
  // This also replaces any cached copy of the page, so that a reload gets the new one.
  const response = await fetch(location.href, { cache: "reload" });
  const page = await response.text();
  return response.ok && page.includes("data-asset") && !page.includes(entry.getAttribute("href") ?? "");
}

/**
 * Reads a file of the site by its path relative to the page. The single-file page holds each file
 * in a `<script data-asset>` as base64; the static site maps a path to its hashed name with a
 * `<link data-asset>`. This is not Rust because it also loads the WebAssembly.
 * @param {string} path
 * @returns {Promise<ArrayBuffer>}
 */
globalThis.twinveil.asset = async function (path) {
  const entry = document.querySelector(`[data-asset="${CSS.escape(path)}"]`);
  if (entry instanceof HTMLScriptElement) {
    const text = atob(entry.text);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return bytes.buffer;
  }
  if (location.protocol === "file:") {
    throw new Error(`${path} cannot be read from disk: open twinveil.html, or use a web server`);
  }
  // Asking again gives up the earlier request, as a browser would queue the new one behind it.
  downloads.get(path)?.abort();
  const control = new AbortController();
  downloads.set(path, control);
  // A file without a hashed name may have been edited in place, so ask the server about it.
  const fresh = () => fetch(path, { cache: "no-cache", signal: control.signal });
  const request = entry instanceof HTMLLinkElement ? fetch(entry.href) : fresh();
  try {
    const response = await request;
    if (!response.ok && entry instanceof HTMLLinkElement && (await isSuperseded(entry).catch(() => false))) {
      twinveil.offerReload();
      throw new Error("the site was updated, so reload the page");
    }
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return await response.arrayBuffer();
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    throw new Error(`${path} could not be downloaded (${reason})`, { cause: error });
  }
};
