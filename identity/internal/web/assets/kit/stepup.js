// Step-up on demand.

import { is } from "./api.js";
import { assert } from "./webauthn.js";

/**
 * Returns a function that runs an action in a fresh session, asking for a passkey
 * first if need be. It counts from the server's figures, as this device's clock
 * may be wrong.
 * @param {string} base the step-up routes, less /begin and /complete
 * @param {number} left seconds for which the session is still fresh
 * @param {number} span seconds that a step-up gives
 */
export function freshness(base, left, span) {
  const margin = Math.min(5, span / 2);
  let until = Date.now() + (left - margin) * 1000;
  async function stepUp() {
    await assert(base);
    until = Date.now() + (span - margin) * 1000;
  }
  /**
   * @template Result
   * @param {() => Promise<Result>} action
   */
  return async function fresh(action) {
    if (Date.now() >= until) await stepUp();
    try {
      return await action();
    } catch (error) {
      if (!is(error, "step_up_required")) throw error;
      await stepUp();
      return action();
    }
  };
}
