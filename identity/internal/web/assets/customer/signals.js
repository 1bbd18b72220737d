// Keeps the password manager's picker in step with the account.

import { encode, signal } from "../kit/webauthn.js";
import { state } from "./state.js";

/**
 * Gives a signal time to leave before the page does, but no longer.
 * @param {Promise<void>} sending
 */
function briefly(sending) {
  return Promise.race([sending, new Promise((resolve) => setTimeout(resolve, 500))]);
}

/**
 * Has the password manager drop the account's other passkeys. The list must be
 * whole and just fetched, or a good passkey would go too.
 * @param {string} userId
 * @param {{credential_id: string}[]} passkeys
 */
export function signalPasskeys(userId, passkeys) {
  const allAcceptedCredentialIds = passkeys.map((passkey) => passkey.credential_id);
  return briefly(signal("signalAllAcceptedCredentials", { rpId: state.rp_id, userId, allAcceptedCredentialIds }));
}

/** @param {string} customerId whose bytes are the WebAuthn user handle */
export function handleOf(customerId) {
  return encode(Uint8Array.from(customerId.match(/[0-9a-f]{2}/g) ?? [], (hex) => parseInt(hex, 16)).buffer);
}

/** @param {import("./profile.js").Profile} profile */
export function signalProfile({ id, email, display_name }) {
  return briefly(signal("signalCurrentUserDetails", { rpId: state.rp_id, userId: handleOf(id), name: email, displayName: display_name || email }));
}
