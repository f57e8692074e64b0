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
    const stops = [...(style.backgroundImage.match(/^linear-gradient\(90deg.*/)?.[0].matchAll(/(rgba?\([^)]*\))((?:\(.*?\)|[^,()])*)/g) ?? [])];
    if (!stops.length) return;
    const gradient = context.createLinearGradient(box.left, 0, box.right, 0);
    let share = 0;
    stops.forEach(([, colour, place], index) => {
      // A place is a length, a percentage or the `max` of several, and never lies before the last.
      const given = [...place.matchAll(/([\d.e-]+)(px|%)/g)].map(([, size, unit]) => Number(size) / (unit === "%" ? 100 : box.width || 1));
      share = Math.max(share, ...(given.length ? given : [index / Math.max(1, stops.length - 1)]));
      gradient.addColorStop(Math.min(share, 1), colour);
    });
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
    /** @type {(...edges: number[]) => [number, number][]} */
    const corners = (left, top, right, bottom) => [[left, top], [right, top], [right, bottom], [left, bottom]];
    const [x0, y0, x1, y1] = [box.left, box.top, box.right, box.bottom].map(Math.round);
    const [outer, inner] = [corners(x0, y0, x1, y1), corners(x0 + left, y0 + top, x1 - right, y1 - bottom)];
    sides.forEach((side, from) => {
      const to = (from + 1) % 4;
      context.beginPath();
      for (const corner of [outer[from], outer[to], inner[to], inner[from]]) context.lineTo(...corner);
      context.fillStyle = style.getPropertyValue(`border-${side}-color`);
      context.fill();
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
    context.fillStyle = style.color;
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
   * Letter by letter, as an SVG may scale and turn its text.
   * @param {Context} context
   * @param {SVGTextElement} label
   * @param {CSSStyleDeclaration} style
   */
  const paintLabel = (context, label, style) => {
    context.setTransform(label.getScreenCTM() ?? undefined);
    [context.font, context.fillStyle] = [`${style.fontStyle} ${style.fontWeight} ${style.fontSize} ${style.fontFamily}`, style.fill];
    const text = label.textContent?.trim().replace(/\s+/g, " ") ?? "";
    const { fontBoundingBoxAscent: above, fontBoundingBoxDescent: below } = context.measureText(text);
    for (let index = 0; index < Math.min(text.length, label.getNumberOfChars()); index++) {
      const { x, y, height } = label.getExtentOfChar(index);
      context.fillText(text[index], x, y + (height + above - below) / 2);
    }
  };

  /** @param {SVGGeometryElement} shape */
  const pathOf = (shape) => {
    const points = shape.getAttribute("points");
    const written = points ? `M${points}${shape instanceof SVGPolygonElement ? "z" : ""}` : shape.getAttribute("d");
    const [path, length] = [new Path2D(written ?? undefined), written ? 0 : shape.getTotalLength()];
    for (let step = 0; length && step <= 400; step++) {
      const { x, y } = shape.getPointAtLength((length * step) / 400);
      path.lineTo(x, y);
    }
    return path;
  };

  /**
   * @param {Context} context
   * @param {SVGGraphicsElement} element A shape, or a `use` of one.
   * @param {CSSStyleDeclaration} style
   */
  const paintShape = (context, element, style) => {
    const shape = element instanceof SVGUseElement ? document.getElementById(element.href.baseVal.slice(1)) : element;
    if (!(shape instanceof SVGGeometryElement)) return;
    const [path, placing] = [new Path2D(), element.getScreenCTM() ?? undefined];
    const keepsStroke = getComputedStyle(shape).vectorEffect === "non-scaling-stroke";
    path.addPath(pathOf(shape), keepsStroke ? placing : undefined);
    if (!keepsStroke) context.setTransform(placing);
    const alpha = context.globalAlpha;
    [context.fillStyle, context.strokeStyle, context.lineWidth] = [style.fill, style.stroke, parseFloat(style.strokeWidth)];
    context.setLineDash(style.strokeDasharray.match(/[\d.]+/g)?.map(Number) ?? []);
    context.globalAlpha = alpha * Number(style.fillOpacity);
    if (style.fill !== "none") context.fill(path);
    context.globalAlpha = alpha * Number(style.strokeOpacity);
    if (style.stroke !== "none") context.stroke(path);
  };

  /**
   * A `::before` or `::after` has no box that a script can ask for, so an element takes its place for a moment.
   * @param {Context} context
   * @param {Element} element
   * @param {"::before" | "::after"} which
   */
  const paintGenerated = (context, element, which) => {
    const style = getComputedStyle(element, which);
    if (!/^("|counter)/.test(style.content) || style.display === "none" || style.visibility !== "visible") return;
    // The page's one counter gives the choices their letters.
    const letter = String.fromCharCode(65 + [...(element.parentElement?.children ?? [])].indexOf(element));
    const standIn = document.createElement("span");
    standIn.textContent = style.content.startsWith("counter") ? letter : style.content.slice(1, -1);
    for (const name of style) if (name !== "content") standIn.style.setProperty(name, style.getPropertyValue(name));
    element.setAttribute("data-stands-in", which);
    element[which === "::before" && standIn.textContent ? "prepend" : "append"](standIn);
    paintElement(context, standIn);
    standIn.remove();
    element.removeAttribute("data-stands-in");
  };

  document.head.insertAdjacentHTML("beforeend", '<style>[data-stands-in="::before"]::before, [data-stands-in="::after"]::after { display: none !important; }</style>');

  /**
   * @param {Context} context
   * @param {HTMLInputElement} slider
   * @param {DOMRect} box
   * @param {CSSStyleDeclaration} style
   */
  const paintSlider = (context, { min, max, value }, { x, y, width, height }, style) => {
    const [radius, middle] = [8, y + height / 2];
    context.fillStyle = style.accentColor;
    context.fillRect(x, middle - 1, width, 2);
    context.beginPath();
    context.arc(x + radius + ((width - 2 * radius) * (Number(value) - Number(min))) / (Number(max || 100) - Number(min)), middle, radius, 0, 2 * Math.PI);
    context.fill();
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
    if (element instanceof SVGGeometryElement || element instanceof SVGUseElement) return paintShape(context, element, style);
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
   * @returns {void}
   */
  const paintElement = (context, element) => {
    const [style, box] = [getComputedStyle(element), element.getBoundingClientRect()];
    // A clip path is how this page keeps text for screen readers only.
    if (style.display === "none" || style.clipPath.startsWith("inset(50%") || element.matches("defs, symbol, clipPath, title, desc, metadata, details:not([open]) > :not(summary)")) return;
    const [isVisible, value] = [style.visibility === "visible", valueOf(element)];
    context.save();
    context.globalAlpha *= Number(style.opacity);
    if (element instanceof SVGTextElement) {
      if (isVisible) paintLabel(context, element, style);
    } else if (element instanceof HTMLInputElement && element.type === "range") {
      if (isVisible) paintSlider(context, element, box, style);
    } else if (value !== undefined) {
      context.fillStyle = style.color;
      if (isVisible) paintWord(context, value, box, style);
    } else {
      if (isVisible) paintOwn(context, element, box, style);
      if (style.overflow !== "visible" && style.display !== "contents") {
        outline(context, box, style);
        context.clip();
      }
      paintGenerated(context, element, "::before");
      for (const child of element.childNodes) {
        if (child instanceof Element) paintElement(context, child);
        else if (child instanceof Text && isVisible) paintText(context, child, style);
      }
      paintGenerated(context, element, "::after");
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
