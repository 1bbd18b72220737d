import { api } from "../kit/api.js";
import { byId } from "../kit/dom.js";
import { onSubmit } from "../kit/feedback.js";
import { createPasskey } from "../kit/webauthn.js";
import { base, pageURL } from "./state.js";

const token = () => location.hash.slice(1);

function show() {
  byId("no-token").hidden = token() !== "";
  byId("create").hidden = token() === "";
}

// Opening the whole link in this tab changes only the fragment, and loads nothing.
addEventListener("hashchange", show);
show();

onSubmit(byId("enrol"), async () => {
  const credential = await createPasskey(await api("POST", `${base}/auth/enrol/begin`, { token: token() }));
  await api("POST", `${base}/auth/enrol/complete`, credential);
  location.replace(pageURL());
});
