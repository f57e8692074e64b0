"use strict";

// Figures as files. The worker writes their SVG; only the page can turn that into pixels.
{
  /** Pixels for each unit of the SVG: over 600 dots per inch across a journal's column. */
  const PNG_SCALE = 4;

  twinveil.rasterise = async (svg) => {
    const image = new Image();
    image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
    await image.decode();
    const canvas = document.createElement("canvas");
    canvas.width = image.naturalWidth * PNG_SCALE;
    canvas.height = image.naturalHeight * PNG_SCALE;
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    /** @type {Blob | null} */
    const file = await new Promise((resolve) => canvas.toBlob(resolve));
    if (!file) throw new Error("The browser has no room for so large a picture.");
    return new Uint8Array(await file.arrayBuffer());
  };

  twinveil.plotFile = async (ask, format, chart, scenario, curves) => {
    const svg = new Blob([await ask("plot", { [chart]: [scenario, curves] })], { type: "image/svg+xml" });
    if (format === "svg") return svg;
    const png = await twinveil.rasterise(await svg.text());
    return new Blob([await ask("plot", { Label: [scenario, png] })], { type: "image/png" });
  };
}
