"use strict";

/** What the talk tools share. The page owns the lesson's state, and tells them of it here. */
twinveil.talk = /** @type {TalkTools} */ ({
  follow(outline) {
    this.outline = outline;
    // Through an event, so that a fault in one tool reaches neither the others nor the page.
    document.dispatchEvent(new CustomEvent("outline", { detail: outline }));
  },

  onOutline(listener) {
    document.addEventListener("outline", (event) => listener(/** @type {CustomEvent} */ (event).detail));
  },

  showCode(link, drawing) {
    document.dispatchEvent(new CustomEvent("talk-code", { detail: [link, drawing] }));
  },

  step: (name) => twinveil.talk.outline?.steps.find(([known]) => known === name)?.[1],

  part: ([step, name]) => twinveil.talk.step(step)?.parts.find((part) => part.name === name),

  answer: (step) => step?.choices.find(([, right]) => right)?.[0] ?? "",

  letter: (index) => String.fromCharCode(65 + index),

  find: (selector, within = document) => /** @type {HTMLElement} */ (within.querySelector(selector)),

  create(tag, ...contents) {
    const element = document.createElement(tag);
    element.append(...contents);
    return element;
  },
});
