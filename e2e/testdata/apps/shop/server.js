// An app that sells a pro page, with no sign-in or billing code.
import express from "express";
import { Webhook } from "standardwebhooks";

const { PORT, QUEUE_URL, QUEUE_SERVICE_TOKEN_CONSOLE, QUEUE_WEBHOOK_SECRET } = process.env;
const app = express();
const page = (title, body) => `<!doctype html><html lang="en"><title>${title}</title><h1>${title}</h1>${body}`;
const text = (value) => value.replace(/[&<>"]/g, (c) => `&#${c.charCodeAt(0)};`);

app.get("/pricing", (_, response) => {
	response.send(page("Pricing", `<a href="/auth/checkout?price=price_pro&amp;return_to=/pro">Go pro</a>`));
});
app.get("/pro", (request, response) => response.send(page("Pro", `Welcome, ${text(request.get("X-Queue-Email"))}`)));

app.post("/hooks", express.raw({ type: "application/json" }), (request, response) => {
	try {
		const { type, data } = new Webhook(QUEUE_WEBHOOK_SECRET).verify(request.body, request.headers);
		console.log("heard", type, data.customer_id);
		response.sendStatus(204);
	} catch {
		response.sendStatus(400);
	}
});

// The console is behind Cloudflare Access.
async function admin(request, method, path) {
	const reply = await fetch(`${QUEUE_URL}/api/internal/v1/admin${path}`, {
		method,
		headers: { Authorization: `Bearer ${QUEUE_SERVICE_TOKEN_CONSOLE}`, "On-Behalf-Of": request.get("X-Queue-Access-Email") },
	});
	if (!reply.ok) throw new Error(`${path}: ${reply.status} ${await reply.text()}`);
	return reply;
}

app.get("/console", async (request, response) => {
	const { customers } = await (await admin(request, "GET", "/customers")).json();
	response.send(page("Console", customers.map(({ id, email, status }) => `
		<form method="post">${text(email)} is ${status}
			<button formaction="/console/${id}/suspend">Suspend</button>
			<button formaction="/console/${id}/unsuspend">Restore</button>
		</form>`).join("")));
});
for (const action of ["suspend", "unsuspend"]) {
	app.post(`/console/:id/${action}`, async (request, response) => {
		await admin(request, "POST", `/customers/${encodeURIComponent(request.params.id)}/${action}`);
		response.redirect(303, "/console");
	});
}

app.listen(Number(PORT), "127.0.0.1");
