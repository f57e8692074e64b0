"use strict";

// Paints part of the page onto a canvas, as the browser has laid it out: boxes, canvases, SVG shapes
// and text. It knows no panel, so a new one needs nothing here. Browsers offer no way to do this
// themselves that leaves the canvas readable everywhere.
{
  /** @typedef {CanvasRenderingContext2D} Context */

  /**
   * @param {Context} context
   * @param {DOMRect} box
   * @param {CSSStyleDeclaration} style
   * @param {number} grown
   */
  const outline = (context, { x, y, width, height }, style, grown = 0) => {
    const radius = parseFloat(style.borderTopLeftRadius) * (style.borderTopLeftRadius.endsWith("%") ? width / 100 : 1);
    context.beginPath();
    context.roundRect(x - grown, y - grown, width + 2 * grown, height + 2 * grown, radius || 0);
  };

  /**
   * @param {Context} context
   * @param {DOMRect} box
   * @param {CSSStyleDeclaration} style
   */
  const paintBackground = (context, box, style) => {
    outline(context, box, style);
    context.fillStyle = style.backgroundColor;
    context.fill();
    const stops = style.backgroundImage.match(/^linear-gradient\(90deg.*/)?.[0].match(/rgba?\([^)]*\)/g);
    if (!stops) return;
    const gradient = context.createLinearGradient(box.left, 0, box.right, 0);
    stops.forEach((colour, index) => gradient.addColorStop(index / Math.max(1, stops.length - 1), colour));
    context.fillStyle = gradient;
    context.fill();
  };

  /**
   * Borders, and a shadow that is a plain ring.
   * @param {Context} context
   * @param {DOMRect} box
   * @param {CSSStyleDeclaration} style
   */
  const paintEdges = (context, box, style) => {
    /** @type {(colour: string, width: number, grown: number) => void} */
    const ring = (colour, width, grown) => {
      outline(context, box, style, grown);
      [context.strokeStyle, context.lineWidth] = [colour, width];
      context.setLineDash(/dashed|dotted/.test(style.borderTopStyle) ? [2 * width, 1.5 * width] : []);
      context.stroke();
    };
    const shadow = style.boxShadow.match(/^(rgba?\([^)]*\)) 0px 0px 0px ([\d.]+)px$/);
    if (shadow && Number(shadow[2])) ring(shadow[1], Number(shadow[2]), Number(shadow[2]) / 2);

    const sides = ["top", "right", "bottom", "left"];
    const [top, right, bottom, left] = sides.map((side) => parseFloat(style.getPropertyValue(`border-${side}-width`)));
    if (top && [right, bottom, left].every((width) => width === top)) return ring(style.borderTopColor, top, -top / 2);
    const { x, y, width, height } = box;
    const strips = [[x, y, width, top], [x + width - right, y, right, height], [x, y + height - bottom, width, bottom], [x, y, left, height]];
    strips.forEach(([x, y, width, height], side) => {
      context.fillStyle = style.getPropertyValue(`border-${sides[side]}-color`);
      context.fillRect(Math.round(x), Math.round(y), width, height);
    });
  };

  /**
   * @param {Context} context
   * @param {string} text
   * @param {DOMRect} box
   * @param {CSSStyleDeclaration} style
   */
  const paintWord = (context, text, box, style) => {
    const slant = style.textTransform === "math-auto" && text.length === 1 ? "italic" : style.fontStyle;
    const shown = style.textTransform === "uppercase" ? text.toUpperCase() : text;
    context.font = `${slant} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    const { fontBoundingBoxAscent: above, fontBoundingBoxDescent: below } = context.measureText(shown);
    context.fillText(shown, box.x, Math.round(box.y + (box.height + above - below) / 2), box.width + 1);
  };

  /**
   * Word by word, each where the browser put it.
   * @param {Context} context
   * @param {Text} node
   * @param {CSSStyleDeclaration} style
   */
  const paintText = (context, node, style) => {
    context.fillStyle = node.parentNode instanceof SVGElement ? style.fill : style.color;
    const range = new Range();
    /** @type {(text: string, start: number) => void} */
    const paint = (text, start) => {
      range.setStart(node, start);
      range.setEnd(node, start + text.length);
      const boxes = [...range.getClientRects()].filter((box) => box.width > 0);
      const letters = [...text.matchAll(/./gu)];
      // A word that is broken over two lines goes letter by letter.
      if (boxes.some((box) => box.y !== boxes[0].y) && letters.length > 1) letters.forEach((letter) => paint(letter[0], start + letter.index));
      else if (boxes.length) paintWord(context, text, boxes[0], style);
    };
    for (const word of node.data.matchAll(/\S+/g)) paint(word[0], word.index);
  };

  /**
   * @param {Context} context
   * @param {SVGGeometryElement} shape
   * @param {CSSStyleDeclaration} style
   */
  const paintShape = (context, shape, style) => {
    const [path, length] = [new Path2D(shape.getAttribute("d") ?? undefined), shape.getTotalLength()];
    const steps = shape.hasAttribute("d") || !length ? -1 : 400;
    for (let step = 0; step <= steps; step++) {
      const { x, y } = shape.getPointAtLength((length * step) / steps);
      path.lineTo(x, y);
    }
    context.setTransform(shape.getScreenCTM() ?? undefined);
    const alpha = context.globalAlpha;
    [context.fillStyle, context.strokeStyle, context.lineWidth] = [style.fill, style.stroke, parseFloat(style.strokeWidth)];
    context.setLineDash(style.strokeDasharray.match(/[\d.]+/g)?.map(Number) ?? []);
    context.globalAlpha = alpha * Number(style.fillOpacity);
    if (style.fill !== "none") context.fill(path);
    context.globalAlpha = alpha * Number(style.strokeOpacity);
    if (style.stroke !== "none") context.stroke(path);
  };

  /**
   * What a form control shows, in words.
   * @param {Element} element
   */
  const valueOf = (element) => {
    if (element instanceof HTMLSelectElement) return element.selectedOptions[0]?.text ?? "";
    if (!(element instanceof HTMLInputElement)) return undefined;
    if (element.type === "radio") return "";
    if (element.type === "checkbox") return element.checked ? "on" : "off";
    return element.value;
  };

  /**
   * @param {Context} context
   * @param {Element} element
   * @param {DOMRect} box
   * @param {CSSStyleDeclaration} style
   */
  const paintOwn = (context, element, box, style) => {
    if (element instanceof SVGGeometryElement) return paintShape(context, element, style);
    for (const part of element.getClientRects()) {
      paintBackground(context, part, style);
      paintEdges(context, part, style);
    }
    if (style.display === "list-item" && style.listStyleType === "disc") {
      const size = parseFloat(style.fontSize);
      context.fillStyle = style.color;
      paintWord(context, "•", new DOMRect(box.x - size, box.y, size, 1.25 * size), style);
    }
    if (element instanceof HTMLCanvasElement && element.width && element.height) {
      // On whole pixels, a canvas is copied without blur.
      context.drawImage(element, Math.round(box.x), Math.round(box.y), Math.round(box.width), Math.round(box.height));
    } else if (element instanceof HTMLMeterElement || element instanceof HTMLProgressElement) {
      context.fillStyle = style.accentColor;
      context.fillRect(box.x, box.y, (box.width * element.value) / element.max, box.height);
    }
  };

  /**
   * @param {Context} context
   * @param {Element} element
   */
  const paintElement = (context, element) => {
    const [style, box] = [getComputedStyle(element), element.getBoundingClientRect()];
    // A clip path is how this page keeps text for screen readers only.
    if (style.display === "none" || style.clipPath !== "none" || element.matches("defs, symbol, details:not([open]) > :not(summary)")) return;
    const [isVisible, value] = [style.visibility === "visible", valueOf(element)];
    context.save();
    context.globalAlpha *= Number(style.opacity);
    if (value !== undefined) {
      context.fillStyle = style.color;
      if (isVisible) paintWord(context, value, box, style);
    } else {
      if (isVisible) paintOwn(context, element, box, style);
      if (style.overflow !== "visible" && style.display !== "contents") {
        outline(context, box, style);
        context.clip();
      }
      for (const child of element.childNodes) {
        if (child instanceof Element) paintElement(context, child);
        else if (child instanceof Text && isVisible) paintText(context, child, style);
      }
    }
    context.restore();
  };

  twinveil.paint = (context, root) => {
    for (const ground of [document.documentElement, document.body]) {
      context.fillStyle = getComputedStyle(ground).backgroundColor;
      context.fillRect(0, 0, context.canvas.width, context.canvas.height);
    }
    paintElement(context, root);
  };
}
