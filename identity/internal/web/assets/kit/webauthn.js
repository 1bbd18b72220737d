// The browser's half of the WebAuthn ceremonies.

import { api, Problem } from "./api.js";

/** @typedef {{publicKey: PublicKeyCredentialCreationOptionsJSON}} CreationOptions */
/** @typedef {{publicKey: PublicKeyCredentialRequestOptionsJSON}} RequestOptions */
/** @typedef {{id: string, rawId: string, type: string, authenticatorAttachment?: string, response: object}} CredentialJSON */

/** @param {string} text base64url */
function decode(text) {
  return Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
}

/** @param {ArrayBuffer} bytes */
export function encode(bytes) {
  const binary = Array.from(new Uint8Array(bytes), (byte) => String.fromCharCode(byte)).join("");
  return btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @param {PublicKeyCredentialDescriptorJSON[]} [list] */
function descriptors(list = []) {
  return list.map((descriptor) => ({ ...descriptor, id: decode(descriptor.id) }));
}

/**
 * Gives what credential.toJSON() should. That method is never called: password
 * managers hand over objects on which it is missing, throws or leaves fields out.
 * @param {Credential | null} given
 * @returns {CredentialJSON}
 */
function serialise(given) {
  if (!given) throw new DOMException("no credential", "NotAllowedError");
  const credential = /** @type {PublicKeyCredential} */ (given);
  const response = /** @type {Partial<AuthenticatorAttestationResponse & AuthenticatorAssertionResponse>} */ (credential.response);
  /** @type {Record<string, string | string[]>} */
  const fields = {};
  for (const name of /** @type {const} */ (["clientDataJSON", "attestationObject", "authenticatorData", "signature", "userHandle"])) {
    const bytes = response[name];
    if (bytes) fields[name] = encode(bytes);
  }
  try {
    if (response.getTransports) fields.transports = response.getTransports();
  } catch {
    // The same objects may throw here, and transports are only a hint.
  }
  const id = encode(credential.rawId);
  return { id, rawId: id, type: "public-key", authenticatorAttachment: credential.authenticatorAttachment ?? undefined, response: fields };
}

/** Why this browser cannot use passkeys at all, or null if it can. */
export function unsupported() {
  if (!window.isSecureContext) return new Problem("unsupported", "Passkeys need a secure connection. Open this page with https://.");
  if (window.PublicKeyCredential && navigator.credentials) return null;
  return new Problem("unsupported", "This browser cannot use passkeys. Open this page in a current Chrome, Edge, Firefox or Safari, not inside another app.");
}

/** @type {Record<string, [code: string, message: string]>} */
const failures = {
  NotAllowedError: ["cancelled", "The passkey prompt was closed or timed out, or found no passkey to use. Try again when you are ready."],
  AbortError: ["cancelled", "The passkey prompt was interrupted. Try again."],
  TimeoutError: ["cancelled", "The passkey prompt timed out. Try again."],
  InvalidStateError: ["same_keychain", "This device or password manager already holds one of your passkeys. Use a phone, a security key or another password manager."],
  ConstraintError: ["authenticator", "This device or key cannot keep a passkey behind a PIN, fingerprint or face. Set a screen lock or PIN on it, or use another."],
  NotSupportedError: ["authenticator", "This device or key cannot make the kind of passkey that we need. Use another."],
  NotReadableError: ["authenticator", "Your device's passkey manager did not answer. Unlock or restart it, and try again."],
  OperationError: ["authenticator", "Another passkey prompt is still open. Close it and try again."],
  SecurityError: ["wrong_site", "Passkeys for this site do not work at this web address. Check the address, and tell the site's support if it is right."],
};

/**
 * @param {() => Promise<Credential | null>} prompt
 * @param {Record<string, string>} [aliases] errors that mean another in this ceremony
 */
async function ceremony(prompt, aliases = {}) {
  const problem = unsupported();
  if (problem) throw problem;
  try {
    return serialise(await prompt());
  } catch (error) {
    const name = String(Object(error).name);
    throw new Problem(...(failures[aliases[name] ?? name] ?? ["authenticator", "Your device could not use the passkey. Try again, or use another device or key."]));
  }
}

/**
 * Makes a passkey.
 * @param {CreationOptions} options from a begin route
 * @param {{elsewhere?: boolean}} [choice] elsewhere asks for a phone or a security key
 */
export function createPasskey({ publicKey: json }, { elsewhere } = {}) {
  const publicKey = /** @type {PublicKeyCredentialCreationOptions} */ ({
    ...json,
    challenge: decode(json.challenge),
    user: { ...json.user, id: decode(json.user.id) },
    excludeCredentials: descriptors(json.excludeCredentials),
    ...(elsewhere && {
      hints: json.hints ?? ["hybrid", "security-key"],
      authenticatorSelection: { ...json.authenticatorSelection, authenticatorAttachment: "cross-platform" },
    }),
  });
  return ceremony(() => navigator.credentials.create({ publicKey }));
}

/**
 * Asks for a passkey.
 * @param {RequestOptions} options from a begin route
 * @param {Pick<CredentialRequestOptions, "mediation" | "signal">} [manner]
 */
export function getPasskey({ publicKey: json }, manner = {}) {
  const publicKey = /** @type {PublicKeyCredentialRequestOptions} */ ({
    ...json,
    challenge: decode(json.challenge),
    allowCredentials: descriptors(json.allowCredentials),
  });
  return ceremony(() => navigator.credentials.get({ ...manner, publicKey }), { InvalidStateError: "NotAllowedError" });
}

/**
 * Tells the password manager what the server knows, where the browser has the
 * Signal API. It is a courtesy: nothing waits for it or fails with it.
 * @template {"signalUnknownCredential" | "signalCurrentUserDetails"} Name
 * @param {Name} name
 * @param {Parameters<(typeof PublicKeyCredential)[Name]>[0]} details
 */
export async function signal(name, details) {
  try {
    await Reflect.apply(PublicKeyCredential[name], PublicKeyCredential, [details]);
  } catch {
    // Not offered here.
  }
}

/**
 * Sends a passkey's answer to a complete route. A passkey leaves the picker only if the
 * server says that it removed it. One that is merely unknown may be another app's, or
 * newer than a backup that was restored.
 * @template [Reply=void]
 * @param {string} path
 * @param {RequestOptions} options
 * @param {CredentialJSON} credential
 * @returns {Promise<Reply>}
 */
export async function present(path, options, credential) {
  try {
    return await api("POST", path, credential);
  } catch (error) {
    if (error instanceof Problem && error.headers?.get("X-Queue-Passkey") === "removed") {
      signal("signalUnknownCredential", { rpId: options.publicKey.rpId ?? location.hostname, credentialId: credential.id });
    }
    throw error;
  }
}

/**
 * Runs a whole sign-in or step-up: base/begin, the prompt, base/complete.
 * @template [Reply=void]
 * @param {string} base
 * @returns {Promise<Reply>}
 */
export async function assert(base) {
  /** @type {RequestOptions} */
  const options = await api("POST", `${base}/begin`, {});
  return present(`${base}/complete`, options, await getPasskey(options));
}
