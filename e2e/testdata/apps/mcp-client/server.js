// A desktop assistant on the official MCP SDK. It knows nothing but the server's URL.

import { Client, StreamableHTTPClientTransport, UnauthorizedError } from "@modelcontextprotocol/client";
import express from "express";

const { PORT, MCP_URL } = process.env;
const redirectUrl = `http://127.0.0.1:${PORT}/callback`;

const kept = {};
const authProvider = {
  redirectUrl,
  clientMetadata: {
    client_name: "Assistant <img src=x>", redirect_uris: [redirectUrl], token_endpoint_auth_method: "none",
    grant_types: ["authorization_code", "refresh_token"], response_types: ["code"],
  },
  clientInformation: () => kept.client,
  saveClientInformation: (client) => void (kept.client = client),
  tokens: () => kept.tokens,
  saveTokens: (tokens) => void (kept.tokens = tokens),
  codeVerifier: () => kept.verifier,
  saveCodeVerifier: (verifier) => void (kept.verifier = verifier),
  discoveryState: () => kept.discovery,
  saveDiscoveryState: (discovery) => void (kept.discovery = discovery),
  invalidateCredentials: (what) => void delete kept[what],
  redirectToAuthorization: (url) => void (kept.authorization = url.href),
};

let client, transport;

function connect() {
  client = new Client({ name: "assistant", version: "1.0.0" });
  transport = new StreamableHTTPClientTransport(new URL(MCP_URL), { authProvider });
  return client.connect(transport);
}

const app = express();

app.get("/connect", async (_, response) => response.json(await connect()));

app.get("/callback", async (request, response) => {
  await transport.finishAuth(new URL(request.url, redirectUrl).searchParams);
  await connect();
  response.json({ connected: client.getServerVersion().name });
});

app.get("/call", async (_, response) => {
  const result = await client.callTool({ name: "report" }, { onprogress: ({ message }) => console.log(`progress: ${message}`) });
  response.type("json").send(result.content[0].text);
});

app.use((error, _request, response, _next) => {
  if (error instanceof UnauthorizedError) response.status(401).json({ authorize_at: kept.authorization });
  else response.status(500).json({ error: String(error) });
});

app.listen(PORT, "127.0.0.1");
