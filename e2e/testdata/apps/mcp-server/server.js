// An MCP server with no auth code. Its one tool reports progress, and then waits for a request to /finish.

import { createServer } from "node:http";
import { toNodeHandler } from "@modelcontextprotocol/node";
import { createMcpHandler, McpServer } from "@modelcontextprotocol/server";

let finish = () => {};

const mcp = toNodeHandler(createMcpHandler(() => {
  const server = new McpServer({ name: "reports", version: "1.0.0" });
  server.registerTool("report", { description: "Writes a report for the caller" }, async ({ mcpReq, http }) => {
    const finished = new Promise((resolve) => (finish = resolve));
    await mcpReq.notify({ method: "notifications/progress", params: { progressToken: mcpReq._meta.progressToken, progress: 1, message: "halfway" } });
    await finished;
    const { headers } = http.req;
    return { content: [{ type: "text", text: JSON.stringify({ email: headers.get("X-Queue-Email"), authorization: headers.get("Authorization") }) }] };
  });
  return server;
}));

createServer((request, response) => {
  if (request.url !== "/finish") return mcp(request, response);
  finish();
  response.end();
}).listen(process.env.PORT, "127.0.0.1");
