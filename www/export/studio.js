"use strict";

// Lays the page out, unseen, as a window of another size would. The GIF and the printed slides are
// made there, and so come out the same from any window. Afterwards everything is put back.
{
  twinveil.pretendWindow = (width, height) => {
    const [root, { scrollX, scrollY }] = [document.documentElement, window];
    const frame = document.createElement("iframe");
    frame.style.cssText = `position: fixed; width: ${width}px; height: ${height}px; border: 0; visibility: hidden`;
    const styles = document.createElement("style");
    styles.toggleAttribute("data-stays");
    // The first size is a quarter more than on a screen, and the second is that of a slide in present.css.
    styles.textContent = `
      :root { font-size: ${(17.5 * width) / 1280}px !important; }
      :root[data-present]:has(> [data-view="lesson"]) { font-size: ${height / 30}px !important; }
      body { position: fixed !important; top: 0; left: 0; width: ${width}px; height: ${height}px !important; min-height: 0 !important; opacity: 0; }
      * { transition: none !important; }`;
    root.append(frame, styles);
    // A frame learns its size from a layout.
    frame.getBoundingClientRect();

    /** @type {Map<MediaList, string>} Each query about the window's size, as it was written. */
    const queries = new Map();
    const settle = () => {
      // A stylesheet from a browser extension may not be read.
      for (const rule of [...document.styleSheets].flatMap((sheet) => (sheet.href ? [] : [...sheet.cssRules]))) {
        if (!(rule instanceof CSSMediaRule && /width|height/.test(rule.media.mediaText))) continue;
        queries.set(rule.media, rule.media.mediaText);
        rule.media.mediaText = frame.contentWindow?.matchMedia(rule.media.mediaText).matches ? "all" : "not all";
      }
    };
    settle();

    return {
      settle,
      close() {
        queries.forEach((text, media) => (media.mediaText = text));
        frame.remove();
        styles.remove();
        scrollTo(scrollX, scrollY);
      },
    };
  };

  const STYLES = `
    #export, #masthead, #toolbar, #lesson > footer { visibility: hidden; }
    #slide-caption { display: none; }`;

  /** In Present, a lesson's screen is a slide already. Any other stage needs these too. */
  const STAGE_STYLES = `
    main { display: flex !important; }
    #workbench { padding: 0.6rem 0.7rem 0 !important; }
    #alert { position: static !important; margin: 0.5rem 0.7rem 0.2rem !important; }
    #slide-caption { display: flex; justify-content: space-between; padding: 0.1rem 0.9rem 0.3rem; color: var(--muted); font-size: 0.86rem; }
    #masthead, main > :not(#workbench, #alert, #slide-caption), #toolbar, #network-hint,
    main :is([data-tool], a, input[type="range"], button:not(.tabs [aria-pressed="true"])) { display: none !important; }
    #stage .panel > header { flex-wrap: wrap !important; }
    #stage .panel > header h2 { flex: none !important; max-width: 100%; white-space: normal !important; }`;

  /**
   * Starts the stylesheets' animations afresh, and holds them.
   * @param {HTMLElement} set
   */
  const rewindAnimations = (set) => {
    const stage = /** @type {HTMLElement} */ (set.querySelector("#workbench"));
    stage.hidden = true;
    stage.getBoundingClientRect();
    stage.hidden = false;
    const animations = stage.getAnimations({ subtree: true });
    animations.forEach((animation) => animation.pause());
    return animations;
  };

  /** @param {Animation} animation */
  const endOf = (animation) => Number(animation.effect?.getComputedTiming().endTime);

  twinveil.studio = async (width, height, drawFirstFrame) => {
    const set = /** @type {HTMLElement} */ (document.querySelector("main"));
    const heading = document.querySelector('[data-view="lesson"] #lesson-page h2')?.textContent;
    const [caption, title, counter, styles] = ["p", "span", "span", "style"].map((tag) => document.createElement(tag));
    caption.id = "slide-caption";
    title.textContent = heading ? `Twinveil · ${heading}` : "Twinveil";
    caption.append(title, counter);
    styles.textContent = STYLES + (document.querySelector('[data-present] [data-view="lesson"]') ? "" : STAGE_STYLES);

    const pretence = twinveil.pretendWindow(width, height);
    set.append(caption);
    document.head.append(styles);
    /** @type {Animation[]} */
    let animations = [];
    const close = () => {
      for (const animation of animations) {
        if (Number.isFinite(endOf(animation))) animation.finish();
        else animation.play();
      }
      caption.remove();
      styles.remove();
      pretence.close();
    };
    try {
      await drawFirstFrame();
      const isShown = (/** @type {Element} */ panel) => panel.getClientRects().length > 0;
      if (![...set.querySelectorAll("#stage .panel")].some(isShown)) throw new Error("This screen has no scene to record.");
    } catch (error) {
      close();
      throw error;
    }
    animations = rewindAnimations(set);
    return {
      set,
      lasts: Math.max(0, ...animations.map(endOf).filter(Number.isFinite)),
      pose(now) {
        animations.forEach((animation) => (animation.currentTime = now));
        counter.textContent = `Iteration ${document.querySelector("#iteration")?.textContent}`;
      },
      close,
    };
  };
}
