import { badge, field, fill, h } from "../kit/dom.js";
import { banner, onSubmit } from "../kit/feedback.js";
import { t, withLanguage } from "../kit/text.js";
import { customerOf, details, names } from "./events.js";
import { show } from "./frame.js";
import { allOperators } from "./granting.js";
import { button, card, facts, input, records, row, select } from "./parts.js";
import { base, call, can } from "./state.js";

/**
 * @typedef {{id: number, at: string, action: string, customer_id: string | null, actor: string, metadata: unknown, sealed: boolean}} Row
 * @typedef {{ok: boolean, sealed: number, unsealed: number, problem_count: number, problems: {message: string}[], checkpoint?: string}} Report
 */

/** @param {string} actor */
let name = (actor) => actor;

const controls = {
  action: input({ placeholder: "customer.role.*" }),
  customer_id: input(),
  actor: input({ placeholder: t("admin.audit.by_example") }),
  dimension: select([["", t("admin.audit.any")], ["customer_self", t("admin.audit.by_customer")], ["operator_interaction", t("admin.an_operator")], ["system_automated", t("admin.audit.automated")]]),
  since: input({ type: "date" }),
  until: input({ type: "date" }),
};
for (const [key, control] of Object.entries(controls)) control.value = new URLSearchParams(location.search).get(key) ?? "";

/** The trail names operators by id, so an address is looked up first. */
async function filter() {
  const query = new URLSearchParams(Object.entries(controls).map(([key, control]) => [key, control.value.trim()]).filter(([, value]) => value));
  const address = query.get("actor")?.toLowerCase();
  const operator = address?.includes("@") && (await allOperators()).find((o) => o.email === address);
  if (operator) query.set("actor", `operator:${operator.id}`);
  return query;
}

const list = records([t("admin.audit.time"), t("admin.audit.action"), t("admin.audit.by"), t("admin.customer.title"), t("admin.audit.details")], (/** @type {Row} */ event) => [
  h("span", { class: "pairs" }, h("time", { datetime: event.at }, event.at.slice(0, 19).replace("T", " ")), h("span", { class: "hint" }, t("admin.audit.row", { Row: event.id }), " ", !event.sealed && badge(t("admin.audit.unsealed")))),
  h("strong", {}, event.action), name(event.actor), customerOf(event.customer_id), details(event.metadata, name),
], t("admin.audit.empty"));
list.element.classList.add("trail");

async function search() {
  const query = await filter();
  history.replaceState(null, "", withLanguage(query.size ? `?${query}` : location.pathname));
  if (can("audit.read")) await list.load(`/audit?${query}`, "events");
  return query;
}

/**
 * The browser fetches the file itself, so that a long trail streams to disk. The
 * search before it shows a filter's mistake on the page.
 * @param {string} format
 */
async function exportAs(format) {
  const query = await search();
  query.set("format", format);
  h("a", { href: `${base}/audit/export?${query}`, download: true }).click();
}

function searching() {
  const form = h("form", { class: "stack", role: "search" },
    h("div", { class: "filters" },
      field(t("admin.audit.action"), controls.action), field(t("admin.audit.customer_id"), controls.customer_id), field(t("admin.audit.by"), controls.actor),
      field(t("admin.audit.kind"), controls.dimension), field(t("admin.audit.from"), controls.since), field(t("admin.audit.to"), controls.until)),
    row(can("audit.read") && h("button", { type: "submit", class: "small primary" }, t("admin.search")),
      can("audit.export") && button(t("admin.audit.export_csv"), () => exportAs("csv")),
      can("audit.export") && button(t("admin.audit.export_json"), () => exportAs("jsonl"))));
  onSubmit(form, search);
  return card(t("admin.audit.heading"), t("admin.audit.text"), [], form, can("audit.read") && list.element);
}

function verifying() {
  const checkpoint = input();
  const outcome = h("div", { class: "stack", role: "status" });
  const form = h("form", { class: "row search" },
    h("div", { class: "grow" }, field(t("admin.audit.optional_checkpoint"), checkpoint, t("admin.audit.checkpoint_hint"))),
    h("button", { type: "submit" }, t("admin.audit.verify")));
  onSubmit(form, async () => {
    fill(outcome);
    /** @type {Report} */
    const report = await call("POST", "/audit/verify", { checkpoints: checkpoint.value.split(/\s+/).filter(Boolean) });
    fill(outcome,
      report.ok
        ? banner("success", t("admin.audit.intact", { Checked: report.sealed, Unsealed: report.unsealed }))
        : banner("danger", h("div", { class: "stack tight" },
          h("strong", {}, t("admin.audit.broken", { Count: report.problem_count })), ...report.problems.map((problem) => h("p", {}, problem.message)))),
      report.checkpoint && facts([[t("admin.audit.checkpoint"), h("code", {}, report.checkpoint)]]));
  });
  return card(t("admin.audit.tampering"), t("admin.audit.tampering_text"), [], form, outcome);
}

show([can("audit.verify") && verifying(), (can("audit.read") || can("audit.export")) && searching()], async () => {
  name = await names();
  await search();
});
