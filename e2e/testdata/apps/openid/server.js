// An app that signs in with openid-client, and keeps one person's tokens. Each route shows its result as JSON.

import express from "express";
import * as client from "openid-client";

const { PORT, ISSUER, SECRET } = process.env;
const self = `http://forum.localhost:${PORT}`;

/** Discovery waits for a request, since the provider starts after this app. */
const discover = (id, authentication) =>
  client.discovery(new URL(ISSUER), id, undefined, authentication, { execute: [client.allowInsecureRequests, client.enableNonRepudiationChecks] });
const forum = () => discover("forum", client.ClientSecretBasic(SECRET));

let checks, tokens, polling;

const app = express();

app.get("/login", async (request, response) => {
  checks = { pkceCodeVerifier: client.randomPKCECodeVerifier(), expectedState: client.randomState(), expectedNonce: client.randomNonce(), maxAge: 3600 };
  response.redirect(client.buildAuthorizationUrl(await forum(), {
    redirect_uri: `${self}/callback`, scope: "openid email profile roles offline_access", max_age: "3600",
    state: checks.expectedState, nonce: checks.expectedNonce,
    code_challenge: await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier), code_challenge_method: "S256", ...request.query,
  }).href);
});

app.get("/callback", async (request, response) => {
  tokens = await client.authorizationCodeGrant(await forum(), new URL(request.url, self), checks);
  response.json({ signed_in: tokens.claims().email });
});

app.get("/refresh", async (_, response) => {
  const config = await forum();
  const spent = tokens.refresh_token;
  tokens = await client.refreshTokenGrant(config, spent);
  response.json({
    rotated: tokens.refresh_token !== spent,
    userinfo: await client.fetchUserInfo(config, tokens.access_token, tokens.claims().sub),
    introspection: await client.tokenIntrospection(config, tokens.access_token),
  });
});

app.get("/revoke", async (_, response) => {
  await client.tokenRevocation(await forum(), tokens.refresh_token);
  response.json({});
});

app.get("/logout", async (_, response) => {
  response.redirect(client.buildEndSessionUrl(await forum(), { id_token_hint: tokens.id_token, post_logout_redirect_uri: `${self}/bye`, state: "left" }).href);
});

app.get("/bye", (request, response) => response.json({ bye: request.query.state }));

app.get("/device", async (_, response) => {
  const config = await discover("tv", client.None());
  const device = await client.initiateDeviceAuthorization(config, { scope: "openid email" });
  polling = client.pollDeviceAuthorizationGrant(config, device).then((granted) => granted.claims(), (error) => ({ error: error.error }));
  response.json(device);
});

app.get("/device/result", async (_, response) => response.json(await polling));

app.use((error, _request, response, _next) => response.status(500).json({ error: error.error ?? String(error) }));

app.listen(PORT, "127.0.0.1");
