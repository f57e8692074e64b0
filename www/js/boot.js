"use strict";

// Starts the page. `<html data-boot>` ends as "ready" or "failed".
{
  /**
   * Whether a module is valid whose one function runs `code`, and returns this type of value.
   * @param {number} type
   * @param {number[]} code
   */
  const compiles = (type, code) => {
    const declarations = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, type, 3, 2, 1, 0];
    return WebAssembly.validate(new Uint8Array([...declarations, 10, code.length + 4, 1, code.length + 2, 0, ...code, 11]));
  };

  /** What the page cannot do without. Any browser that has these has its older needs too. */
  const NEEDS = {
    WebAssembly: () => typeof WebAssembly === "object",
    "WebAssembly SIMD": () => compiles(123, [65, 0, 253, 15]),
    "WebAssembly reference types": () => compiles(111, [208, 111]),
    "CSS :has()": () => CSS.supports("selector(:has(a))"),
    "CSS subgrid": () => CSS.supports("grid-template-rows: subgrid"),
    "CSS container queries": () => CSS.supports("container-type: inline-size"),
    "CSS color-mix()": () => CSS.supports("color: color-mix(in srgb, red, blue)"),
    // In a hidden frame no query matches, but one that is not understood reads "not all".
    "CSS media ranges": () => matchMedia("(width >= 0px)").media !== "not all",
    "HTML dialogs": () => typeof HTMLDialogElement === "function",
  };

  const missingFeature = () => Object.entries(NEEDS).find(([, isThere]) => !isThere())?.[0];

  /** @param {unknown} error */
  const reportTrap = (error) => {
    // Running out of memory or stack traps without passing through Rust's panic hook.
    if (error instanceof WebAssembly.RuntimeError) twinveil.crash(String(error));
  };

  const parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));

  /** Code is compiled while the page is still being read, unless it is itself part of that page. */
  const parsedIfInline = async () => "singleFile" in document.documentElement.dataset && parsed;
  const compile = () => parsedIfInline().then(() => twinveil.asset("page_bg.wasm")).then(WebAssembly.compile);

  const boot = async () => {
    const missing = missingFeature();
    if (missing) {
      await parsed;
      twinveil.failure({
        title: `Twinveil needs ${missing}`,
        advice: "This browser lacks it or has it turned off. Try Safari 16.4, Chrome or Edge 117, Firefox 121, or later.",
      });
      return;
    }
    addEventListener("error", (event) => reportTrap(event.error));
    addEventListener("unhandledrejection", (event) => reportTrap(event.reason));
    try {
      const module = await compile().finally(() => parsed);
      if (typeof wasm_bindgen !== "function") {
        // A script element does not say why it failed, but asking again does.
        await twinveil.asset("page.js");
        throw new Error("page.js could not be downloaded");
      }
      await wasm_bindgen({ module_or_path: module });
      if (!document.documentElement.dataset.boot) document.documentElement.dataset.boot = "ready";
    } catch (error) {
      if ("outdated" in document.documentElement.dataset) {
        const advice = "Your browser had kept the older page. Reloading keeps this address.";
        return twinveil.failure({ title: "This site was updated", advice, actions: { Reload: () => location.reload() } });
      }
      twinveil.failure({
        title: "Twinveil could not load",
        advice: "Part of the page is missing or damaged. Check your connection, then try again.",
        detail: error instanceof Error ? error.message : String(error),
        actions: { "Try again": () => location.reload() },
      });
    }
  };

  boot();
}
