// A breach's 72 hours, counted down.

import { h } from "../kit/dom.js";
import { t } from "../kit/text.js";
import { now } from "./state.js";

/** @param {string} deadline */
export function clock(deadline) {
  const element = h("span", { class: "clock", role: "timer" });
  function tick() {
    const left = Date.parse(deadline) - now();
    const minutes = Math.floor(Math.abs(left) / 60_000);
    const span = { Hours: Math.floor(minutes / 60), Minutes: minutes % 60 };
    element.textContent = left < 0 ? t("admin.breaches.overdue", span) : t("admin.breaches.left", span);
    element.classList.toggle("late", left < 0);
  }
  tick();
  const timer = setInterval(() => (element.isConnected ? tick() : clearInterval(timer)), 5000);
  return element;
}
