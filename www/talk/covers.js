"use strict";

// A talk's first and last screens.
{
  const { answer, create, find } = twinveil.talk;
  const [title, findings] = [find("#talk-title"), find("#talk-findings")];
  const [usualTitle, usualClosing] = [title, findings].map((cover) => find("h2", cover).textContent);
  /** What a slide's 60 words leave for the closing line and the findings, beside the link and the source. */
  const WORDS_TO_SPARE = 44;

  /** @param {Element} element */
  const wordsIn = (element) => element.textContent?.match(/\S+/g)?.length ?? 0;

  /**
   * A step that states no finding is summed up by its right answer, if it asks a question.
   * @param {TalkStep} step
   */
  const findingOf = (step) => {
    const item = create("li", step.finding || step.title);
    if (!step.finding) item.insertAdjacentHTML("beforeend", `: ${answer(step)}`);
    return step.finding || answer(step) ? [item] : [];
  };

  twinveil.talk.onOutline(({ course }) => {
    const cover = { title, findings }[find("#lesson").dataset.part ?? ""];
    if (!cover) return;
    find("h2", title).textContent = course.title || usualTitle;
    find("h2", findings).textContent = course.closing || usualClosing;
    const items = course.steps.flatMap((name) => twinveil.talk.step(name) ?? []).flatMap(findingOf);
    // The projector has room for the last few, which are where the talk has arrived.
    let spare = WORDS_TO_SPARE - wordsIn(find("h2", findings));
    for (const item of [...items].reverse()) item.classList.toggle("aside", (spare -= wordsIn(item)) < 0);
    find("ol", findings).replaceChildren(...items);
    findings.toggleAttribute("data-many", items.length > 6);
    findings.style.setProperty("--count", String(items.length));
    if (!cover.closest("#lesson-page")) find("#lesson-page").append(cover);
  });

  document.addEventListener("talk-code", (event) => {
    const [link, drawing] = /** @type {CustomEvent<string[]>} */ (event).detail;
    const [code, address] = [find("#talk-code", findings), find("figcaption a", findings)];
    code[drawing.startsWith("<svg") ? "innerHTML" : "textContent"] = drawing;
    code.setAttribute("aria-busy", String(drawing === ""));
    address.setAttribute("href", link);
    // A long list of steps would crowd out the findings, and nobody would type it.
    const typed = (link.length > 80 ? link.split("#")[0] : link).replace(/^https?:\/\//, "");
    address.replaceChildren(...typed.split(/(?=[/#&])/).flatMap((piece) => [piece, create("wbr")]));
    find("figcaption b", findings).textContent = location.protocol === "file:" ? "Read the paper" : "Try it yourself";
  });
}
