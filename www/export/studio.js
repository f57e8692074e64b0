"use strict";

// Lays the stage out as a slide, the same in any window, and afterwards puts everything back.
{
  /** Type is this share of the slide's width, a quarter more than on a screen of that width. */
  const TYPE = 17.5 / 1280;

  /**
   * @param {number} width
   * @param {number} height
   */
  const slideStyles = (width, height) => `
    :root { font-size: ${TYPE * width}px !important; }
    body { position: fixed; top: 0; left: 0; width: ${width}px; height: ${height}px !important; min-height: 0 !important; opacity: 0; }
    main { display: flex !important; }
    #workbench { padding: 0.6rem 0.7rem 0 !important; }
    #alert { position: static !important; margin: 0.5rem 0.7rem 0.2rem !important; }
    #slide-caption { display: flex; justify-content: space-between; padding: 0.1rem 0.9rem 0.3rem; color: var(--muted); font-size: 0.86rem; }
    #masthead, main > :not(#workbench, #alert, #slide-caption), #toolbar, #network-hint,
    main :is([data-tool], a, input[type="range"], button:not(.tabs [aria-pressed="true"])) { display: none !important; }
    #stage .panel > header { flex-wrap: wrap !important; }
    #stage .panel > header h2 { flex: none !important; max-width: 100%; white-space: normal !important; }
    #export { visibility: hidden; }
    * { transition: none !important; }`;

  /**
   * Settles every media query about the window's size as a window of this size would.
   * @param {number} width
   * @param {number} height
   * @returns {() => void} Undoes it.
   */
  const pretendWindow = (width, height) => {
    const frame = document.createElement("iframe");
    frame.style.cssText = `position: fixed; width: ${width}px; height: ${height}px; border: 0; visibility: hidden`;
    document.body.append(frame);
    // A frame learns its size from a layout.
    frame.getBoundingClientRect();
    const queries = [...document.styleSheets]
      // A stylesheet from a browser extension may not be read.
      .flatMap((sheet) => (sheet.href ? [] : [...sheet.cssRules]))
      .flatMap((rule) => (rule instanceof CSSMediaRule && /width|height/.test(rule.media.mediaText) ? [rule.media] : []))
      .map((media) => ({ media, text: media.mediaText, holds: frame.contentWindow?.matchMedia(media.mediaText).matches }));
    frame.remove();
    for (const { media, holds } of queries) media.mediaText = holds ? "all" : "not all";
    return () => queries.forEach(({ media, text }) => (media.mediaText = text));
  };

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
    styles.textContent = slideStyles(width, height);

    const { scrollX, scrollY } = window;
    const restoreWindow = pretendWindow(width, height);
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
      restoreWindow();
      scrollTo(scrollX, scrollY);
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
