import { badge, field, h, time } from "../kit/dom.js";
import { pieces, t } from "../kit/text.js";
import { createPasskey } from "../kit/webauthn.js";
import { show } from "./frame.js";
import { button, card, chips, confirmed, customerLink, input, records, row } from "./parts.js";
import { call, change, pageURL, save } from "./state.js";

/** @import { Holding, Me, Passkey } from "./types.js" */

let passkeyCount = 0;
const sessionEnd = h("p", { class: "muted small" });

const holdings = records([t("admin.role"), t("admin.over"), t("admin.permissions"), t("admin.expires")], (/** @type {Holding} */ held) => [
  h("strong", { class: "nowrap" }, held.role),
  held.customer_id ? h("span", {}, ...pieces("admin.for_ticket", { Customer: customerLink(held.customer_id), Ticket: held.ticket ?? "" })) : t("admin.everything"),
  held.role === "admin" ? t("admin.all_permissions") : chips(held.permissions) || t("admin.no_permissions"),
  held.expires_at ? time(held.expires_at) : t("admin.no_expiry"),
], t("admin.account.holds_nothing"));

const passkeys = records([t("passkeys.unnamed"), t("admin.account.added"), t("admin.account.last_used"), ""], (/** @type {Passkey} */ key) => {
  const name = key.device_label || key.provider || t("passkeys.unnamed");
  return [
    h("span", {}, name, " ", key.current && badge(t("admin.account.this_session"))), time(key.created_at), key.last_used_at ? time(key.last_used_at) : t("admin.account.not_yet"),
    passkeyCount > 1 && row(button(t("kit.remove"), () => confirmed({
      title: t("kit.remove_named", { Name: name }), body: [key.current ? t("admin.account.remove_current") : t("admin.account.remove_text")],
      confirm: t("passkeys.remove"), danger: true, action: () => change("DELETE", `/me/passkeys/${key.id}`), done: t("admin.account.removed"),
    }, key.current ? async () => location.assign(pageURL("/login")) : load), { tone: "danger", about: name })),
  ];
}, t("admin.account.no_passkeys"));

function addPasskey() {
  const label = input({ maxlength: "64", placeholder: t("admin.account.name_example") });
  return confirmed({
    title: t("passkeys.add"), confirm: t("admin.account.create"), done: t("admin.account.created"),
    body: [t("admin.account.add_text"), field(t("admin.optional_name"), label)],
    async action() {
      const credential = await createPasskey(await change("POST", "/me/passkeys/begin", {}));
      await call("POST", "/me/passkeys/complete", { ...credential, device_label: label.value });
    },
  }, load);
}

/** @returns {Promise<void>} */
async function load() {
  /** @type {Me} */
  const me = await call("GET", "/me");
  passkeyCount = me.passkeys.length;
  holdings.show(me.holds);
  passkeys.show(me.passkeys);
  sessionEnd.replaceChildren(...pieces("admin.account.session_end", { Time: time(me.expires_at) }));
}

show([
  card(t("admin.account.holds"), "", [button(t("admin.account.export"), () => save("/me/export", "operator.json"))], holdings.element),
  card(t("passkeys.title"), t("admin.account.passkeys_text"), [button(t("passkeys.add"), addPasskey, { tone: "primary" })],
    passkeys.element, sessionEnd),
], load);
