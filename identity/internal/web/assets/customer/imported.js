// What the sign-up page offers an imported account, which has no sign-up to discard.
// The script adds it, so that a template from an earlier release has it too.

import { byId, field, h } from "../kit/dom.js";
import { ask, banner, onClick, toast } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { call, destination, signOut, state } from "./state.js";

function correctAddress() {
  const email = h("input", { type: "email", autocomplete: "email", maxlength: "254", required: true, value: state.email });
  return ask({
    title: t("imported.correct_title"), confirm: t("imported.send_code"), body: [field(t("kit.email"), email)],
    async action() {
      await call("POST", "/api/v1/auth/email/resend", { email: email.value });
      byId("sent-to").textContent = state.email = email.value;
      toast(t("imported.code_sent"));
    },
  });
}

export function welcomeImported() {
  onClick(byId("start-over"), correctAddress).textContent = t("imported.correct");
  onClick(byId("use-existing"), signOut);
  byId("progress").hidden = true;
  if (state.scope !== "full") return;
  byId("progress").after(banner("", t("imported.welcome")));
  byId("pause").after(h("a", { id: "not-now", class: "button", href: destination }, t("login.not_now")));
}
