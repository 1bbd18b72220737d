// Answers with what the manual's example, which is in $SNIPPET, makes of each request.
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";

writeFileSync("snippet.js", `${process.env.SNIPPET}\nexport { customer, verifiedCustomer };`);
const { customer, verifiedCustomer } = await import("./snippet.js");

createServer(async (request, response) => {
	const verified = await verifiedCustomer(request).catch((error) => (console.error(error), "refused"));
	response.end(`${customer(request) ?? ""} ${verified}`);
}).listen(process.env.PORT, "127.0.0.1");
