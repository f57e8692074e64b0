"use strict";

// A talk's first and last screens.
{
  const { answer, create, find } = twinveil.talk;
  const [title, findings] = [find("#talk-title"), find("#talk-findings")];
  const usualTitle = find("h2", title).textContent;

  /**
   * A step that states no finding is summed up by its right answer.
   * @param {TalkStep} step
   */
  const findingOf = (step) => {
    const item = create("li", step.finding || step.title);
    if (!step.finding && answer(step)) item.insertAdjacentHTML("beforeend", `: ${answer(step)}`);
    return item;
  };

  twinveil.talk.onOutline(({ course }) => {
    const cover = { title, findings }[find("#lesson").dataset.part ?? ""];
    if (!cover) return;
    const steps = course.steps.flatMap((name) => twinveil.talk.step(name) ?? []);
    find("h2", title).textContent = course.title || usualTitle;
    find("ol", findings).replaceChildren(...steps.map(findingOf));
    findings.toggleAttribute("data-many", steps.length > 6);
    findings.style.setProperty("--count", String(steps.length));
    if (!cover.closest("#lesson-page")) find("#lesson-page").append(cover);
  });

  document.addEventListener("talk-code", (event) => {
    const [link, drawing] = /** @type {CustomEvent<string[]>} */ (event).detail;
    const [code, address] = [find("#talk-code", findings), find("figcaption a", findings)];
    code[drawing.startsWith("<svg") ? "innerHTML" : "textContent"] = drawing;
    address.setAttribute("href", link);
    // A long list of steps would crowd out the findings, and nobody would type it.
    const typed = (link.length > 110 ? link.split("&")[0] : link).replace(/^https?:\/\//, "");
    address.replaceChildren(...typed.split(/(?=[/#&])/).flatMap((piece) => [piece, create("wbr")]));
    find("figcaption b", findings).textContent = location.protocol === "file:" ? "Read the paper" : "Try it yourself";
  });
}
