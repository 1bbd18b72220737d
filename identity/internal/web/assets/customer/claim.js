// A claim: an imported customer makes their first passkey here.

import { byId, fill, h } from "../kit/dom.js";
import { onClick, showError } from "../kit/feedback.js";
import { pieces } from "../kit/text.js";
import { unsupported } from "../kit/webauthn.js";
import { linkToken, previewLink } from "./link.js";
import { beginPasskey, finishPasskey } from "./passkeys.js";
import { leave, pageURL } from "./state.js";

const button = onClick(byId("claim"), async () => {
  await finishPasskey(await beginPasskey(linkToken));
  // That page asks for what the account still lacks, or else leads on.
  await leave(pageURL("signup"));
});

previewLink((email) => fill(byId("whose"), ...pieces("claim.whose", { Email: h("strong", {}, email) })));
const problem = unsupported();
if (problem) showError(problem, button);
