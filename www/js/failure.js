"use strict";

// What the visitor sees when Rust cannot run. Nothing here calls into WebAssembly.
{
  /**
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag
   * @param {...(string | Node)} children
   */
  const element = (tag, ...children) => {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  };

  /**
   * @param {string} label
   * @param {() => void} action
   */
  const button = (label, action) => Object.assign(element("button", label), { type: "button", onclick: action });

  /** @type {{ scenario?: string, series: Float64Array[] }} */
  const rescued = { series: [] };

  twinveil.keepForRescue = (scenario, series = rescued.series) => void Object.assign(rescued, { scenario, series });

  /** @param {string} scenario */
  const download = (scenario) => {
    if (rescued.series.length) {
      const whole = JSON.parse(scenario);
      // A gap is NaN here, which JSON writes as null.
      whole.signal = { ...whole.signal, measurements: rescued.series.map((values) => [...values]) };
      scenario = JSON.stringify(whole);
    }
    const link = element("a");
    link.href = URL.createObjectURL(new Blob([scenario], { type: "application/json" }));
    link.download = "twinveil-scenario.json";
    link.click();
  };

  twinveil.failure = ({ title, advice, detail, actions = {} }) => {
    // One failure sets off others, and the first is the one that explains it.
    if (document.documentElement.dataset.boot === "failed") return;
    document.documentElement.dataset.boot = "failed";

    const box = element("div", element("h1", title), element("p", advice));
    box.className = "failure";
    box.setAttribute("role", "alert");
    if (detail) box.append(element("p", element("code", detail)));
    box.append(...Object.entries(actions).map(([label, action]) => button(label, action)));
    // An open modal dialog would cover the message, and the other controls no longer work.
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    for (const child of document.body.children) child.setAttribute("inert", "");
    document.body.prepend(element("main", box));
    box.querySelector("button")?.focus();
  };

  twinveil.offerReload = () => {
    const { dataset } = document.documentElement;
    dataset.outdated = "";
    // While the page is starting, its own message takes the whole window.
    if (dataset.boot !== "ready") return;
    const advice = "This site was updated. Reload to go on; the address keeps your place. Export any imported data first.";
    const banner = element("div", element("p", advice), button("Reload", () => location.reload()));
    banner.id = "outdated";
    banner.setAttribute("role", "alert");
    document.getElementById(banner.id)?.remove();
    // Nothing outside an open dialog can be pressed.
    const dialog = document.querySelector("dialog[open]");
    dialog?.addEventListener("close", twinveil.offerReload, { once: true });
    (dialog ?? document.querySelector("main"))?.append(banner);
  };

  twinveil.crash = (detail) => {
    const { scenario } = rescued;
    twinveil.failure({
      title: "Twinveil has stopped",
      advice:
        "This is a fault in the page, not in your settings. Reloading keeps your scenario " +
        "if it fits in a link. Download a larger one first.",
      detail,
      actions: {
        "Reload with this scenario": () => location.reload(),
        "Start from the defaults": () => location.assign(location.href.split("#")[0]),
        ...(typeof scenario === "string" && { "Download the scenario": () => download(scenario) }),
      },
    });
  };
}
