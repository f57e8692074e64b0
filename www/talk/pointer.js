"use strict";

// `<html data-idle>` says that no pointer is about, so a slide can put the speaker's controls away.
// A touch screen never says so, as a finger could not find them again.
if (matchMedia("(any-hover: hover)").matches || navigator.maxTouchPoints === 0) {
  const LINGER_MS = 3000;
  const setIdle = (/** @type {boolean} */ idle) => document.documentElement.toggleAttribute("data-idle", idle);
  let timer = 0;
  setIdle(true);
  for (const event of ["pointermove", "pointerdown"]) {
    addEventListener(event, () => {
      // A pointer over a dialog is not reaching for the slide, which may be being recorded.
      setIdle(document.querySelector("dialog[open]") !== null);
      clearTimeout(timer);
      timer = window.setTimeout(() => setIdle(true), LINGER_MS);
    });
  }
}
