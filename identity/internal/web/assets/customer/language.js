// The account's language. A template that was copied from an earlier release has no place for it.

import { field, h } from "../kit/dom.js";
import { ask, onClick } from "../kit/feedback.js";
import { t } from "../kit/text.js";
import { call, leave, me, state } from "./state.js";

let current = "";

/** @param {string} tag the account's, or "" if it follows the browser */
export function showLanguage(tag) {
  current = tag;
  document.getElementById("language")?.replaceChildren(state.languages[tag] ?? t("account.browser_language"));
}

function change() {
  const choice = h("select", { name: "language" }, h("option", { value: "" }, t("account.browser_language")),
    ...Object.entries(state.languages).map(([tag, name]) => h("option", { value: tag, lang: tag, selected: tag === current }, name)));
  return ask({
    title: t("account.language_title"), confirm: t("kit.save"), body: [field(t("account.language"), choice, t("account.language_hint"))],
    async action() {
      await call("PATCH", me, { language: choice.value });
      // ?lang= would hide the change.
      const page = new URL(location.href);
      page.searchParams.delete("lang");
      await leave(page.href);
    },
  });
}

const button = document.getElementById("change-language");
if (button) onClick(button, change);
