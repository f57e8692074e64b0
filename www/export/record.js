"use strict";

// Records a film of the stage as an animated GIF. Nothing here reads a clock, so a slow machine
// takes longer and gets the same file.
{
  const [WIDTH, HEIGHT] = [1280, 720];
  const FRAME_MS = 100;
  /** The run takes this long. The stage's own animations may add to it, up to the second figure. */
  const [RUN_MS, LONGEST_MS] = [8000, 15000];
  /** The last frame stands this long before the film begins again. */
  const HOLD_MS = 2000;
  /** Text changes in one frame of this many, so that it can be read. */
  const TEXT_FRAMES = 5;
  const MOST_BYTES = 9.9e6;
  /** No frame takes more than 12 bits a pixel. So much is kept for the last, which is never skipped. */
  const LARGEST_FRAME = 1.52 * WIDTH * HEIGHT;

  const DIALOG = `
    <header><h2 id="recording-title">Recording the GIF</h2></header>
    <canvas width="${WIDTH}" height="${HEIGHT}" aria-hidden="true"></canvas>
    <footer><progress aria-labelledby="recording-title" value="0"></progress><button type="button">Cancel</button></footer>
    <style>
      #recording canvas { display: block; max-width: 100%; max-height: 55vh; margin: auto; border: 1px solid var(--line); }
      #recording progress { flex: 1; }
      @media (prefers-reduced-motion: reduce) { #recording canvas { display: none; } }
    </style>`;

  /**
   * @param {Ask} ask
   * @param {Projector} show
   * @param {HTMLDialogElement} dialog Closing it cancels the recording.
   */
  const record = async (ask, show, dialog) => {
    const context = dialog.querySelector("canvas")?.getContext("2d", { willReadFrequently: true });
    const progress = /** @type {HTMLProgressElement} */ (dialog.querySelector("progress"));
    if (!context) throw new Error("The browser has no room for another canvas.");
    const closed = new Promise((resolve) => dialog.addEventListener("close", resolve));
    /** @type {(...frame: Parameters<Projector>) => Promise<void>} */
    const windTo = async (...frame) => {
      while (dialog.open && !show(...frame)) await new Promise((resolve) => setTimeout(resolve));
    };

    const studio = await twinveil.studio(WIDTH, HEIGHT, () => windTo(0, 0, true));
    try {
      const last = Math.ceil(Math.min(Math.max(RUN_MS, studio.lasts), LONGEST_MS) / FRAME_MS);
      /** @type {BlobPart[]} */
      const parts = [];
      let [before, spent] = [new Uint8Array(), 0];
      for (let index = 0; index <= last; index++) {
        const [now, isLast] = [index * FRAME_MS, index === last];
        await windTo(Math.min(now / RUN_MS, 1), now, isLast || index % TEXT_FRAMES === 0);
        if (!dialog.open) return undefined;
        studio.pose(now);
        twinveil.paint(context, studio.set);
        const pixels = new Uint8Array(context.getImageData(0, 0, WIDTH, HEIGHT).data.buffer);

        // A busy stage keeps within the size by showing fewer frames, evenly spread.
        const allowance = ((MOST_BYTES - LARGEST_FRAME) * index) / last - spent;
        const mostBytes = Math.floor(index === 0 || isLast ? MOST_BYTES : Math.max(allowance, 0));
        const hundredths = (isLast ? HOLD_MS : FRAME_MS) / 10;
        const request = { width: WIDTH, height: HEIGHT, pixels, before, hundredths, isLast, mostBytes };
        const reply = await Promise.race([ask("gif", request), closed]);
        if (!dialog.open) return undefined;
        parts.push(reply.bytes);
        spent += reply.bytes.length;
        if (reply.isShown) before = pixels;
        progress.value = index / last;
      }
      return new Blob(parts, { type: "image/gif" });
    } finally {
      studio.close();
    }
  };

  twinveil.record = async (ask, show) => {
    // The visitor may have clicked twice, or left, while this script was on its way.
    if (document.querySelector("#recording") || !document.querySelector("#export[open]")) return undefined;
    const dialog = document.createElement("dialog");
    dialog.id = "recording";
    dialog.innerHTML = DIALOG;
    dialog.setAttribute("aria-labelledby", "recording-title");
    const cancel = () => dialog.close();
    dialog.querySelector("button")?.addEventListener("click", cancel);
    addEventListener("hashchange", cancel);
    document.body.append(dialog);
    dialog.showModal();
    try {
      return await record(ask, show, dialog);
    } finally {
      show(-1, 0, false);
      removeEventListener("hashchange", cancel);
      dialog.close();
      dialog.remove();
    }
  };
}
