/**
 * The one object through which the page's Rust and its scripts reach each other. Scripts that are
 * fetched later add to it: see `www/export/export.d.ts` and `www/talk/talk.d.ts`.
 */
declare var twinveil: Twinveil;

interface Twinveil {
  /** Reads a file of the site, by its path relative to the page. */
  asset(path: string): Promise<ArrayBuffer>;

  /** Covers the page with a message. Each action becomes a button, labelled by its key. */
  failure(failure: { title: string; advice: string; detail?: string; actions?: Record<string, () => void> }): void;

  /** Says that the site was updated, with a button that reloads this address. The page goes on running. */
  offerReload(): void;

  /** Called by the page's panic hook. */
  crash(detail: string): void;

  /**
   * Keeps the scenario's JSON where a crash cannot lose it. Its measurements come apart, as
   * `series`, and only when they have changed.
   */
  keepForRescue(scenario: string, series?: Float64Array[]): void;
}

/** The bindings that wasm-bindgen generates. Starting a module runs its `main`. */
declare const wasm_bindgen: {
  (options: { module_or_path: BufferSource | WebAssembly.Module }): Promise<WebAssembly.Exports>;
  initSync(options: { module: WebAssembly.Module }): unknown;
};
