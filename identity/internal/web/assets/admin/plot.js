// Bar charts in SVG. A series is told by its pattern and not by its colour. Widths are
// percentages and heights pixels, so a chart fits any screen and its text keeps its size.

import { h } from "../kit/dom.js";
import { locale } from "../kit/text.js";

/** @typedef {"solid" | "hollow" | "striped" | "dotted"} Fill */
/** @typedef {{label: string, fill: Fill, values: number[]}} Series */

const height = 150;
const short = new Intl.NumberFormat(locale, { notation: "compact" });
export const number = new Intl.NumberFormat(locale).format;

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/** A page needs these once. */
export const patterns = () => svg("svg", { class: "sprite plot", "aria-hidden": "true" },
  svg("pattern", { id: "striped", width: 4, height: 4, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" }, svg("rect", { width: 1.75, height: 4 })),
  svg("pattern", { id: "dotted", width: 4, height: 4, patternUnits: "userSpaceOnUse" }, svg("circle", { cx: 2, cy: 2, r: 0.9 })));

/**
 * @param {Fill} fill
 * @param {Record<string, string | number>} box
 * @param {...Node} children
 */
const bar = (fill, box, ...children) => svg("rect", { ...box, class: "bar", fill: { solid: "currentcolor", hollow: "transparent", striped: "url(#striped)", dotted: "url(#dotted)" }[fill] }, ...children);

/**
 * The top of an axis: a round number whose half is whole.
 * @param {number} most
 */
function ceiling(most) {
  const unit = 10 ** Math.floor(Math.log10(Math.max(most, 2) / 2));
  return 2 * unit * Math.max(1, Math.ceil(most / 2 / unit));
}

/**
 * A column for each day. Unless they are stacked, each series is drawn inside the one before.
 * @param {string} label for a screen reader
 * @param {string[]} days
 * @param {Series[]} series
 * @param {boolean} [stacked]
 */
export function columns(label, days, series, stacked) {
  /** @type {(n: number, day: number) => number} */
  const below = (n, day) => (stacked ? series.slice(0, n).reduce((sum, s) => sum + s.values[day], 0) : 0);
  const top = ceiling(Math.max(...series.flatMap((s, n) => s.values.map((value, day) => below(n, day) + value))));
  const y = (/** @type {number} */ value) => height * (1 - value / top);
  const slot = 100 / days.length;
  const plot = svg("svg", { class: "plot columns", role: "img", "aria-label": label, width: "100%", height: height + 24 });
  for (const value of [0, top / 2, top]) {
    plot.append(svg("line", { x2: "100%", y1: y(value), y2: y(value) }), svg("text", { x: -8, y: y(value) + 4, "text-anchor": "end" }, short.format(value)));
  }
  series.forEach((s, n) => s.values.forEach((value, day) => {
    const inset = stacked || n === 0 ? 0.15 : 0.3;
    const box = { x: `${(day + inset) * slot}%`, width: `${(1 - 2 * inset) * slot}%`, y: y(below(n, day) + value), height: height - y(value) };
    if (value > 0) plot.append(bar(s.fill, box, svg("title", {}, `${days[day]} · ${s.label} · ${number(value)}`)));
  }));
  plot.append(...[["0", "start", 0], ["50%", "middle", days.length >> 1], ["100%", "end", days.length - 1]].map(([x, anchor, day]) =>
    svg("text", { x, y: height + 20, "text-anchor": anchor }, days[Number(day)])));
  const legend = series.map((s) => h("li", {}, svg("svg", { class: "plot", "aria-hidden": "true", width: 14, height: 14 }, bar(s.fill, { x: 1, y: 1, width: 12, height: 12 })), s.label));
  return h("div", { class: "stack tight" }, h("div", { class: "axes" }, plot), series.length > 1 && h("ul", { class: "legend row small" }, ...legend));
}

/**
 * A bar to stand beside its figure in a table.
 * @param {number} share from 0 to 1
 */
export const meter = (share) => svg("svg", { class: "plot", "aria-hidden": "true", width: "100%", height: 14 }, bar("solid", { y: 1, width: `${100 * share}%`, height: 12 }));
