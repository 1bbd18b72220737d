// The account page's connected apps. The section is made here, so that a template which
// was copied from an earlier release has it too.

import { is } from "../kit/api.js";
import { byId, fill, h, icon, time } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
import { pieces, t } from "../kit/text.js";
import { call, me, state } from "./state.js";

/** @typedef {{id: string, name: string, host?: string, resources: string[], connected_at: string, last_used_at?: string}} App */

const path = `${me}/connected-apps`;

/**
 * Returns the function that shows the apps.
 * @param {() => Promise<unknown>} changed
 */
export function setUpApps(changed) {
  if (!state.connected_apps) return async () => {};
  const title = h("h2", { id: "apps-title", tabindex: "-1" }, t("oauth.apps"));
  const list = h("ul", { id: "apps", class: "items", "data-errors-before": true });
  const section = h("section", { class: "card stack" }, h("div", {}, title, h("p", { class: "muted small" }, t("oauth.apps_text"))), list);
  const sections = byId("sections");
  sections.insertBefore(section, byId("sessions").closest("#sections > *")?.nextSibling ?? null);

  /** @param {App} app */
  async function disconnect({ id, name }) {
    const done = await ask({
      title: t("oauth.disconnect_title", { Name: name }), confirm: t("oauth.disconnect"), danger: true, body: [t("oauth.disconnect_text")],
      action: () => call("DELETE", `${path}/${id}`).catch((error) => is(error, "not_found") || Promise.reject(error)),
    });
    if (!done) return;
    await changed();
    title.focus();
    toast(t("oauth.disconnected"));
  }

  /** @param {App} app */
  function item(app) {
    const label = t("kit.labelled", { Label: t("oauth.disconnect"), Value: app.name });
    return h("li", {},
      h("span", { class: "tile" }, icon("screen")),
      h("div", { class: "grow" },
        h("p", { class: "title" }, h("bdi", {}, app.name)),
        h("p", { class: "muted small" }, app.host && `${app.host} · `, ...pieces("oauth.connected", { Time: time(app.connected_at) }),
          ...(app.last_used_at ? [" · ", ...pieces("account.session_active", { Time: time(app.last_used_at) })] : [])),
        ...app.resources.map((resource) => h("p", { class: "muted small" }, ...pieces("oauth.uses", { Resource: h("strong", {}, resource) })))),
      onClick(h("button", { type: "button", class: "small actions", "aria-label": label }, t("oauth.disconnect")), () => disconnect(app)));
  }

  return async () => {
    /** @type {{apps: App[]}} */
    const { apps } = await call("GET", path);
    fill(list, ...apps.map(item), !apps.length && h("li", { class: "muted small" }, t("oauth.no_apps")));
  };
}
