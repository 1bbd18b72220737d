import { field, h, time } from "../kit/dom.js";
import { onSubmit } from "../kit/feedback.js";
import { show } from "./frame.js";
import { input, records, status } from "./parts.js";
import { home } from "./state.js";

/** @typedef {{id: string, email: string, email_verified: boolean, display_name: string, status: string, created_at: string}} Match */

const list = records(["Email", "Name", "Status", "Signed up"], (/** @type {Match} */ c) => [
  h("span", {}, h("a", { href: `${home}/customers/${c.id}` }, c.email), !c.email_verified && h("span", { class: "muted" }, " (unverified)")),
  c.display_name,
  status(c.status),
  time(c.created_at, "date"),
], "No customer matches.");

// The search is kept in the history entry and not the URL, since it is often an address.
const text = input({ id: "q", type: "search", maxlength: "254", value: history.state?.q ?? "" });
const form = h("form", { class: "row search", role: "search" },
  h("div", { class: "grow" }, field("Find a customer", text, "The start of an address, a first or last name, an @domain, or an id.")),
  h("button", { type: "submit", class: "primary" }, "Search"));

function search() {
  history.replaceState({ q: text.value }, "");
  return list.load(`/customers?q=${encodeURIComponent(text.value)}`, "customers");
}

onSubmit(form, search);
show([h("section", { class: "card stack" }, form, list.element)], search);
