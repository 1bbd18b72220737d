// Adding, listing, renaming and removing passkeys.

import { badge, byId, field, fill, h, icon, time } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
import { createPasskey } from "../kit/webauthn.js";
import { deviceOf } from "./device.js";
import { signalRemoved } from "./signals.js";
import { call, fresh, leaveSignedOut, me, state } from "./state.js";

/**
 * @typedef {{
 *   id: string, credential_id: string, device_label: string, provider: string, synced: boolean,
 *   transports: string[], created_at: string, last_used_at: string | null, current?: boolean,
 * }} Passkey
 * @typedef {{passkeys: Passkey[], removed: {credential_id: string}[]}} PasskeyList
 * @typedef {import("./state.js").Standing} Standing
 * @typedef {import("../kit/webauthn.js").CreationOptions} CreationOptions
 */

const routes = "/api/v1/auth/webauthn/register";

/**
 * @param {object} applicant empty, unless this begins a sign-up
 * @returns {Promise<CreationOptions>}
 */
export function beginPasskey(applicant = {}) {
  return call("POST", `${routes}/begin`, applicant);
}

/**
 * Makes the passkey and stores it. One on this device is named after the device.
 * @param {CreationOptions} options
 * @param {boolean} [elsewhere]
 * @returns {Promise<Standing>}
 */
export async function finishPasskey(options, elsewhere) {
  const credential = await createPasskey(options, { elsewhere });
  const here = credential.authenticatorAttachment === "platform";
  return call("POST", `${routes}/complete`, { ...credential, device_label: here ? deviceOf(navigator.userAgent).system : "" });
}

/**
 * Wires the two buttons that add a passkey.
 * @param {(standing: Standing) => unknown} added
 * @param {() => Promise<CreationOptions>} [begin]
 */
export function onPasskeyAdded(added, begin = beginPasskey) {
  onClick(byId("add-passkey"), async () => added(await finishPasskey(await begin())));
  onClick(byId("add-elsewhere"), async () => added(await finishPasskey(await begin(), true))).hidden = state.hardware_keys;
}

/** @param {Passkey} passkey */
function kindOf({ provider, transports }) {
  const key = transports.length > 0 && !transports.includes("internal") && !transports.includes("hybrid");
  return provider || (key ? "Security key" : "");
}

/** @param {Passkey} passkey */
const nameOf = (passkey) => passkey.device_label || kindOf(passkey) || "Passkey";

/** @returns {Promise<PasskeyList>} */
export const fetchPasskeys = () => call("GET", `${me}/passkeys`);

/**
 * Fills #passkeys, and returns how many there are.
 * @param {() => Promise<unknown>} changed
 * @param {{recovering?: boolean}} [manner] recovering offers only the older ones' removal
 */
export async function showPasskeys(changed, { recovering } = {}) {
  const { passkeys, removed } = await fetchPasskeys();
  signalRemoved(removed);
  fill(byId("passkeys"), ...passkeys.map((passkey) => {
    /** @type {(verb: string, style: string, act: (passkey: Passkey) => Promise<boolean>) => HTMLElement} */
    const action = (verb, style, act) => onClick(
      h("button", { type: "button", class: `small ${style}`, "aria-label": `${verb} ${nameOf(passkey)}` }, verb),
      async () => {
        if (!(await act(passkey))) return;
        await changed();
        // The button that had the focus is gone.
        byId("passkeys").closest("section")?.querySelector(recovering ? "h1" : "h2")?.focus();
      });
    const removable = passkeys.length > 1 && !(recovering && passkey.current);
    return h("li", {},
      h("span", { class: "tile" }, icon("key")),
      h("div", { class: "grow" },
        h("p", { class: "title" }, nameOf(passkey), " ",
          passkey.current && badge(recovering ? "New" : "Signed in with this", "success"), " ", passkey.synced && badge("Synced")),
        h("p", { class: "muted small" },
          passkey.device_label && kindOf(passkey) && `${kindOf(passkey)} · `, "Added ", time(passkey.created_at)),
        h("p", { class: "muted small" }, ...(passkey.last_used_at ? ["Last used ", time(passkey.last_used_at)] : ["Not used since"]))),
      h("div", { class: "row actions" }, !recovering && action("Rename", "", rename), removable && action("Remove", "danger", remove)));
  }));
  return passkeys.length;
}

/** @param {Passkey} passkey */
function rename(passkey) {
  const label = h("input", { name: "device_label", maxlength: "64", value: passkey.device_label, autocomplete: "off" });
  return ask({
    title: "Rename this passkey", confirm: "Save", body: [field("Passkey name", label, "Something that tells you where it is, such as Work laptop.")],
    action: () => fresh(() => call("PATCH", `${me}/passkeys/${passkey.id}`, { device_label: label.value })),
  });
}

/** @param {Passkey} passkey */
function remove(passkey) {
  return ask({
    title: `Remove ${nameOf(passkey)}?`, confirm: "Remove passkey", danger: true,
    body: [
      "It will no longer sign you in, and the sessions that it opened will end.",
      passkey.current && "That includes this one: you will need another passkey to sign in again.",
    ],
    action: () => fresh(async () => {
      await call("DELETE", `${me}/passkeys/${passkey.id}`);
      if (!passkey.current) return toast("The passkey was removed.");
      // This session has ended, so the list that would signal it is not read again.
      await signalRemoved([passkey]);
      return leaveSignedOut();
    }),
  });
}
