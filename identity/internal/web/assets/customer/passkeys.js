// Adding, listing, renaming and removing passkeys.

import { badge, byId, field, fill, h, icon, time } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
import { pieces, t } from "../kit/text.js";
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
  return provider || (key ? t("passkeys.security_key") : "");
}

/** @param {Passkey} passkey */
const nameOf = (passkey) => passkey.device_label || kindOf(passkey) || t("passkeys.unnamed");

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
          passkey.current && badge(recovering ? t("passkeys.new") : t("passkeys.current"), "success"), " ", passkey.synced && badge(t("passkeys.synced"))),
        h("p", { class: "muted small" },
          passkey.device_label && kindOf(passkey) && `${kindOf(passkey)} · `, ...pieces("passkeys.added_on", { Time: time(passkey.created_at) })),
        h("p", { class: "muted small" }, ...(passkey.last_used_at ? pieces("passkeys.last_used", { Time: time(passkey.last_used_at) }) : [t("passkeys.not_used")]))),
      h("div", { class: "row actions" }, !recovering && action(t("passkeys.rename"), "", rename), removable && action(t("kit.remove"), "danger", remove)));
  }));
  return passkeys.length;
}

/** @param {Passkey} passkey */
function rename(passkey) {
  const label = h("input", { name: "device_label", maxlength: "64", value: passkey.device_label, autocomplete: "off" });
  return ask({
    title: t("passkeys.rename_title"), confirm: t("kit.save"), body: [field(t("passkeys.name"), label, t("passkeys.name_hint"))],
    action: () => fresh(() => call("PATCH", `${me}/passkeys/${passkey.id}`, { device_label: label.value })),
  });
}

/** @param {Passkey} passkey */
function remove(passkey) {
  return ask({
    title: t("kit.remove_named", { Name: nameOf(passkey) }), confirm: t("passkeys.remove"), danger: true,
    body: [
      t("passkeys.remove_text"),
      passkey.current && t("passkeys.remove_current"),
    ],
    action: () => fresh(async () => {
      await call("DELETE", `${me}/passkeys/${passkey.id}`);
      if (!passkey.current) return toast(t("passkeys.removed"));
      // This session has ended, so the list that would signal it is not read again.
      await signalRemoved([passkey]);
      return leaveSignedOut();
    }),
  });
}
