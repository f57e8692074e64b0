"use strict";

// The link option `print`: a talk as one page for each screen, or as a worksheet.
// `<html data-print>` goes from "working" to "ready" or "failed".
{
  const { create, find, letter } = twinveil.talk;
  const [WIDTH, HEIGHT] = [1280, 720];
  /** By this time in a film, everything that moves has come to its end. */
  const LONG_AFTER_MS = 600000;
  /** The pause between looks at a scene that waits for a download or for the workers. */
  const PATIENCE_MS = 50;
  const [root, view, pages] = [document.documentElement, find("#print"), find("#print-pages")];
  const dialog = /** @type {HTMLDialogElement} */ (find("#print-progress"));
  const templates = /** @type {HTMLTemplateElement} */ (find("#print-templates")).content;

  const fromTemplate = (/** @type {string} */ selector) => /** @type {HTMLElement} */ (document.importNode(find(selector, templates), true));
  const outline = () => /** @type {TalkOutline} */ (twinveil.talk.outline);
  const shown = (/** @type {string} */ selector) => [...document.querySelectorAll(selector)].find((it) => it.getClientRects().length > 0);

  /**
   * A browser takes a link to this very address for a place inside the PDF, and drops it. So its query must differ.
   * @param {HTMLAnchorElement} link
   */
  const leadOutOfTheFile = (link) => {
    const address = new URL(link.href);
    if (address.pathname === location.pathname) address.search = location.search ? "" : "live";
    Object.assign(link, { href: address.href, target: "_blank" });
  };

  /**
   * Only the questions. A step's prose and its opening scene often show how the step before came out.
   * @param {string} title
   */
  const layOutWorksheet = (title) => {
    const sheet = fromTemplate(".worksheet");
    find("h2", sheet).textContent = title;
    for (const name of outline().course.steps) {
      const step = /** @type {TalkStep} */ (twinveil.talk.step(name));
      const question = step.parts.find(({ kind }) => kind === "question");
      if (!question) continue;
      const item = fromTemplate(".question");
      find("h3", item).textContent = step.title;
      find(".prompt", item).innerHTML = question.prompt || question.headline;
      find("ul", item).innerHTML = step.choices.map(([choice], index) => `<li><b>${letter(index)}</b> ${choice}</li>`).join("");
      find("ol", sheet).append(item);
    }
    if (!sheet.querySelector("li")) throw new Error("This talk asks no questions, so it has no worksheet.");
    pages.append(sheet);
  };

  /**
   * @param {Projector} show
   * @param {PretendWindow} studio
   * @param {AbortSignal} left
   */
  const windToRest = async (show, studio, left) => {
    // The second pass draws for the sizes that the first one's text has left.
    for (let passes = 0; passes < 2; ) {
      left.throwIfAborted();
      studio.settle();
      const isWhole = show(1, LONG_AFTER_MS, true);
      const fault = shown("main .problem:not(:empty)");
      if (fault) throw new Error(fault.textContent ?? "");
      const awaited = shown('main :is([aria-busy="true"], [data-shows^="<"])');
      passes = isWhole && !awaited ? passes + 1 : 0;
      await new Promise((resolve) => setTimeout(resolve, awaited ? PATIENCE_MS : 0));
    }
  };

  /**
   * @param {number} screens
   * @param {(screen: number) => Projector} stage
   * @param {AbortSignal} left
   */
  const layOutSlides = async (screens, stage, left) => {
    const studio = twinveil.pretendWindow(WIDTH, HEIGHT);
    /** @type {Projector | undefined} */
    let show;
    const start = outline().link;
    let startsAt = 0;
    dialog.showModal();
    try {
      for (let screen = 0; screen < screens; screen++) {
        find("progress", dialog).setAttribute("value", String(screen / screens));
        const slide = pages.appendChild(fromTemplate(".printed-slide"));
        const frame = /** @type {HTMLIFrameElement} */ (find("iframe", slide));
        frame.title = `Slide ${screen + 1}`;
        const mirror = await twinveil.talk.mirror(frame);
        left.throwIfAborted();
        show = stage(screen);
        if (outline().link === start) startsAt = screen;
        await windToRest(show, studio, left);
        find("span", slide).textContent = `${screen + 1} / ${screens}`;
        find("a", slide).setAttribute("href", `#${outline().link}&present=1`);
        await mirror.freeze();
        for (const link of [find("a", slide), ...(frame.contentDocument?.links ?? [])]) leadOutOfTheFile(/** @type {HTMLAnchorElement} */ (link));
      }
    } finally {
      // The address goes on naming the screen that it named.
      if (!left.aborted) show = stage(startsAt);
      show?.(-1, 0, false);
      studio.close();
      dialog.close();
    }
  };

  /** @param {string} layout */
  const showHeader = (layout) => {
    const { course, link } = outline();
    const title = course.title || "Twinveil";
    find("h1", view).textContent = title;
    for (const way of view.querySelectorAll("nav a")) {
      const other = way.getAttribute("data-layout");
      way.setAttribute("href", `#${link}${other && `&print=${other}`}`);
      if (other === layout) way.setAttribute("aria-current", "page");
      else way.removeAttribute("aria-current");
    }
    // Such as a step that the link names and that does not exist.
    find(".problem", view).textContent = document.querySelector('#alert[role="alert"]:not([data-replaces-sentence]) p')?.textContent ?? "";
    find("#print-from-disk").hidden = location.protocol !== "file:" || layout === "worksheet";
    return title;
  };

  /**
   * @param {Parameters<Twinveil["printTalk"]>} request
   * @param {AbortSignal} signal Tells that the address has moved on.
   */
  const showUntilLeft = async ([layout, screens, stage], signal) => {
    // The page takes on the link's theme in its next frame.
    await new Promise(requestAnimationFrame);
    if (signal.aborted) return;
    const left = new Promise((resolve) => signal.addEventListener("abort", resolve));
    // The keys scroll the pages, and must not move the talk behind them.
    addEventListener("keydown", (press) => press.stopPropagation(), { signal, capture: true });
    const [paper, usualTitle] = [create("style"), document.title];
    paper.textContent = layout === "worksheet" ? "@page { margin: 18mm; }" : `@page { size: ${WIDTH}px ${HEIGHT}px; margin: 0; }`;
    view.append(paper);
    // A browser names the file after the title.
    document.title = showHeader(layout);
    [root.dataset.print, view.hidden] = ["working", false];
    try {
      const missing = outline().course.steps.find((name) => !twinveil.talk.step(name));
      if (missing) throw new Error(`lesson/${missing}.txt is faulty or has not arrived. Its step shows why.`);
      if (layout === "worksheet") layOutWorksheet(document.title);
      else await layOutSlides(screens, stage, signal);
      root.dataset.print = "ready";
    } catch (error) {
      pages.replaceChildren();
      find(".problem", view).textContent = `This could not be laid out. ${error instanceof Error ? error.message : error}`;
      root.dataset.print = "failed";
    }
    find("button", view).toggleAttribute("disabled", root.dataset.print === "failed");
    fitSlides();
    if (twinveil.talk.wantsPrintDialog && root.dataset.print === "ready" && !signal.aborted) print();
    twinveil.talk.wantsPrintDialog = false;

    await left;
    [document.title, view.hidden] = [usualTitle, true];
    delete root.dataset.print;
    pages.replaceChildren();
    paper.remove();
  };

  /** One layout is cleared away before the next begins. */
  let cleared = Promise.resolve();
  twinveil.printTalk = (...request) => {
    const leaving = new AbortController();
    addEventListener("hashchange", () => leaving.abort(), { once: true });
    return (cleared = cleared.then(() => showUntilLeft(request, leaving.signal)));
  };

  const fitSlides = () => pages.style.setProperty("--fit", String((pages.firstElementChild?.clientWidth ?? WIDTH) / WIDTH));
  new ResizeObserver(fitSlides).observe(pages);
  find("button", view).addEventListener("click", () => print());
  const cancel = () => find('[data-layout=""]', view).click();
  find("button", dialog).addEventListener("click", cancel);
  dialog.addEventListener("cancel", cancel);
}
