/** Runs one of the jobs of `crates/jobs` in a worker. */
type Ask = (job: string, request: unknown) => Promise<any>;

/**
 * Works for a moment towards showing a film on the stage at a `share` of its length, `now`
 * milliseconds after its start, and tells whether it is there. `retell` also brings the text and
 * the canvases' sizes up to date. A negative share ends the film, and gives the stage back.
 */
type Projector = (share: number, now: number, retell: boolean) => boolean;

/** The stage, laid out for a slide. */
interface Studio {
  /** What to paint. */
  set: HTMLElement;
  /** How long the stage's own animations last, in milliseconds. */
  lasts: number;
  /** Moves those animations to a time, and brings the caption up to date. */
  pose(now: number): void;
  close(): void;
}

/** The page, laid out as in a window of another size. */
interface PretendWindow {
  /** Takes in the styles that have arrived since. */
  settle(): void;
  close(): void;
}

/** What the scripts of `www/export/` add, once one of them is asked for. */
interface Twinveil {
  pretendWindow(width: number, height: number): PretendWindow;
  studio(width: number, height: number, drawFirstFrame: () => Promise<void>): Promise<Studio>;
  paint(context: CanvasRenderingContext2D, root: Element): void;
  record(ask: Ask, show: Projector): Promise<Blob | undefined>;
  rasterise(svg: string): Promise<Uint8Array>;
  plotFile(ask: Ask, format: string, chart: "Error" | "Audit", scenario: string, curves: unknown[]): Promise<Blob>;
}
