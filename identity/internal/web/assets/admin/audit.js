import { badge, field, fill, h } from "../kit/dom.js";
import { banner, onSubmit } from "../kit/feedback.js";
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
  actor: input({ placeholder: "Address, or service:*" }),
  dimension: select([["", "Any"], ["customer_self", "The customer"], ["operator_interaction", "An operator"], ["system_automated", "Automated"]]),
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

const list = records(["Time (UTC)", "Action", "By", "Customer", "Details"], (/** @type {Row} */ event) => [
  h("span", { class: "pairs" }, h("time", { datetime: event.at }, event.at.slice(0, 19).replace("T", " ")), h("span", { class: "hint" }, `Row ${event.id} `, !event.sealed && badge("Not yet sealed"))),
  h("strong", {}, event.action), name(event.actor), customerOf(event.customer_id), details(event.metadata, name),
], "No row matches.");
list.element.classList.add("trail");

async function search() {
  const query = await filter();
  history.replaceState(null, "", query.size ? `?${query}` : location.pathname);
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
      field("Action", controls.action), field("Customer id", controls.customer_id), field("By", controls.actor),
      field("Kind", controls.dimension), field("From (UTC)", controls.since), field("To (UTC)", controls.until)),
    row(can("audit.read") && h("button", { type: "submit", class: "small primary" }, "Search"),
      can("audit.export") && button("Export CSV", () => exportAs("csv")),
      can("audit.export") && button("Export JSON lines", () => exportAs("jsonl"))));
  onSubmit(form, search);
  return card("The trail", "Newest first. * matches anything. An export holds every row that matches.", [], form, can("audit.read") && list.element);
}

function verifying() {
  const checkpoint = input();
  const outcome = h("div", { class: "stack", role: "status" });
  const form = h("form", { class: "row search" },
    h("div", { class: "grow" }, field("Checkpoint (optional)", checkpoint, "From the log or an earlier check. It shows whether the newest rows were cut off.")),
    h("button", { type: "submit" }, "Verify the chain"));
  onSubmit(form, async () => {
    fill(outcome);
    /** @type {Report} */
    const report = await call("POST", "/audit/verify", { checkpoints: checkpoint.value.split(/\s+/).filter(Boolean) });
    fill(outcome,
      report.ok
        ? banner("success", `The chain is intact. Rows checked: ${report.sealed}. Not yet sealed: ${report.unsealed}.`)
        : banner("danger", h("div", { class: "stack tight" },
          h("strong", {}, `The chain is broken. Problems: ${report.problem_count}.`), ...report.problems.map((problem) => h("p", {}, problem.message)))),
      report.checkpoint && facts([["Checkpoint", h("code", {}, report.checkpoint)]]));
  });
  return card("Tampering", "Finds a row that was changed, removed or moved. For a check that takes over a minute, run queue-origin audit verify.", [], form, outcome);
}

show([can("audit.verify") && verifying(), (can("audit.read") || can("audit.export")) && searching()], async () => {
  name = await names();
  await search();
});
