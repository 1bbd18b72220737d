// An app with its own sign-in and tables, changed only as docs/moving-in.md says.
import { randomUUID, scryptSync } from "node:crypto";
import { fileURLToPath } from "node:url";
import * as webauthn from "@simplewebauthn/server";
import express from "express";
import pg from "pg";

const db = new pg.Pool({ connectionString: process.env.APP_DATABASE_URL });
const one = async (sql, ...values) => (await db.query(sql, values)).rows[0];
await db.query(`
  CREATE TABLE IF NOT EXISTS users (
    id serial PRIMARY KEY, email text NOT NULL UNIQUE, email_verified boolean NOT NULL DEFAULT true, name text, password_hash bytea,
    is_staff boolean NOT NULL DEFAULT false, stripe_customer_id text, note text, created_at timestamptz NOT NULL DEFAULT now());
  CREATE TABLE IF NOT EXISTS passkeys (
    id text PRIMARY KEY, user_id integer NOT NULL REFERENCES users, public_key bytea NOT NULL, counter bigint NOT NULL, transports text[])`);

const rpID = "localhost";
const hash = (password, salt) => scryptSync(password, salt, 32);
const sessions = new Map();
const app = express();
app.use(express.json(), express.urlencoded());
app.use((req, res, next) => {
  let sid = /\bsid=([\w-]+)/.exec(req.get("Cookie") ?? "")?.[1];
  if (!sessions.has(sid)) {
    sessions.set((sid = randomUUID()), {});
    res.cookie("sid", sid, { httpOnly: true });
  }
  req.session = sessions.get(sid);
  req.expected = { expectedChallenge: req.session.challenge, expectedOrigin: `http://${req.get("Host")}`, expectedRPID: rpID };
  next();
});

app.get("/", async (req, res) => {
  const userId = req.get("X-Queue-External-Id") ?? req.session.userId;
  const user = userId && (await one("SELECT note FROM users WHERE id = $1", userId));
  if (!user) return res.redirect("/login");
  res.type("text").send(`Your note: ${user.note}. Signed in by ${req.get("X-Queue-Subject") ? "Queue Origin" : "the app"}.`);
});

app.get("/favicon.ico", (_, res) => res.status(204).end());
app.get("/login", (_, res) => res.sendFile(fileURLToPath(new URL("login.html", import.meta.url))));
app.use("/login/browser", express.static(fileURLToPath(new URL(".", import.meta.resolve("@simplewebauthn/browser")))));

app.post("/login/join", async (req, res) => {
  const { email, note, password } = req.body;
  const user = await one("INSERT INTO users (email, name, note, password_hash) VALUES ($1, $2, $3, $4) RETURNING id",
    email, email.split("@")[0], note, password ? hash(password, email) : null);
  const options = await webauthn.generateRegistrationOptions({
    rpName: "Diary", rpID, userName: email, authenticatorSelection: { residentKey: "required", userVerification: "required" },
  });
  Object.assign(req.session, { userId: user.id, challenge: options.challenge });
  res.json(options);
});

app.post("/login/passkey", async (req, res) => {
  const { credential } = (await webauthn.verifyRegistrationResponse({ response: req.body, ...req.expected })).registrationInfo;
  await one("INSERT INTO passkeys VALUES ($1, $2, $3, $4, $5)", credential.id, req.session.userId, credential.publicKey, credential.counter, credential.transports);
  res.json({});
});

app.post("/login/begin", async (req, res) => {
  const options = await webauthn.generateAuthenticationOptions({ rpID });
  req.session.challenge = options.challenge;
  res.json(options);
});

app.post("/login/finish", async (req, res) => {
  const key = await one("SELECT * FROM passkeys WHERE id = $1", req.body.id);
  const credential = { id: key.id, publicKey: key.public_key, counter: Number(key.counter) };
  const { verified, authenticationInfo } = await webauthn.verifyAuthenticationResponse({ response: req.body, credential, ...req.expected });
  if (!verified) return res.sendStatus(401);
  await one("UPDATE passkeys SET counter = $2 WHERE id = $1", key.id, authenticationInfo.newCounter);
  req.session.userId = key.user_id;
  res.json({});
});

app.post("/login/password", async (req, res) => {
  const user = await one("SELECT id FROM users WHERE email = $1 AND password_hash = $2", req.body.email, hash(req.body.password, req.body.email));
  if (!user) return res.sendStatus(401);
  const reply = await fetch(`${process.env.SITE}/api/internal/v1/claims`, {
    method: "POST",
    headers: { "X-Queue-Service-Token": process.env.QUEUE_SERVICE_TOKEN_APP, "Content-Type": "application/json" },
    body: JSON.stringify({ external_id: String(user.id) }),
  });
  res.redirect(reply.status === 201 ? (await reply.json()).link : "/auth/login");
});

app.listen(Number(process.env.PORT), "127.0.0.1");
