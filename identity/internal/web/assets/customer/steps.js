// A page of several steps, of which one shows.

import { byId, fill, h } from "../kit/dom.js";
import { clearError } from "../kit/feedback.js";
import { t } from "../kit/text.js";

let first = true;

/**
 * Shows the element #step-CURRENT and the progress so far.
 * @param {Record<string, string>} labels of the steps, in order
 * @param {string} current
 */
export function showStep(labels, current) {
  const steps = Object.keys(labels);
  clearError();
  fill(byId("progress"), ...steps.map((step, i) => {
    const done = i < steps.indexOf(current);
    return h("li", { class: done && "done", "aria-current": step === current && "step" },
      labels[step], done && h("span", { class: "visually-hidden" }, ` ${t("kit.step_done")}`));
  }));
  for (const step of steps) byId(`step-${step}`).hidden = step !== current;
  if (!first) byId(`step-${current}`).querySelector("h1")?.focus();
  first = false;
}
