"use strict";

// The dialog in which a speaker picks a talk, or picks and orders its steps. All it makes is a link.
{
  const { create, find } = twinveil.talk;
  const dialog = /** @type {HTMLDialogElement} */ (find("#talks"));
  const [titleField, linkField] = ["#talks-name", "#talks-link"].map((id) => /** @type {HTMLInputElement} */ (find(id)));
  const MINUTES_A_SCREEN = 0.6;

  /** @type {string[]} */
  let chosen = [];

  const courses = () => twinveil.talk.outline?.courses ?? [];
  const titleOf = (/** @type {string} */ name) => twinveil.talk.step(name)?.title ?? name;

  const screensOf = (/** @type {string} */ name) => twinveil.talk.step(name)?.parts.filter(({ kind }) => kind !== "summary").length ?? 1;

  /** The listed talk that is just what has been chosen, if any. */
  const listedTalk = () =>
    courses().find(({ talk, title, steps }) => talk && title === titleField.value && steps.join() === chosen.join());

  const fragment = () => {
    const [talk, title] = [listedTalk()?.talk, titleField.value.trim()];
    if (talk) return `#view=lesson&talk=${encodeURIComponent(talk)}`;
    const steps = chosen.map(encodeURIComponent).join(",");
    return `#view=lesson&steps=${steps}${title && `&title=${encodeURIComponent(title)}`}`;
  };

  /**
   * @param {string} label
   * @param {() => void} change
   */
  const button = (label, change) => {
    const element = create("button", label);
    element.setAttribute("type", "button");
    element.addEventListener("click", change);
    return element;
  };

  /**
   * Moves a step up or down, or drops it if `by` is 0. The focus stays with the step, or its place.
   * @param {number} index
   * @param {number} by
   */
  const move = (index, by) => {
    const [name] = chosen.splice(index, 1);
    if (by) chosen.splice(index + by, 0, name);
    showChoice();
    const row = find("#talks-order").children[Math.min(index + by, chosen.length - 1)];
    const same = row?.querySelector(`[data-by="${by}"]:enabled`) ?? row?.querySelector("button:enabled");
    /** @type {HTMLElement} */ (same ?? titleField).focus();
  };

  /** @type {[sign: string, verb: string, by: number][]} */
  const MOVES = [["↑", "Move up", -1], ["↓", "Move down", 1], ["×", "Remove", 0]];

  /**
   * @param {string} name
   * @param {number} index
   */
  const row = (name, index) => {
    const buttons = MOVES.map(([sign, verb, by]) => {
      const element = button(sign, () => move(index, by));
      element.className = "quiet square";
      element.dataset.by = String(by);
      element.setAttribute("aria-label", `${verb}: ${titleOf(name)}`);
      element.toggleAttribute("disabled", chosen[index + by] === undefined);
      return element;
    });
    return create("li", create("span", titleOf(name)), ...buttons);
  };

  const showLink = () => {
    const talk = listedTalk()?.talk;
    for (const offer of find("#talks-listed").querySelectorAll("button")) {
      offer.setAttribute("aria-pressed", String(offer.value === talk));
    }
    linkField.value = chosen.length ? new URL(fragment(), location.href).href : "";
    for (const use of dialog.querySelectorAll("footer button, #talks-copy")) use.toggleAttribute("disabled", !chosen.length);
    const minutes = Number(talk) || Math.ceil(chosen.reduce((sum, name) => sum + screensOf(name), 0) * MINUTES_A_SCREEN);
    const length = `${chosen.length} ${chosen.length === 1 ? "step" : "steps"}, about ${minutes} ${minutes === 1 ? "minute" : "minutes"}.`;
    find("#talks-status").textContent = chosen.length ? length : "Tick at least one step.";
  };

  const showChoice = () => {
    for (const box of find("#talks-steps").querySelectorAll("input")) box.checked = chosen.includes(box.value);
    find("#talks-order").replaceChildren(...chosen.map(row));
    showLink();
  };

  /** @param {Pick<TalkCourse, "title" | "steps">} talk */
  const choose = ({ title, steps }) => {
    [titleField.value, chosen] = [title, [...steps]];
    showChoice();
  };

  /** @param {string} name */
  const checkbox = (name) => {
    const box = Object.assign(document.createElement("input"), { type: "checkbox", value: name });
    box.addEventListener("change", () => {
      chosen = box.checked ? [...chosen, name] : chosen.filter((other) => other !== name);
      showChoice();
    });
    return create("label", box, create("span", titleOf(name)));
  };

  /** @param {TalkCourse} talk */
  const offer = (talk) => {
    const name = talk.talk ?? "";
    const element = button(Number(name) ? `${name} minutes` : name.charAt(0).toUpperCase() + name.slice(1), () => choose(talk));
    element.setAttribute("value", name);
    element.title = talk.title;
    return element;
  };

  // A choice that was not started is still there when the dialog is opened again.
  let openedIn = "";
  find("#talks-button").addEventListener("click", () => {
    const current = twinveil.talk.outline?.course;
    if (!current) return;
    const sources = courses().filter(({ kind }) => kind === "lesson" || kind === "shelf");
    const groups = sources.map(({ title, steps }) => create("fieldset", create("legend", title || "Steps"), ...steps.map(checkbox)));
    find("#talks-steps").replaceChildren(...groups);
    find("#talks-listed").replaceChildren(...courses().filter(({ talk }) => talk).map(offer));
    if (current.talk !== undefined && openedIn !== JSON.stringify(current)) choose(current);
    openedIn = JSON.stringify(current);
    showChoice();
    dialog.showModal();
  });

  twinveil.talk.onOutline(() => {
    for (const box of find("#talks-steps").querySelectorAll("input")) {
      /** @type {Element} */ (box.nextElementSibling).textContent = titleOf(box.value);
    }
  });

  titleField.addEventListener("input", showLink);
  find("#talks-clear").addEventListener("click", () => choose({ title: "", steps: [] }));

  find("#talks-copy").addEventListener("click", async () => {
    linkField.select();
    // Pages on plain HTTP have no clipboard.
    const copied = await navigator.clipboard?.writeText(linkField.value).then(() => true, () => false);
    find("#talks-status").textContent = copied ? "Copied." : "Selected. Press Ctrl+C to copy.";
  });

  // This dialog prints what has been chosen, and Export the lesson or talk that is open.
  for (const offer of document.querySelectorAll("[data-print-as]")) {
    offer.addEventListener("click", () => {
      const start = dialog.contains(offer) ? fragment() : `#${twinveil.talk.outline?.link}`;
      offer.closest("dialog")?.close();
      twinveil.talk.wantsPrintDialog = true;
      location.hash = `${start}&print=${offer.getAttribute("data-print-as")}`;
    });
  }

  find("#talks-start").addEventListener("click", () => {
    dialog.close();
    location.hash = `${fragment()}&present=1`;
    find("main").focus();
    // Where that is not allowed, the window will do.
    document.documentElement.requestFullscreen?.().catch(() => {});
  });
}
