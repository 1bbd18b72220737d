// The account page.

import { request } from "../kit/api.js";
import { byId, download, h } from "../kit/dom.js";
import { ask, banner, onClick, showError, toast } from "../kit/feedback.js";
import { showActivity } from "./activity.js";
import { beginPasskey, fetchPasskeys, onPasskeyAdded, showPasskeys } from "./passkeys.js";
import { ownProfile, setUpProfile, showProfile } from "./profile.js";
import { setUpSessions } from "./sessions.js";
import { signalRemoved } from "./signals.js";
import { call, fresh, me, signOut, state } from "./state.js";

/** One change shows in several sections, so each is read again. */
async function refresh() {
  const [passkeys] = await Promise.all([showPasskeys(refresh), showProfile(), showSessions(), showActivity()]);
  byId("few-passkeys").hidden = passkeys >= 2;
  byId("sections").hidden = false;
}

const showSessions = setUpSessions(refresh);
setUpProfile(refresh);
onClick(byId("sign-out"), signOut);

onPasskeyAdded(async () => {
  await refresh();
  toast("The passkey was added.");
}, () => fresh(beginPasskey));

onClick(byId("export"), async () => {
  const response = await fresh(() => request("GET", `${me}/export`));
  download(`${state.rp_id}-account.json`, await response.blob());
  toast("Your data was downloaded.");
  await refresh();
});

onClick(byId("erase"), async () => {
  // They may have subscribed, or cancelled, in another tab.
  const { subscribed } = await ownProfile();
  const erased = await ask({
    title: "Erase your account?", confirm: "Erase for good", danger: true,
    body: [
      "Your account closes at once, and your personal data is erased. Nobody can undo this, not even support. Export your data first if you want a copy.",
      subscribed && banner("warning", h("strong", {}, "Cancel your subscription first."),
        " Erasing your account does not cancel it. You would go on being charged, with no account left to cancel from."),
      h("label", { class: "check" }, h("input", { type: "checkbox", required: true }), "I understand that this cannot be undone"),
    ],
    action: async () => {
      const { passkeys, removed } = await fetchPasskeys();
      await ownProfile();
      /** @type {{subscribed: boolean}} */
      const erasure = await fresh(() => call("DELETE", me));
      byId("erased-subscribed").hidden = !erasure.subscribed;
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
