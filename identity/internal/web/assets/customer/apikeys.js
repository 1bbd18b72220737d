// The account page's API keys.

import { is, Problem } from "../kit/api.js";
import { field, fill, h, icon, time } from "../kit/dom.js";
import { ask, onClick, toast } from "../kit/feedback.js";
import { pieces, t } from "../kit/text.js";
import { call, fresh, me } from "./state.js";

/** @typedef {{id: string, name: string, created_at: string, last_used_at: string | null, expires_at: string | null}} APIKey */

const path = `${me}/api-keys`;
const day = 24 * 60 * 60 * 1000;

/**
 * Returns the function that shows the keys. The page has their section only if the site has keys.
 * @param {() => Promise<unknown>} changed
 * @returns {() => Promise<void>}
 */
export function setUpAPIKeys(changed) {
  const list = document.getElementById("api-keys");
  const add = document.getElementById("add-api-key");
  if (!list || !add) return async () => {};

  onClick(add, async () => {
    const key = await create();
    // The key is shown first, so that a failure to read the lists cannot lose it.
    if (key) await Promise.all([reveal(key), changed()]);
  });

  /** @param {APIKey} key */
  function item(key) {
    const remove = h("button", { type: "button", class: "small danger actions", "aria-label": `${t("kit.remove")} ${key.name}` }, t("kit.remove"));
    return h("li", {},
      h("span", { class: "tile" }, icon("lock")),
      h("div", { class: "grow" },
        h("p", { class: "title" }, key.name),
        h("p", { class: "muted small" }, ...pieces("api_keys.made", { Time: time(key.created_at) }), " · ",
          ...(key.expires_at ? pieces("api_keys.expires", { Date: time(key.expires_at, "date") }) : [t("api_keys.no_expiry")])),
        h("p", { class: "muted small" }, ...(key.last_used_at ? pieces("passkeys.last_used", { Time: time(key.last_used_at) }) : [t("passkeys.not_used")]))),
      onClick(remove, async () => {
        if (!(await end(key))) return;
        await changed();
        add?.focus();
        toast(t("api_keys.removed"));
      }));
  }

  return async () => {
    /** @type {{api_keys: APIKey[]}} */
    const { api_keys: keys } = await call("GET", path);
    fill(list, ...keys.map(item));
    list.hidden = keys.length === 0;
  };
}

/** Asks for a name and a lifetime, and returns the new key, or "". */
async function create() {
  const name = h("input", { name: "name", maxlength: "64", required: true, autocomplete: "off" });
  const days = h("select", { name: "days" },
    ...[30, 90, 365].map((Count) => h("option", { value: String(Count), selected: Count === 90 }, t("api_keys.days", { Count }))),
    h("option", { value: "" }, t("api_keys.no_expiry")));
  let key = "";
  await ask({
    title: t("api_keys.add"), confirm: t("api_keys.create"),
    body: [field(t("kit.name"), name, t("api_keys.name_hint")), field(t("api_keys.lifetime"), days)],
    action: async () => {
      const expires_at = days.value ? new Date(Date.now() + Number(days.value) * day).toISOString() : undefined;
      /** @type {{key: string}} */
      const made = await fresh(() => call("POST", path, { name: name.value, expires_at }));
      key = made.key;
    },
  });
  return key;
}

/** @param {string} key */
function reveal(key) {
  const shown = h("code", { class: "api-key", translate: "no" }, key);
  // A toast would lie behind the dialog.
  const said = h("p", { class: "hint", role: "status" }, t("api_keys.once"));
  const copy = onClick(h("button", { type: "button", class: "small" }, icon("copy"), t("codes.copy")), async () => {
    try {
      await navigator.clipboard.writeText(key);
    } catch {
      getSelection()?.selectAllChildren(shown);
      throw new Problem("clipboard", t("api_keys.not_copied"));
    }
    said.textContent = t("api_keys.copied");
  });
  return ask({
    title: t("api_keys.new_title"), confirm: t("api_keys.done"), cancel: "",
    body: [h("div", { class: "stack tight" }, shown, h("div", { class: "row" }, copy), said)],
  });
}

/** @param {APIKey} key */
function end({ id, name }) {
  return ask({
    title: t("kit.remove_named", { Name: name }), confirm: t("api_keys.remove"), danger: true, body: [t("api_keys.remove_text")],
    action: () => call("DELETE", `${path}/${id}`).catch((error) => {
      if (!is(error, "not_found")) throw error;
    }),
  });
}
