// The form in which an emailed code is entered.

import { byId } from "../kit/dom.js";
import { onClick, onSubmit, toast } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { call } from "./state.js";

/**
 * Wires a form that holds #code and #resend.
 * @param {HTMLElement} form
 * @param {(standing: import("./state.js").Standing) => unknown} verified
 * @param {(resend: () => Promise<void>) => Promise<void>} [guard] wraps the request for a new code
 */
export function onEmailVerified(form, verified, guard = (resend) => resend()) {
  const code = byId("code", HTMLInputElement);
  onSubmit(form, async () => {
    code.select(); // ready to be typed over, should it be wrong
    /** @type {import("./state.js").Standing} */
    const standing = await call("POST", "/api/v1/auth/email/verify", { code: code.value });
    code.value = "";
    await verified(standing);
  });
  onClick(byId("resend"), async () => {
    await guard(() => call("POST", "/api/v1/auth/email/resend", {}));
    code.value = "";
    code.focus();
    toast(t("email.resent"));
  });
}
