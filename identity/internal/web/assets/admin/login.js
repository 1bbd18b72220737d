import { byId } from "../kit/dom.js";
import { onClick } from "../kit/feedback.js";
import { withFragment } from "../kit/fragment.js";
import { assert } from "../kit/webauthn.js";
import { base, state } from "./state.js";

onClick(byId("sign-in"), async () => {
  await assert(`${base}/auth/${state.step_up ? "step-up" : "login"}`);
  location.replace(withFragment(state.return_to));
});
