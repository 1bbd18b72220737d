// The account page.

import { request } from "../kit/api.js";
import { byId, download, h } from "../kit/dom.js";
import { ask, banner, onClick, showError, toast } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { showActivity } from "./activity.js";
import { setUpAPIKeys } from "./apikeys.js";
import { setUpApps } from "./apps.js";
import { beginPasskey, fetchPasskeys, onPasskeyAdded, showPasskeys } from "./passkeys.js";
import { showPlan } from "./plan.js";
import { ownProfile, setUpProfile, showProfile } from "./profile.js";
import { setUpSessions } from "./sessions.js";
import { signalRemoved } from "./signals.js";
import { call, fresh, me, signOut, state } from "./state.js";

/** One change shows in several sections, so each is read again. */
async function refresh() {
  const [passkeys] = await Promise.all([showPasskeys(refresh), showProfile(), showPlan(), showSessions(), showApps(), showAPIKeys(), showActivity()]);
  byId("few-passkeys").hidden = passkeys >= 2;
  byId("sections").hidden = false;
}

const showSessions = setUpSessions(refresh);
const showAPIKeys = setUpAPIKeys(refresh);
const showApps = setUpApps(refresh);
setUpProfile(refresh);
onClick(byId("sign-out"), signOut);

onPasskeyAdded(async () => {
  await refresh();
  toast(t("passkeys.added"));
}, () => fresh(beginPasskey));

onClick(byId("export"), async () => {
  const response = await fresh(() => request("GET", `${me}/export`));
  download(`${state.rp_id}-account.json`, await response.blob());
  toast(t("account.exported"));
  await refresh();
});

onClick(byId("erase"), async () => {
  // They may have subscribed, or cancelled, in another tab.
  const { subscribed } = await ownProfile();
  const erased = await ask({
    title: t("account.erase_title"), confirm: t("account.erase_confirm"), danger: true,
    body: [
      t("account.erase_warning"),
      subscribed && (state.checkout ? banner("warning", t("plan.erasure_cancels"))
        : banner("warning", h("strong", {}, t("account.cancel_first")), " ", t("account.cancel_first_text"))),
      h("label", { class: "check" }, h("input", { type: "checkbox", required: true }), t("account.understand")),
    ],
    action: async () => {
      const { passkeys, removed } = await fetchPasskeys();
      await ownProfile();
      /** @type {{subscribed: boolean, cancelling: boolean}} */
      const erasure = await fresh(() => call("DELETE", me));
      document.getElementById("erased-subscribed")?.toggleAttribute("hidden", !erasure.subscribed);
      if (erasure.cancelling) byId("erased").append(banner("", t("plan.cancelling")));
      signalRemoved([...passkeys, ...removed]);
    },
  });
  if (!erased) return;
  byId("heading").hidden = byId("sections").hidden = true;
  byId("erased").hidden = false;
  byId("erased").querySelector("h1")?.focus();
});

refresh().catch(showError);

// The session may have ended, or become someone else's, while the tab was hidden.
document.addEventListener("visibilitychange", () => document.hidden || byId("sections").hidden || ownProfile().catch(() => {}));
