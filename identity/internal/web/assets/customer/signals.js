// Keeps the password manager's picker in step with the account.

import { encode, signal } from "../kit/webauthn.js";
import { state } from "./state.js";

/**
 * Gives a signal time to leave before the page does, but no longer.
 * @param {Promise<unknown>} sending
 */
function briefly(sending) {
  return Promise.race([sending, new Promise((resolve) => setTimeout(resolve, 500))]);
}

/**
 * Has the password manager drop passkeys that were removed. It is never told which ones
 * remain: after a restore that list lacks the newest, which it would then destroy.
 * @param {{credential_id: string}[]} removed
 */
export function signalRemoved(removed) {
  return briefly(Promise.all(removed.map(({ credential_id }) => signal("signalUnknownCredential", { rpId: state.rp_id, credentialId: credential_id }))));
}

/** @param {string} customerId whose bytes are the WebAuthn user handle */
export function handleOf(customerId) {
  return encode(Uint8Array.from(customerId.match(/[0-9a-f]{2}/g) ?? [], (hex) => parseInt(hex, 16)).buffer);
}

/** @param {import("./profile.js").Profile} profile */
export function signalProfile({ id, email, display_name }) {
  return briefly(signal("signalCurrentUserDetails", { rpId: state.rp_id, userId: handleOf(id), name: email, displayName: display_name || email }));
}
