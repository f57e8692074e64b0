"use strict";

// The code of everything beyond the first view. A release build keeps it in a module of its own
// (see crates/xtask/split.js), which is fetched at the first sign of a visitor.
{
  const PATH = "page_rest.wasm";
  /** A pointer arrives well before its click. */
  const SIGNS = ["pointerover", "focusin", "dragenter"];
  /** The page's listeners must be in place for these. */
  const DEMANDS = ["click", "keydown", "input", "change", "paste", "dragover", "drop", "hashchange"];
  /** The first view answers these controls itself. */
  const SELF_SUFFICIENT = "#toolbar :is(.tool, .transport), #timeline";

  /** @type {WebAssembly.Exports} */
  let exports;
  /** @type {Promise<WebAssembly.Module | null> | undefined} */
  let download;
  let linked = false;
  const listening = new AbortController();

  const entry = () => document.querySelector(`[data-asset="${PATH}"]`);

  /** @param {WebAssembly.Module | null} module */
  const link = (module) => {
    const table = exports.rest;
    if (!linked && module && table instanceof WebAssembly.Table) {
      const shared = Object.fromEntries(Array.from({ length: table.length }, (_, slot) => [slot, table.get(slot)]));
      new WebAssembly.Instance(module, { exports, shared });
    }
    linked = true;
  };

  /** For an event that has come before the download. It cannot be put off, so the page waits. */
  const downloadNow = (/** @type {string} */ address) => {
    const request = new XMLHttpRequest();
    request.open("GET", address, false);
    // This way each byte becomes one character.
    request.overrideMimeType("text/plain; charset=x-user-defined");
    request.send();
    if (request.status !== 200) throw new Error(`${PATH} could not be downloaded (the server answered ${request.status})`);
    return new WebAssembly.Module(Uint8Array.from(request.responseText, (letter) => letter.charCodeAt(0)));
  };

  globalThis.twinveilLinkRest = () => {
    const place = entry();
    try {
      if (!linked) link(place instanceof HTMLLinkElement ? downloadNow(place.href) : null);
    } catch (error) {
      twinveilLoadFailure(error);
      throw error;
    }
  };

  const mount = () => {
    if (listening.signal.aborted) return;
    listening.abort();
    wasm_bindgen.mount_rest();
  };

  globalThis.twinveilFetchRest = () => {
    download = download ?? (entry() ? twinveilAsset(PATH).then(WebAssembly.compile) : Promise.resolve(null));
    return download;
  };

  globalThis.twinveilStart = async (page, atOnce) => {
    exports = page;
    if (atOnce) link(await twinveilFetchRest());
    wasm_bindgen.start(atOnce);
    if (atOnce) return;

    // If this fails, the next demand tries again and says why.
    const prepare = () => void twinveilFetchRest().then(link).then(mount, () => {});
    /** @param {Event} event */
    const demand = (event) => {
      const canWait = event.type !== "keydown" && event.target instanceof Element && event.target.closest(SELF_SUFFICIENT);
      if (canWait) prepare();
      else mount();
    };
    const options = { capture: true, signal: listening.signal };
    for (const name of SIGNS) addEventListener(name, prepare, options);
    for (const name of DEMANDS) addEventListener(name, demand, options);
  };
}
