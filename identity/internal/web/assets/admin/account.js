import { badge, field, h, time } from "../kit/dom.js";
import { createPasskey } from "../kit/webauthn.js";
import { show } from "./frame.js";
import { button, card, chips, confirmed, customerLink, input, records, row } from "./parts.js";
import { call, change, home, save } from "./state.js";

/** @import { Holding, Me, Passkey } from "./types.js" */

let passkeyCount = 0;
const sessionEnd = h("p", { class: "muted small" });

const holdings = records(["Role", "Over", "Permissions", "Expires"], (/** @type {Holding} */ held) => [
  h("strong", { class: "nowrap" }, held.role),
  held.customer_id ? h("span", {}, "Customer ", customerLink(held.customer_id), `, for ${held.ticket}`) : "Everything",
  held.role === "admin" ? "All" : chips(held.permissions) || "None",
  held.expires_at ? time(held.expires_at) : "No expiry",
], "You hold no role yet. Ask an admin for one.");

const passkeys = records(["Passkey", "Added", "Last used", ""], (/** @type {Passkey} */ key) => {
  const name = key.device_label || key.provider || "Passkey";
  return [
    h("span", {}, name, " ", key.current && badge("This session")), time(key.created_at), key.last_used_at ? time(key.last_used_at) : "Not yet",
    passkeyCount > 1 && row(button("Remove", () => confirmed({
      title: `Remove ${name}?`, body: [key.current ? "It opened this session, so you will be signed out." : "The sessions that it opened end too."],
      confirm: "Remove passkey", danger: true, action: () => change("DELETE", `/me/passkeys/${key.id}`), done: "Passkey removed.",
    }, key.current ? async () => location.assign(`${home}/login`) : load), { tone: "danger", about: name })),
  ];
}, "No passkeys.");

function addPasskey() {
  const label = input({ maxlength: "64", placeholder: "Spare security key" });
  return confirmed({
    title: "Add a passkey", confirm: "Create passkey", done: "Passkey added.",
    body: ["Use a device or key that holds none of yours yet.", field("Name (optional)", label)],
    async action() {
      const credential = await createPasskey(await change("POST", "/me/passkeys/begin", {}));
      await call("POST", "/me/passkeys/complete", { ...credential, device_label: label.value });
    },
  }, load);
}

/** @returns {Promise<void>} */
async function load() {
  /** @type {Me} */
  const me = await call("GET", "/me");
  passkeyCount = me.passkeys.length;
  holdings.show(me.holds);
  passkeys.show(me.passkeys);
  sessionEnd.replaceChildren("This session ends on ", time(me.expires_at), ".");
}

show([
  card("What you hold", "", [button("Export my data", () => save("/me/export", "operator.json"))], holdings.element),
  card("Passkeys", "Keep a second one somewhere else. Operators have no backup codes.", [button("Add a passkey", addPasskey, { tone: "primary" })],
    passkeys.element, sessionEnd),
], load);
