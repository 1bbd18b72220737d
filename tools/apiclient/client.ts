// A client as an app would write it, with no cast. A test generates ./schema from the
// served OpenAPI document, and compiles this file against it in strict mode.
import createClient from "openapi-fetch";
import type { paths } from "./schema";

const api = createClient<paths>({ credentials: "include" });

async function ok<T>(request: Promise<{ data?: T; error?: { error: string; message: string } }>): Promise<T> {
  const { data, error } = await request;
  if (data === undefined) throw new Error(error?.message);
  return data;
}

function asJSON(credential: Credential | null) {
  if (!(credential instanceof PublicKeyCredential)) throw new Error("No passkey was chosen.");
  return credential.toJSON();
}

export async function signUp(email: string): Promise<string> {
  const options = await ok(api.POST("/api/v1/auth/webauthn/register/begin", { body: { email, jurisdiction: "US" } }));
  const publicKey = PublicKeyCredential.parseCreationOptionsFromJSON(options.publicKey);
  const body = { ...asJSON(await navigator.credentials.create({ publicKey })), device_label: "Laptop" };
  return (await ok(api.POST("/api/v1/auth/webauthn/register/complete", { body }))).customer_id;
}

export async function signIn(): Promise<"enrolment" | "recovery" | "full"> {
  const options = await ok(api.POST("/api/v1/auth/webauthn/login/begin"));
  const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options.publicKey);
  const body = asJSON(await navigator.credentials.get({ publicKey }));
  return (await ok(api.POST("/api/v1/auth/webauthn/login/complete", { body }))).scope;
}

export async function stepUp(): Promise<Date> {
  const options = await ok(api.POST("/api/v1/auth/webauthn/step-up/begin"));
  const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(options.publicKey);
  const body = asJSON(await navigator.credentials.get({ publicKey }));
  return new Date((await ok(api.POST("/api/v1/auth/webauthn/step-up/complete", { body }))).fresh_until);
}

export async function needsCodes(): Promise<boolean> {
  return (await ok(api.GET("/api/v1/sessions/current/status"))).missing.includes("backup_codes");
}

export async function otherSessions(): Promise<string[]> {
  const { sessions } = await ok(api.GET("/api/v1/sessions", { params: { query: { limit: 10 } } }));
  return sessions.filter((session) => !session.current).map((session) => session.id);
}

export async function recordOrder(total: number): Promise<number> {
  const event = await ok(api.POST("/api/internal/v1/audit/event", {
    body: { action: "order.placed", dimension: "customer_self", metadata: { total } },
  }));
  return event.id;
}

// Mistakes that the types must catch.
export async function mistakes() {
  // @ts-expect-error The body is required.
  await api.POST("/api/v1/auth/email/verify");
  // @ts-expect-error There is no such dimension.
  await api.POST("/api/internal/v1/audit/event", { body: { action: "order.placed", dimension: "customer" } });
  // @ts-expect-error These options are for signing in.
  PublicKeyCredential.parseCreationOptionsFromJSON((await ok(api.POST("/api/v1/auth/webauthn/login/begin"))).publicKey);
  // @ts-expect-error There is no such status.
  return (await ok(api.GET("/api/v1/customers/me"))).status === "deleted";
}
