import { field, h, time } from "../kit/dom.js";
import { onSubmit } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { show } from "./frame.js";
import { input, records, status } from "./parts.js";
import { pageURL } from "./state.js";

/** @typedef {{id: string, email: string, email_verified: boolean, display_name: string, status: string, created_at: string}} Match */

const list = records([t("kit.email"), t("kit.name"), t("admin.state"), t("admin.signed_up")], (/** @type {Match} */ c) => [
  h("span", {}, h("a", { href: pageURL(`/customers/${c.id}`) }, c.email), !c.email_verified && h("span", { class: "muted" }, ` ${t("admin.customers.unverified")}`)),
  c.display_name,
  status(c.status),
  time(c.created_at, "date"),
], t("admin.customers.empty"));

// The search is kept in the history entry and not the URL, since it is often an address.
const text = input({ id: "q", type: "search", maxlength: "254", value: history.state?.q ?? "" });
const form = h("form", { class: "row search", role: "search" },
  h("div", { class: "grow" }, field(t("admin.customers.find"), text, t("admin.customers.find_hint"))),
  h("button", { type: "submit", class: "primary" }, t("admin.search")));

function search() {
  history.replaceState({ q: text.value }, "");
  return list.load(`/customers?q=${encodeURIComponent(text.value)}`, "customers");
}

onSubmit(form, search);
show([h("section", { class: "card stack" }, form, list.element)], search);
