// The account page's sessions.

import { is } from "../kit/api.js";
import { badge, byId, h, icon, time } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
import { pieces, t } from "../kit/text.js";
import { deviceOf } from "./device.js";
import { paged } from "./paged.js";
import { call, leaveSignedOut } from "./state.js";

/** @typedef {{id: string, current: boolean, ip_prefix: string, user_agent: string, created_at: string, last_seen_at: string}} Session */

const path = "/api/v1/sessions";

/**
 * Returns the function that shows the sessions.
 * @param {() => Promise<unknown>} changed
 */
export function setUpSessions(changed) {
  onClick(byId("sign-out-everywhere"), () => ask({
    title: t("account.sign_out_all_title"), confirm: t("account.sign_out_all"), danger: true,
    body: [t("account.sign_out_all_text")],
    action: () => call("DELETE", path).then(leaveSignedOut),
  }));

  /** @param {Session} session */
  async function end({ id }) {
    try {
      await call("DELETE", `${path}/${id}`);
    } catch (error) {
      if (!is(error, "not_found")) throw error;
    }
    await changed();
    byId("sessions-title").focus();
    toast(t("account.session_ended"));
  }

  /** @param {Session} session */
  function item(session) {
    const device = deviceOf(session.user_agent);
    const began = { Time: time(session.created_at), Network: session.ip_prefix };
    const label = t("kit.labelled", { Label: t("account.end_session"), Value: device.name });
    return h("li", {},
      h("span", { class: "tile" }, icon(device.handheld ? "phone" : "screen")),
      h("div", { class: "grow" },
        h("p", { class: "title" }, device.name, " ", session.current && badge(t("account.this_browser"), "success")),
        h("p", { class: "muted small" }, ...(session.ip_prefix ? pieces("account.session_from", began) : pieces("account.session_began", began)),
          ...(session.current ? [] : [" · ", ...pieces("account.session_active", { Time: time(session.last_seen_at) })]))),
      !session.current && onClick(h("button", { type: "button", class: "small actions", "aria-label": label }, t("account.end_session")), () => end(session)));
  }
  return paged(`${path}?limit=20`, byId("sessions"), byId("more-sessions"),
    (/** @type {{sessions: Session[], cursor?: string}} */ page) => page.sessions.map(item));
}
