import { fill, h, time } from "../kit/dom.js";
import { banner } from "../kit/feedback.js";
import { locale, pieces, t } from "../kit/text.js";
import { show } from "./frame.js";
import { card, tierName } from "./parts.js";
import { columns, meter, number, patterns } from "./plot.js";
import { call, can, pageURL } from "./state.js";

/** @import { Fill } from "./plot.js" */

const labels = {
  sign_ups_begun: t("admin.overview.begun"),
  sign_ups_finished: t("admin.overview.finished"),
  sign_ins: t("admin.overview.sign_ins"),
  stopped_at_first_passkey: t("admin.overview.first_passkey"),
  stopped_at_email: t("admin.overview.email"),
  stopped_at_second_passkey: t("admin.overview.second_passkey"),
  stopped_at_backup_codes: t("admin.overview.backup_codes"),
  suspensions: t("admin.overview.suspensions"),
  erasures: t("admin.overview.erasures"),
};

/** @typedef {keyof typeof labels} Figure */
/** @typedef {Record<Figure, number> & {day: string}} Day */
/** @typedef {{name: string, customers: number}} Tier */
/** @typedef {{attention: {kind: string, count: number}[], counted_at?: string, days: Day[], tiers: Tier[]}} Overview */

/** @type {Record<string, (Count: number) => [text: string, page?: string]>} */
const concerns = {
  parked_events: (Count) => [t("admin.overview.parked_events", { Count }), "billing"],
  failed_webhooks: (Count) => [t("admin.overview.failed_webhooks", { Count }), "webhooks"],
  stuck_mail: (Count) => [t("admin.overview.stuck_mail", { Count })],
  chain_faults: () => [t("admin.overview.chain_faults"), "audit"],
  unsealed_minutes: (Count) => [t("admin.overview.unsealed_minutes", { Count }), "audit"],
};

/** @param {Overview["attention"]} attention */
function warnings(attention) {
  const due = attention.filter(({ count }) => count > 0).map(({ kind, count }) => concerns[kind](count));
  return h("div", { id: "attention", class: "stack tight" }, due.length === 0 && banner("success", t("admin.overview.all_well")),
    ...due.map(([text, page]) => banner("warning", page ? h("a", { href: pageURL(`/${page}`) }, text) : text)));
}

const dayFormat = new Intl.DateTimeFormat(locale, { day: "numeric", month: "short", timeZone: "UTC" });
const nameOf = (/** @type {Day} */ d) => dayFormat.format(new Date(d.day));
const sum = (/** @type {number[]} */ values) => values.reduce((a, b) => a + b, 0);

/**
 * @param {string} title
 * @param {string} about
 * @param {Day[]} days
 * @param {[Figure, Fill][]} shown
 * @param {boolean} [stacked]
 */
function chart(title, about, days, shown, stacked) {
  const series = shown.map(([figure, fill]) => ({ label: labels[figure], fill, values: days.map((d) => d[figure]) }));
  return card(title, about, [], columns(t("admin.overview.chart", { Title: title }), days.map(nameOf), series, stacked));
}

/** @param {Tier[]} tiers */
function byTier(tiers) {
  const most = Math.max(1, ...tiers.map((tier) => tier.customers));
  return card(t("admin.overview.tiers"), t("admin.overview.tiers_text"), [], h("table", { id: "tiers", class: "figures" }, h("tbody", {}, ...tiers.map((tier) =>
    h("tr", {}, h("th", { scope: "row" }, tierName(tier.name)), h("td", {}, number(tier.customers)), h("td", { class: "meter" }, meter(tier.customers / most)))))));
}

/** @param {Day[]} days */
function byDay(days) {
  const figures = /** @type {Figure[]} */ (Object.keys(labels));
  /** @type {(title: string, of: Day[]) => HTMLElement} */
  const line = (title, of) => h("tr", {}, h("th", { scope: "row" }, title), ...figures.map((figure) => h("td", {}, number(sum(of.map((d) => d[figure]))))));
  /** @type {(title: string, span: number) => HTMLElement} */
  const group = (title, span) => h("th", { scope: "colgroup", colspan: String(span), class: "group" }, title);
  const title = t("admin.overview.by_day");
  return card(title, t("admin.overview.by_day_text"), [], h("div", { class: "scroll", tabindex: "0", role: "region", "aria-label": title },
    h("table", { id: "days", class: "figures" },
      h("thead", {},
        h("tr", {}, h("td"), group(t("admin.overview.sign_ups"), 2), h("td"), group(t("admin.overview.stopped_at"), 4), h("td", { colspan: "2" })),
        h("tr", {}, h("th", { scope: "col" }, t("admin.overview.day")), ...figures.map((figure) => h("th", { scope: "col" }, labels[figure])))),
      h("tbody", {}, line(t("admin.overview.total"), days), ...days.toReversed().map((d) => line(nameOf(d), [d]))))));
}

const content = h("div", { class: "stack" });

async function load() {
  /** @type {Overview} */
  const { attention, counted_at, days, tiers } = await call("GET", "/overview");
  if (!counted_at) return fill(content, warnings(attention), can("customers.read") && banner("", t("admin.overview.counting")));
  fill(content, warnings(attention), patterns(),
    h("div", { class: "charts" },
      chart(t("admin.overview.sign_ups"), t("admin.overview.sign_ups_text", { Begun: number(sum(days.map((d) => d.sign_ups_begun))), Finished: number(sum(days.map((d) => d.sign_ups_finished))) }),
        days, [["sign_ups_begun", "hollow"], ["sign_ups_finished", "solid"]]),
      chart(labels.sign_ins, t("admin.overview.sign_ins_text", { Total: number(sum(days.map((d) => d.sign_ins))) }), days, [["sign_ins", "solid"]]),
      chart(t("admin.overview.stops"), t("admin.overview.stops_text"), days,
        [["stopped_at_first_passkey", "solid"], ["stopped_at_email", "hollow"], ["stopped_at_second_passkey", "striped"], ["stopped_at_backup_codes", "dotted"]], true),
      byTier(tiers)),
    byDay(days),
    h("p", { class: "muted small" }, ...pieces("admin.overview.counted_at", { Time: time(counted_at) })));
}

show([content], load);
