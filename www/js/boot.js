"use strict";

// Starts the page. `<html data-boot>` ends as "ready" or "failed".
{
  // The smallest module with a function that returns a SIMD value.
  const SIMD_PROBE = new Uint8Array([
    0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11,
  ]);

  const missingFeature = () => {
    if (typeof WebAssembly !== "object") return "WebAssembly";
    return WebAssembly.validate(SIMD_PROBE) ? null : "WebAssembly SIMD";
  };

  /** @param {unknown} error */
  const reportTrap = (error) => {
    // Running out of memory or stack traps without passing through Rust's panic hook.
    if (error instanceof WebAssembly.RuntimeError) twinveilCrash(String(error));
  };

  const parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));

  /** Runs while the page is still being read, unless the module is itself part of that page. */
  const compile = async () => {
    if ("singleFile" in document.documentElement.dataset) await parsed;
    return WebAssembly.compile(await twinveilAsset("page_bg.wasm"));
  };

  const boot = async () => {
    const missing = missingFeature();
    if (missing) {
      await parsed;
      twinveilFailure({
        title: `Twinveil needs ${missing}`,
        advice: "This browser lacks it or has it turned off. Try a current Firefox, Chrome, Edge or Safari.",
      });
      return;
    }
    addEventListener("error", (event) => reportTrap(event.error));
    addEventListener("unhandledrejection", (event) => reportTrap(event.reason));
    try {
      const module = await compile().finally(() => parsed);
      if (typeof wasm_bindgen !== "function") throw new Error("page.js could not be downloaded");
      await wasm_bindgen({ module_or_path: module });
      document.documentElement.dataset.boot ??= "ready";
    } catch (error) {
      twinveilFailure({
        title: "Twinveil could not load",
        advice: "Part of the page is missing or damaged. Check your connection, then try again.",
        detail: error instanceof Error ? error.message : String(error),
        actions: { "Try again": () => location.reload() },
      });
    }
  };

  boot();
}
