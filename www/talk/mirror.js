"use strict";

// Copies the page as it stands into a frame of the same size, where the same styles lay it out in the
// same way. It knows no panel. The presenter's window and the printed slides are made of such copies.
{
  /** A copy has no speaker, and moves only as it is told. */
  const COPY_STYLES = `
    :root { overflow: hidden; -webkit-print-color-adjust: exact; print-color-adjust: exact; }
    * { transition: none !important; }
    [data-view="lesson"] :is(#toolbar, #lesson > footer), #help { visibility: hidden; }`;

  /** @type {(from: Element, to: Element) => void} */
  const copyAttributes = (from, to) => {
    for (const name of to.getAttributeNames()) if (!from.hasAttribute(name)) to.removeAttribute(name);
    for (const { name, value } of from.attributes) if (to.getAttribute(name) !== value) to.setAttribute(name, value);
  };

  /**
   * Styles may ask whether a hidden element is there, so only its contents are left out.
   * @param {Node} node
   * @param {(canvas: HTMLCanvasElement) => HTMLElement} copyCanvas
   * @param {Map<Node, Node>} originals Gains each copy's original.
   * @returns {Node}
   */
  const copyTree = (node, copyCanvas, originals) => {
    const isShown = node instanceof Element && getComputedStyle(node).display !== "none";
    const copy = isShown && node instanceof HTMLCanvasElement ? copyCanvas(node) : node.cloneNode(node instanceof SVGElement);
    originals.set(copy, node);
    if (isShown && !(node instanceof SVGElement)) {
      for (const child of node.childNodes) copy.appendChild(copyTree(child, copyCanvas, originals));
    }
    return copy;
  };

  /**
   * An animation starts afresh in a copy. This moves it to where its original is, or to its end.
   * @param {Animation} animation
   * @param {Map<Node, Node>} originals
   */
  const keepInStep = (animation, originals) => {
    /** @param {Animation} one */
    const identity = (one) => {
      const { target, pseudoElement } = /** @type {KeyframeEffect} */ (one.effect);
      return { target: /** @type {Element} */ (target), name: `${pseudoElement} ${/** @type {CSSAnimation} */ (one).animationName}` };
    };
    const { target, name } = identity(animation);
    const original = /** @type {Element | undefined} */ (originals.get(target));
    const running = original?.getAnimations({ subtree: true }).find((one) => identity(one).target === original && identity(one).name === name);
    if (running) animation.currentTime = running.currentTime;
    else if (Number.isFinite(animation.effect?.getComputedTiming().endTime)) animation.finish();
    else animation.cancel();
  };

  twinveil.talk.mirror = async (frame) => {
    frame.srcdoc = "<!doctype html>";
    await new Promise((resolve) => frame.addEventListener("load", resolve, { once: true }));
    const copy = /** @type {Document} */ (frame.contentDocument);
    const root = document.documentElement;
    /** @type {WeakMap<HTMLCanvasElement, HTMLCanvasElement>} */
    const twins = new WeakMap();

    /** @param {(canvas: HTMLCanvasElement) => HTMLElement} copyCanvas */
    const copyPage = (copyCanvas) => {
      const styles = [...document.querySelectorAll("style:not([data-stays])")].map((style) => style.textContent);
      if (copy.head.childElementCount !== styles.length + 1) {
        copy.head.replaceChildren(...[...styles, COPY_STYLES].map((text) => twinveil.talk.create("style", text ?? "")));
      }
      copyAttributes(root, copy.documentElement);
      copyAttributes(document.body, copy.body);
      copy.documentElement.removeAttribute("data-print");
      copy.documentElement.toggleAttribute("data-idle", true);
      // The canvases keep their colours, whatever a printer prefers.
      copy.documentElement.dataset.theme = getComputedStyle(root).colorScheme;
      /** @type {Map<Node, Node>} */
      const originals = new Map();
      copy.body.replaceChildren(copyTree(twinveil.talk.find("main"), copyCanvas, originals));
      return originals;
    };

    return {
      follow() {
        const originals = copyPage((canvas) => {
          const twin = twins.get(canvas) ?? copy.createElement("canvas");
          twins.set(canvas, twin);
          copyAttributes(canvas, twin);
          if (canvas.width && canvas.height) twin.getContext("2d")?.drawImage(canvas, 0, 0);
          return twin;
        });
        for (const animation of copy.getAnimations()) keepInStep(animation, originals);
        frame.contentWindow?.scrollTo(scrollX, scrollY);
      },

      async freeze() {
        /** @type {Promise<void>[]} */
        const pictures = [];
        // As a compressed background, since the bitmaps of a whole talk would fill a phone's memory.
        copyPage((canvas) => {
          const twin = /** @type {HTMLElement} */ (canvas.cloneNode());
          if (!canvas.width || !canvas.height) return twin;
          const picture = Object.assign(copy.createElement("img"), { src: canvas.toDataURL() });
          twin.style.background = `url(${picture.src}) 0 0 / 100% 100% no-repeat`;
          pictures.push(new Promise((resolve) => (picture.onload = picture.onerror = () => resolve())));
          return twin;
        });
        for (const animation of copy.getAnimations()) keepInStep(animation, new Map());
        for (const control of copy.querySelectorAll("a, button, input, select, [tabindex]")) control.setAttribute("tabindex", "-1");
        await Promise.all(pictures);
      },
    };
  };
}
