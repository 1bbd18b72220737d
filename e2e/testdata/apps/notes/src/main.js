import { title } from "./title.js";

const heading = document.querySelector("h1");
heading.textContent = title;
import.meta.hot?.accept("./title.js", (changed) => {
	heading.textContent = changed.title;
});

fetch("/api/v1/customers/me").then(async (reply) => {
	if (reply.ok) {
		const me = await reply.json();
		document.querySelector("#who").textContent = `${me.app} of ${me.email} (${me.roles})`;
		document.querySelector("form").hidden = false;
	}
});
