"use strict";

// The presenter's window. It is a blank window that this page writes, so it needs no server and no
// second copy of the page. It holds no state: its keys are handed to this page, which it then follows.
{
  const { answer, find, letter, part: partAt } = twinveil.talk;
  const root = document.documentElement;
  const blocked = find("#presenter-blocked");
  const template = /** @type {HTMLTemplateElement} */ (find("#presenter-template"));
  const KEYS = ["PageDown", "PageUp", "ArrowRight", "ArrowLeft", "ArrowDown", "ArrowUp", " ", "Escape"];
  const NO_NOTES = "<p class=help>No notes.</p>";
  /** Often enough to follow a scene, and seldom enough to leave the projector its frames. */
  const REFRESH_MS = 125;

  /** @type {Window | null} */
  let popup = null;
  /** When the clock started. It survives the window, in case that was closed by mistake. */
  let startedAt = 0;
  let timer = 0;
  /** @type {TalkMirror | undefined} The live copy of the projector's screen. */
  let mirror;

  /** The window's contents, unless it has been closed, reloaded or sent elsewhere. */
  const contents = () => {
    try {
      return popup?.closed ? null : popup?.document.getElementById("presenter");
    } catch {
      return null;
    }
  };

  /** @param {string} key */
  const press = (key) =>
    document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, cancelable: true }));

  /** @param {string} text */
  const escaped = (text) => twinveil.talk.create("p", text).innerHTML;

  /** @param {TalkPlace} place */
  const headingOf = ([name, part]) => {
    if (name === undefined) return part === "title" ? "The title" : "The findings";
    return `${escaped(twinveil.talk.step(name)?.title ?? name)} <small>${escaped(part)}</small>`;
  };

  /**
   * The prose that the projector leaves out, and then the notes proper.
   * @param {TalkPlace} place
   */
  const notesOf = (place) => {
    const part = partAt(place);
    if (part) return `${part.text}${part.prompt && `<p><b>${part.prompt}</b></p>`}${part.notes && `<div class=directions>${part.notes}</div>`}`;
    const findings = place[1] === "findings" ? (document.querySelector("#talk-findings ol")?.outerHTML ?? "") : "";
    return findings + (template.content.querySelector(`[data-notes="${place[1]}"]`)?.outerHTML ?? "");
  };

  /** What the room must guess from, while the guessing game is on the screen. */
  const gameValue = () => {
    const [heard, right, rounds] = ["heard", "right", "rounds"].map((fact) => document.querySelector(`#game:not([hidden]) #game-${fact}`)?.textContent);
    if (!heard) return "";
    const clicker = document.querySelector("#game [data-if=clicker]:not([hidden])")?.textContent ?? "";
    return `<p>The room hears <b class=readout>${escaped(heard)}</b></p><p class=help>${escaped(`${right} of ${rounds} right so far. ${clicker}`)}</p>`;
  };

  /**
   * The markup of each field of the window.
   * @param {TalkOutline | undefined} outline
   * @returns {Record<string, string | undefined>}
   */
  const fieldsOf = (outline) => {
    if (!outline || document.body.dataset.view !== "lesson") {
      return { heading: "Outside the lesson", notes: "<p>The keys still work. Notes return with the Lesson view.</p>" };
    }
    const { course, screen, next } = outline;
    const [name] = screen;
    const [step, coming] = [twinveil.talk.step(name), next && partAt(next)];
    const isAsked = ["question", "answer"].includes(partAt(screen)?.kind ?? "");
    const right = step?.choices.findIndex(([, isRight]) => isRight) ?? -1;
    const words = find("#new-words").innerHTML;
    return {
      heading: headingOf(screen),
      place: name && `Step ${course.steps.indexOf(name) + 1} of ${course.steps.length}`,
      length: Number(course.talk) ? `of ${Number(course.talk)}:00` : "",
      notes: notesOf(screen) || NO_NOTES,
      words: words && `<ul>${words}</ul>`,
      game: gameValue(),
      answer: isAsked && right >= 0 ? `<p><b>${letter(right)}. ${answer(step)}</b></p>` : "",
      next: next ? `<p><b>${headingOf(next)}</b></p><p>${coming?.headline ?? ""}</p>` : "<p>Nothing: this is the end.</p>",
    };
  };

  /** @type {WeakMap<Element, string>} What each field was last given, so that it keeps its scroll. */
  const written = new WeakMap();

  const refresh = () => {
    const page = contents();
    root.toggleAttribute("data-presenter", Boolean(page));
    if (!page) return clearInterval(timer);
    const seconds = Math.floor((Date.now() - startedAt) / 1000);
    const fields = fieldsOf(twinveil.talk.outline);
    fields.elapsed = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
    fields.time = new Date().toLocaleTimeString([], { hour: "2-digit", minute: "2-digit" });
    for (const field of page.querySelectorAll("[data-field]")) {
      const markup = fields[field.getAttribute("data-field") ?? ""] ?? "";
      if (written.get(field) !== markup) field.innerHTML = markup;
      written.set(field, markup);
    }
    page.ownerDocument.documentElement.dataset.theme = root.dataset.theme;

    const screen = find(".screen", page);
    screen.style.aspectRatio = `${innerWidth} / ${innerHeight}`;
    find("iframe", screen).style.cssText = `width: ${innerWidth}px; height: ${innerHeight}px; scale: ${screen.clientWidth / innerWidth}`;
    mirror?.follow();
  };

  /** @param {Document} paper */
  const write = (paper) => {
    paper.documentElement.lang = root.lang;
    paper.head.replaceChildren(...[...document.querySelectorAll("style:not([data-stays])")].map((style) => style.cloneNode(true)));
    paper.title = "Presenter view · Twinveil";
    const page = /** @type {HTMLElement} */ (find("#presenter", template.content).cloneNode(true));
    paper.body.replaceChildren(page);
    mirror = undefined;
    twinveil.talk.mirror(/** @type {HTMLIFrameElement} */ (find("iframe", page))).then((ready) => (mirror = ready));
    for (const button of page.querySelectorAll("button")) {
      button.addEventListener("click", (event) => {
        if (button.value) press(button.value);
        else startedAt = Date.now();
        // Left on a button that was clicked, the focus would keep Space from pausing.
        if (event.detail > 0) page.focus();
        refresh();
      });
    }
    paper.onkeydown = (event) => {
      // Many clickers have a button that sends F5, which would blank this window.
      if (event.key === "F5") event.preventDefault();
      const onButton = event.key === " " && paper.activeElement?.matches("button");
      if (!KEYS.includes(event.key) || onButton || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      press(event.key);
    };
  };

  find("#presenter-button").addEventListener("click", () => {
    if (!contents()) {
      popup?.close();
      // Before the window opens, as that ends full screen and Present must know why.
      root.toggleAttribute("data-presenter", true);
      try {
        popup = window.open("", "", "popup,width=1180,height=720");
        if (popup) write(popup.document);
      } catch {
        popup = null;
      }
      if (popup && !startedAt) startedAt = Date.now();
      clearInterval(timer);
      timer = window.setInterval(refresh, REFRESH_MS);
    }
    blocked.hidden = popup !== null;
    // Left on the button, the focus would make Space open the window again.
    find("main").focus();
    popup?.focus();
    refresh();
  });

  find("button", blocked).addEventListener("click", () => (blocked.hidden = true));
  let screenShown = "";
  twinveil.talk.onOutline(({ screen }) => {
    if (screenShown !== screen.join()) blocked.hidden = true;
    screenShown = screen.join();
    refresh();
  });
  addEventListener("pagehide", () => popup?.close());
}
