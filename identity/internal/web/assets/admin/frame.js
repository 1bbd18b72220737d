// What every signed-in page has around its content.

import { byId, fill, h } from "../kit/dom.js";
import { banner, onClick, showError } from "../kit/feedback.js";
import { pieces, t } from "../kit/text.js";
import { clock } from "./clock.js";
import { all, call, can, pageURL } from "./state.js";

/** @import { Child } from "../kit/dom.js" */
/** @import { Breach } from "./types.js" */

onClick(byId("sign-out"), async () => {
  await call("DELETE", "/me/session");
  location.assign(pageURL("/login"));
});

/** Shows the breach whose time is shortest, on every page but their own. */
async function raiseAlarm() {
  const page = pageURL("/breaches");
  if (!can("breaches.read") || location.pathname === page.split("?")[0]) return;
  /** @type {Breach[]} */
  const breaches = await all("/breaches", "breaches");
  const oldest = breaches.findLast((breach) => breach.status !== "notified");
  if (!oldest) return;
  fill(byId("alarm"), banner("danger", ...pieces("admin.breaches.alarm", { Clock: clock(oldest.deadline) }), " ", h("a", { href: page }, t("admin.breaches.see"))));
  byId("alarm").hidden = false;
}

/**
 * Shows the page's sections, and runs what loads them.
 * @param {Child[]} sections
 * @param {() => Promise<unknown>} load
 */
export async function show(sections, load) {
  const content = byId("content");
  fill(content, ...sections);
  await Promise.all([load(), raiseAlarm()]).catch(showError);
  content.dataset.loaded = "";
}
