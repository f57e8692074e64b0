"use strict";

/** What the talk tools share. The page owns the lesson's state, and tells them of it here. */
twinveil.talk = {
  PARTS: ["question", "answer", "try", "summary"],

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

  step(name) {
    return this.outline?.steps.find(([known]) => known === name)?.[1];
  },

  answer: (step) => step?.choices.find(([, right]) => right)?.[0] ?? "",

  find: (selector, within = document) => /** @type {HTMLElement} */ (within.querySelector(selector)),

  create(tag, ...contents) {
    const element = document.createElement(tag);
    element.append(...contents);
    return element;
  },
};
