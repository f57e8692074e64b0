/** The bindings that wasm-bindgen generates. */
declare const wasm_bindgen: {
  (options: { module_or_path: BufferSource | WebAssembly.Module }): Promise<unknown>;
  initSync(options: { module: WebAssembly.Module }): unknown;
};

declare var twinveilAsset: (path: string) => Promise<ArrayBuffer>;

/** Covers the page with a message. Each action becomes a button, labelled by its key. */
declare var twinveilFailure: (failure: {
  title: string;
  advice: string;
  detail?: string;
  actions?: Record<string, () => void>;
}) => void;

/** Called by the page's panic hook. */
declare var twinveilCrash: (detail: string) => void;

/** The current scenario as JSON, kept up to date by the page so that a crash cannot lose it. */
declare var twinveilRescue: string | undefined;

/** That scenario's measurements, which its JSON leaves out. */
declare var twinveilRescueSeries: Float64Array[] | undefined;
