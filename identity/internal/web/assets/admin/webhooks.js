import { badge, fill, h, time } from "../kit/dom.js";
import { banner, toast } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { show } from "./frame.js";
import { button, card, chips, confirmed, customerLink, records, row } from "./parts.js";
import { call, can } from "./state.js";

/** @typedef {{id: string, origin?: string, types: string[], waiting: number, failed: number}} Endpoint */
/** @typedef {{id: number, endpoint: string, webhook_id: string, type: string, timestamp?: string, customer_id?: string, attempts: number, last_error: string, next_try?: string}} Failure */

const mayAct = can("webhook_events.replay");

/** @type {Map<string, string>} */
let names = new Map();

/**
 * @param {{id: number} | {endpoint: string}} which
 * @param {string} about
 * @param {string} replay
 * @param {string} dismiss
 */
function actions(which, about, replay, dismiss) {
  return [
    button(replay, async () => {
      await call("POST", "/webhooks/replay", which);
      await load();
      toast(t("admin.billing.queued"));
    }, { about }),
    button(dismiss, () => confirmed({
      title: t("admin.webhooks.dismiss_title"), body: [t("admin.webhooks.dismiss_text")], confirm: dismiss, danger: true,
      action: () => call("POST", "/webhooks/dismiss", which), done: t("admin.billing.dismiss_done"),
    }, load), { tone: "danger", about }),
  ];
}

const outcome = h("div", { class: "stack", role: "status" });

/** @param {Endpoint} e */
async function test(e) {
  /** @type {{delivered: boolean, problem?: string}} */
  const { delivered, problem } = await call("POST", "/webhooks/test", { endpoint: e.id });
  fill(outcome, delivered ? banner("success", t("admin.webhooks.test_done")) : banner("danger", t("admin.webhooks.test_failed", { Problem: problem ?? "" })));
}

const endpoints = records([t("admin.webhooks.endpoint"), t("admin.webhooks.types"), t("admin.billing.waiting"), t("admin.webhooks.failed"), ""], (/** @type {Endpoint} */ e) => [
  h("span", { class: "pairs endpoint" }, names.get(e.id), h("code", { class: "muted" }, e.id)), chips(e.types), String(e.waiting), String(e.failed),
  mayAct && row(
    e.origin && button(t("admin.webhooks.test"), () => test(e), { about: names.get(e.id) }),
    ...(e.failed > 0 ? actions({ endpoint: e.id }, e.id, t("admin.webhooks.replay_all"), t("admin.webhooks.dismiss_all")) : [])),
], t("admin.webhooks.no_endpoints"));

const failures = records([t("admin.billing.event"), t("admin.webhooks.endpoint"), t("admin.billing.last_error"), t("admin.webhooks.next_try"), ""], (/** @type {Failure} */ f) => [
  h("span", { class: "pairs" }, f.type, f.timestamp && h("span", { class: "muted" }, time(f.timestamp)), f.customer_id && can("customers.read") && customerLink(f.customer_id)),
  names.get(f.endpoint),
  h("span", { class: "pairs" }, f.last_error, h("span", { class: "hint" }, t("admin.billing.attempts", { Count: f.attempts }))),
  f.next_try ? time(f.next_try) : badge(t("admin.webhooks.given_up"), "danger"),
  mayAct && row(...actions({ id: f.id }, f.webhook_id, t("admin.billing.replay"), t("admin.billing.dismiss"))),
], t("admin.webhooks.no_failures"));

/** @returns {Promise<void>} */
async function load() {
  /** @type {{endpoints: Endpoint[]}} */
  const reply = await call("GET", "/webhooks");
  // The number tells apart two endpoints on one host, whose paths are never shown.
  names = new Map(reply.endpoints.map((e, i) => [e.id, e.origin ? `${i + 1}.\u00a0${e.origin}` : t("admin.webhooks.removed")]));
  endpoints.show(reply.endpoints);
  await failures.load("/webhooks/failures", "failures");
}

show([
  card(t("admin.webhooks.endpoints"), t("admin.webhooks.endpoints_text"), [], endpoints.element, outcome),
  card(t("admin.webhooks.failures"), t("admin.webhooks.failures_text"), [], failures.element),
], load);
