// A notes app with no sign-in code: a Vite front end, and an Express API under /api/v1/.
import { once } from "node:events";
import express from "express";
import { build, createServer } from "vite";

const port = Number(process.env.PORT);
const vite = { configFile: false, cacheDir: ".vite", logLevel: "warn" };

const api = express();
// Queue Origin's own account API has this path by default.
api.get("/api/v1/customers/me", (request, response) => {
	response.json({ app: "notes", email: request.get("X-Queue-Email"), roles: request.get("X-Queue-Roles") });
});

if (process.env.NODE_ENV === "production") {
	await build(vite);
	api.use(express.static("dist"));
	api.get("/{*page}", (_, response) => response.sendFile("index.html", { root: "dist" }));
	api.listen(port, "127.0.0.1");
} else {
	const backEnd = api.listen(0, "127.0.0.1");
	await once(backEnd, "listening");
	const proxy = { "/api/": `http://127.0.0.1:${backEnd.address().port}` };
	await (await createServer({ ...vite, server: { host: "127.0.0.1", port, strictPort: true, proxy } })).listen();
}
