// The browser's half of the WebAuthn ceremonies.

import { api, Problem } from "./api.js";
import { t } from "./text.js";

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
  if (!window.isSecureContext) return new Problem("unsupported", t("webauthn.insecure"));
  if (window.PublicKeyCredential && navigator.credentials) return null;
  return new Problem("unsupported", t("webauthn.unsupported"));
}

/** @type {Record<string, [code: string, message: string]>} */
const failures = {
  NotAllowedError: ["cancelled", t("webauthn.closed")],
  AbortError: ["cancelled", t("webauthn.interrupted")],
  TimeoutError: ["cancelled", t("webauthn.timed_out")],
  InvalidStateError: ["same_keychain", t("webauthn.same_keychain")],
  ConstraintError: ["authenticator", t("webauthn.no_lock")],
  NotSupportedError: ["authenticator", t("webauthn.wrong_kind")],
  NotReadableError: ["authenticator", t("webauthn.silent")],
  OperationError: ["authenticator", t("webauthn.busy")],
  SecurityError: ["wrong_site", t("webauthn.wrong_site")],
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
    throw new Problem(...(failures[aliases[name] ?? name] ?? ["authenticator", t("webauthn.failed")]));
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
