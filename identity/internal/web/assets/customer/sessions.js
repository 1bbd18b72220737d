// The account page's sessions.

import { is } from "../kit/api.js";
import { badge, byId, h, icon, time } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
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
    title: "Sign out everywhere?", confirm: "Sign out everywhere", danger: true,
    body: ["Every session ends now, this one too. Your passkeys keep working, so also remove any that someone else may hold."],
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
    toast("That session has ended.");
  }

  /** @param {Session} session */
  function item(session) {
    const device = deviceOf(session.user_agent);
    return h("li", {},
      h("span", { class: "tile" }, icon(device.handheld ? "phone" : "screen")),
      h("div", { class: "grow" },
        h("p", { class: "title" }, device.name, " ", session.current && badge("This browser", "success")),
        h("p", { class: "muted small" }, "Signed in ", time(session.created_at), session.ip_prefix && ` from network ${session.ip_prefix}`,
          ...(session.current ? [] : [" · Last active ", time(session.last_seen_at)]))),
      !session.current && onClick(h("button", { type: "button", class: "small actions", "aria-label": `End session: ${device.name}` }, "End session"), () => end(session)));
  }
  return paged(`${path}?limit=20`, byId("sessions"), byId("more-sessions"),
    (/** @type {{sessions: Session[], cursor?: string}} */ page) => page.sessions.map(item));
}
