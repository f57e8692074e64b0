/** The bindings that wasm-bindgen generates. */
declare const wasm_bindgen: {
  (options: { module_or_path: BufferSource | WebAssembly.Module }): Promise<WebAssembly.Exports>;
  start(whole: boolean): void;
  mount_rest(): void;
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

declare var twinveilLoadFailure: (error: unknown) => void;

/** Starts the first view, and the rest of the page either with it or when a visitor turns up. */
declare var twinveilStart: (page: WebAssembly.Exports, atOnce: boolean) => Promise<void>;
/** Downloads the rest of the page's code, once. There is none where the build has not split it off. */
declare var twinveilFetchRest: () => Promise<WebAssembly.Module | null>;
/** Returns once that code can be called. */
declare var twinveilLinkRest: () => void;

/** Called by the page's panic hook. */
declare var twinveilCrash: (detail: string) => void;

/** The current scenario as JSON, kept up to date by the page so that a crash cannot lose it. */
declare var twinveilRescue: string | undefined;

/** That scenario's measurements, which its JSON leaves out. */
declare var twinveilRescueSeries: Float64Array[] | undefined;
