// The account page's name, email and backup codes.

import { byId, field, fill, h, icon } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
import { codeSheet, confirmCodes, generateCodes } from "./codes.js";
import { onEmailVerified } from "./email.js";
import { handleOf, signalProfile } from "./signals.js";
import { call, fresh, leave, me, pageURL, state } from "./state.js";

/**
 * @typedef {{
 *   id: string, email: string, pending_email?: string, display_name: string, backup_codes_left: number, backup_codes_confirmed: boolean,
 *   subscribed: boolean,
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
  byId("name").textContent = name || "Not set";
  byId("address").textContent = byId("signed-in-as").textContent = profile.email;
  byId("pending-email").hidden = !profile.pending_email;
  byId("pending-address").textContent = profile.pending_email ?? "";

  byId("erase-subscribed").hidden = !profile.subscribed;

  const left = profile.backup_codes_left;
  byId("codes-left").textContent = `${left} ${left === 1 ? "code" : "codes"} left.`;
  const advice = left === 0 ? "You have no backup codes. Make new ones now."
    : left <= 3 ? "You are running out of backup codes. Make new ones."
    : profile.backup_codes_confirmed ? "" : "You did not confirm that you saved your newest codes. If you do not have them, make new ones.";
  fill(byId("codes-advice"), icon("warning"), h("p", {}, advice));
  byId("codes-advice").hidden = !advice;
}

/** @param {() => Promise<unknown>} changed */
export function setUpProfile(changed) {
  onClick(byId("change-name"), async () => {
    const input = h("input", { name: "display_name", autocomplete: "name", maxlength: "100", value: name });
    const action = () => call("PATCH", me, { display_name: input.value });
    if (await ask({ title: "Change your name", confirm: "Save", body: [field("Name", input)], action })) await changed();
  });

  /** @param {string} email */
  const requestAddress = (email) => fresh(() => call("PATCH", me, { email }));
  onClick(byId("change-email"), async () => {
    const input = h("input", { name: "email", type: "email", autocomplete: "email", maxlength: "254", required: true });
    const body = ["We will send a code to the new address, and tell the old one once it has changed.", field("New email", input)];
    if (!(await ask({ title: "Change your email", confirm: "Send code", body, action: () => requestAddress(input.value) }))) return;
    await changed();
    byId("code").focus();
  });
  /** @param {string} outcome */
  async function settled(outcome) {
    await changed();
    byId("change-email").focus();
    toast(outcome);
  }
  onEmailVerified(byId("pending-email"), () => settled("Your email address was changed."), (resend) => fresh(resend));
  onClick(byId("cancel-email"), async () => {
    await requestAddress(state.email);
    await settled("Your email address stays as it is.");
  });

  onClick(byId("regenerate"), async () => {
    /** @type {import("./codes.js").Batch[]} */
    const made = [];
    await ask({
      title: "Make new backup codes?", confirm: "Replace my codes", body: ["The codes that you have now will stop working at once."],
      action: async () => made.push(await fresh(generateCodes)),
    });
    const [batch] = made;
    if (!batch) return;
    await ask({
      title: "Save your new backup codes", confirm: "Done", cancel: "Close",
      body: ["Your older codes no longer work. Each of these works once.", ...codeSheet(batch)], action: () => confirmCodes(batch),
    });
    await changed();
  });
}
