// The sign-out page. Its form would work alone, but form-action keeps a browser from
// following the form's redirect to another of our origins.

import { byId } from "../kit/dom.js";
import { onSubmit } from "../kit/feedback.js";
import { destination, endSession, leave } from "./state.js";

onSubmit(byId("sign-out", HTMLFormElement), async () => {
  await endSession();
  await leave(destination);
});
