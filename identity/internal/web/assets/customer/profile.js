// The account page's name, email and backup codes.

import { byId, field, fill, h, icon } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { codeSheet, confirmCodes, generateCodes } from "./codes.js";
import { onEmailVerified } from "./email.js";
import { showLanguage } from "./language.js";
import { handleOf, signalProfile } from "./signals.js";
import { call, fresh, leave, me, pageURL, state } from "./state.js";

/**
 * @typedef {{
 *   id: string, email: string, pending_email?: string, display_name: string, backup_codes_left: number, backup_codes_confirmed: boolean,
 *   subscribed: boolean, language: string,
 * }} Profile
 */

let name = "";

/** Reads the profile. If another tab has since signed in as someone else, the page starts again. */
export async function ownProfile() {
  /** @type {Profile} */
  const profile = await call("GET", me);
  state.user_handle ||= handleOf(profile.id);
  return state.user_handle === handleOf(profile.id) ? profile : leave(pageURL("account"));
}

export async function showProfile() {
  const profile = await ownProfile();
  [name, state.email] = [profile.display_name, profile.email];
  signalProfile(profile);
  byId("name").textContent = name || t("account.no_name");
  byId("address").textContent = byId("signed-in-as").textContent = profile.email;
  byId("pending-email").hidden = !profile.pending_email;
  byId("pending-address").textContent = profile.pending_email ?? "";

  showLanguage(profile.language);
  document.getElementById("erase-subscribed")?.toggleAttribute("hidden", !profile.subscribed || state.checkout);

  const left = profile.backup_codes_left;
  byId("codes-left").textContent = t("account.codes_left", { Count: left });
  const advice = left === 0 ? t("account.no_codes")
    : left <= 3 ? t("account.few_codes")
    : profile.backup_codes_confirmed ? "" : t("account.unconfirmed_codes");
  fill(byId("codes-advice"), icon("warning"), h("p", {}, advice));
  byId("codes-advice").hidden = !advice;
}

/** @param {() => Promise<unknown>} changed */
export function setUpProfile(changed) {
  onClick(byId("change-name"), async () => {
    const input = h("input", { name: "display_name", autocomplete: "name", maxlength: "100", value: name });
    const action = () => call("PATCH", me, { display_name: input.value });
    if (await ask({ title: t("account.name_title"), confirm: t("kit.save"), body: [field(t("kit.name"), input)], action })) await changed();
  });

  /** @param {string} email */
  const requestAddress = (email) => fresh(() => call("PATCH", me, { email }));
  onClick(byId("change-email"), async () => {
    const input = h("input", { name: "email", type: "email", autocomplete: "email", maxlength: "254", required: true });
    const body = [t("account.email_text"), field(t("account.new_email"), input)];
    if (!(await ask({ title: t("account.email_title"), confirm: t("account.send_code"), body, action: () => requestAddress(input.value) }))) return;
    await changed();
    byId("code").focus();
  });
  /** @param {string} outcome */
  async function settled(outcome) {
    await changed();
    byId("change-email").focus();
    toast(outcome);
  }
  onEmailVerified(byId("pending-email"), () => settled(t("account.email_changed")), (resend) => fresh(resend));
  onClick(byId("cancel-email"), async () => {
    await requestAddress(state.email);
    await settled(t("account.email_kept"));
  });

  onClick(byId("regenerate"), async () => {
    /** @type {import("./codes.js").Batch[]} */
    const made = [];
    await ask({
      title: t("account.new_codes_title"), confirm: t("account.replace_codes"), body: [t("account.new_codes_text")],
      action: async () => made.push(await fresh(generateCodes)),
    });
    const [batch] = made;
    if (!batch) return;
    await ask({
      title: t("account.save_codes_title"), confirm: t("account.done"), cancel: t("kit.close"),
      body: [t("account.save_codes_text"), ...codeSheet(batch)], action: () => confirmCodes(batch),
    });
    await changed();
  });
}
