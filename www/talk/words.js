"use strict";

// A talk may leave out the step that explains a word. The first screen to use the word then explains
// it under the scene, or in Present in the presenter's window.
// A step explains a word of lesson/words.txt by setting it in bold.
{
  const { create, find } = twinveil.talk;
  const strip = find("#new-words");
  find("#workbench").append(strip);

  /** The screen on which each word was explained here, for as long as the course stays the same. */
  const explainedOn = new Map();
  let courseShown = "";

  /** @param {string} glossary */
  const entriesOf = (glossary) =>
    [...glossary.matchAll(/^([^#:\n][^:\n]*):(.+)/gm)].map(([, names, meaning]) => {
      const forms = names.split(",").map((form) => form.trim());
      const escaped = forms.flatMap((form) => [form, form.replace(/^[a-z]/, (first) => first.toUpperCase())]);
      const any = `(?:${escaped.map((form) => form.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")).join("|")})s?`;
      const [used, bold] = [`(?<!\\p{L})${any}(?!\\p{L})`, `<b>${any}</b>`].map((source) => new RegExp(source, "u"));
      return { word: forms[0], meaning: meaning.trim(), used, bold };
    });

  /** What the card and the scene say, without their hints on how to use the page. */
  const wordsInSight = () => {
    let words = find("#lesson-page").innerText;
    const walker = document.createTreeWalker(find("#workbench"), NodeFilter.SHOW_TEXT);
    for (let node; (node = walker.nextNode()); ) {
      const holder = /** @type {Element} */ (node.parentElement);
      const isAside = holder.closest("#new-words, #sentence, #network-panel > footer, .unseen, details:not([open]), [data-present] #toolbar");
      const box = holder.matches("option:checked") ? (holder.closest("select") ?? holder) : holder;
      const isDrawn = box.getClientRects().length > 0 && getComputedStyle(box).visibility === "visible";
      if (isDrawn && !isAside) words += ` ${node.textContent}`;
    }
    return words;
  };

  /** @param {TalkOutline} outline */
  const textSoFar = ({ course, screen: [current, part] }) => {
    const steps = course.steps.slice(0, course.steps.indexOf(current ?? "") + 1);
    const shown = (/** @type {string} */ name) => {
      const parts = twinveil.talk.step(name)?.parts ?? [];
      if (name !== current) return parts.filter(({ kind }) => kind !== "summary");
      return parts.slice(0, parts.findIndex((known) => known.name === part) + 1);
    };
    return steps.flatMap(shown).map(({ text }) => text).join();
  };

  const explain = () => {
    const { outline } = twinveil.talk;
    if (!outline || document.body.dataset.view !== "lesson") return;
    if (courseShown !== outline.course.steps.join()) explainedOn.clear();
    courseShown = outline.course.steps.join();

    const [screen, said, inSight] = [outline.screen.join(), textSoFar(outline), wordsInSight()];
    const isScene = twinveil.talk.part(outline.screen) !== undefined;
    const wanted = entriesOf(outline.glossary).filter(({ word, used, bold }) => {
      if (!isScene || bold.test(said)) return false;
      if (!explainedOn.has(word) && used.test(inSight)) explainedOn.set(word, screen);
      return explainedOn.get(word) === screen;
    });
    strip.replaceChildren(...wanted.map(({ word, meaning }) => create("li", create("b", word), `: ${meaning}`)));
    strip.hidden = wanted.length === 0;
  };

  let request = 0;
  const explainOnceDrawn = () => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(() => (request = requestAnimationFrame(explain)));
  };
  twinveil.talk.onOutline(explainOnceDrawn);
  // Some panels show their words later, once a file or a result has arrived.
  new MutationObserver(explainOnceDrawn).observe(find("#stage"), { subtree: true, attributeFilter: ["hidden", "data-shows"] });
  // So does the card, once its scene rests.
  new MutationObserver(explainOnceDrawn).observe(find("#lesson"), { attributeFilter: ["data-waiting"] });
}
