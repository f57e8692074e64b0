"use strict";

// Inside someone else's page, such as a reveal.js deck. It is part of index.html, as a deck
// speaks before the rest has loaded. `<html data-unseen>` tells the page to hold its run.
if (parent !== window) {
  const root = document.documentElement;
  // A deck says nothing to a frame whose slide is still to come. One on the same site can be read.
  let [onShownSlide, inSight] = [!window.frameElement?.closest(".reveal .slides section:not(.present)"), true];

  const publish = () => {
    root.toggleAttribute("data-unseen", !(onShownSlide && inSight));
    dispatchEvent(new Event("sight"));
  };

  new IntersectionObserver((entries) => {
    inSight = entries[entries.length - 1].isIntersecting;
    publish();
  }).observe(root);

  // These two messages are the only orders that the host can give.
  addEventListener("message", ({ source, data }) => {
    if (source !== parent || (data !== "slide:start" && data !== "slide:stop")) return;
    onShownSlide = data === "slide:start";
    publish();
    if (!onShownSlide && document.hasFocus()) parent.focus();
    // A talk takes the clicker, but not in a preview of the deck such as the speaker's.
    if (onShownSlide && parent === top && /[#&](talk|steps)=/.test(location.hash)) focus();
  });

  /**
   * Whether the browser has a use for a key that the page had none for.
   * @param {KeyboardEvent} press
   */
  const isTaken = ({ key, target }) => {
    const within = (/** @type {string} */ selector) => target instanceof Element && target.closest(selector) !== null;
    if (key === "Tab" || key === "Enter" || within("dialog")) return true;
    const room = /Down$|^ $/.test(key) ? root.scrollHeight - root.clientHeight - scrollY : /Up$/.test(key) ? scrollY : 0;
    if (room >= 1 && within("[data-view=paper]")) return true;
    if (key.startsWith("Page")) return false;
    if (within("input:is([type=range], [type=radio], [type=checkbox])")) return /^(Arrow|Home|End| )/.test(key);
    return within("input, select, textarea") || (key === " " && within("button, summary"));
  };

  /** @param {KeyboardEvent} press */
  const handOn = (press) => {
    if (press.ctrlKey || press.metaKey || press.altKey || press.shiftKey) return;
    const method = { PageDown: "next", PageUp: "prev" }[press.key];
    parent.postMessage(JSON.stringify(method ? { method } : { method: "triggerKey", args: [press.keyCode] }), "*");
    // A slider or a menu would also move.
    if (document.activeElement?.matches("input, select")) press.preventDefault();
  };

  addEventListener("keydown", (press) => press.defaultPrevented || isTaken(press) || handOn(press));

  // The focus can stay behind on a slide that has gone, and then no key is the page's.
  const whileGone = (/** @type {KeyboardEvent} */ press) => {
    if (onShownSlide) return;
    press.stopImmediatePropagation();
    if (!isTaken(press)) handOn(press);
  };
  addEventListener("keydown", whileGone, { capture: true });
}
