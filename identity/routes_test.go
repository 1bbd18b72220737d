package identity_test

import (
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/uuid"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/standin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	admins    = "admin stale-admin"
	operators = admins + " support auditor"
	everyone  = "none enrolment recovery full stale service granted-service stripe access " + operators
)

// admitted lists, by who gets past the gate, every route there is. "access" has passed
// Cloudflare Access, and holds a customer's session. The test adds service_admin's routes.
var admitted = map[string]string{
	everyone: `
		GET /health, GET /health/ready, GET /api/v1/openapi.json, GET /.well-known/jwks.json, GET /.well-known/webauthn,
		GET /auth/assets/{version}/{folder}/{file}, GET /auth/login, GET /auth/signup, GET /auth/recover, GET /auth/account, GET /auth/checkout,
		GET /auth/sign-out, POST /auth/sign-out,
		GET /.well-known/openid-configuration, GET /.well-known/oauth-authorization-server, GET /auth/oauth/jwks,
		GET /auth/oauth/authorize, POST /auth/oauth/authorize, GET /auth/oauth/sign-out, POST /auth/oauth/sign-out, GET /auth/oauth/device,
		POST /auth/oauth/device-authorization, POST /auth/oauth/token, GET /auth/oauth/userinfo, POST /auth/oauth/userinfo,
		POST /auth/oauth/revoke, POST /auth/oauth/introspect, POST /auth/oauth/register,
		POST /api/v1/auth/webauthn/register/complete, POST /api/v1/auth/webauthn/login/begin,
		POST /api/v1/auth/webauthn/login/complete, POST /api/v1/auth/backup-codes/redeem,
		GET /auth/invite, GET /auth/claim, POST /api/v1/auth/webauthn/register/preview`,
	"enrolment recovery full access":       `POST /api/v1/auth/webauthn/register/begin, POST /api/v1/customers`,
	"enrolment recovery full stale access": `GET /api/v1/sessions/current/status, DELETE /api/v1/sessions/current, POST /api/v1/auth/webauthn/register/discard`,
	"enrolment full stale access":          `POST /api/v1/auth/email/verify, POST /api/v1/auth/backup-codes/confirm`,
	"enrolment full access":                `POST /api/v1/auth/email/resend, POST /api/v1/auth/backup-codes/generate`,
	"full stale access": `
		POST /api/v1/auth/webauthn/step-up/begin, POST /api/v1/auth/webauthn/step-up/complete, POST /api/v1/sessions/refresh,
		GET /api/v1/sessions, DELETE /api/v1/sessions, DELETE /api/v1/sessions/{id}, GET /api/v1/customers/me,
		GET /api/v1/customers/me/api-keys, DELETE /api/v1/customers/me/api-keys/{id},
		PATCH /api/v1/customers/me, GET /api/v1/customers/me/passkeys, GET /api/v1/customers/me/activity,
		POST /auth/oauth/consent, GET /api/v1/customers/me/connected-apps, DELETE /api/v1/customers/me/connected-apps/{id},
		POST /api/v1/billing/checkout, POST /api/v1/billing/portal, GET /api/v1/billing/plan`,
	"full access": `
		PATCH /api/v1/customers/me/passkeys/{id}, DELETE /api/v1/customers/me/passkeys/{id},
		GET /api/v1/customers/me/export, POST /api/v1/customers/me/api-keys, DELETE /api/v1/customers/me`,
	"stripe": `POST /api/v1/billing/webhook`,
	"service granted-service": `
		POST /api/internal/v1/audit/event, GET /api/internal/v1/customers/{id}, POST /api/internal/v1/customers/{id}/paper-cycles,
		POST /api/internal/v1/claims,
		PUT /api/internal/v1/customers/{id}/external-id,
		GET /api/internal/v1/revocations, POST /api/internal/v1/rbac/check, POST /api/internal/billing/mirror-sync,
		GET /api/v1/billing/customers/{customer_id}, PUT /api/v1/billing/customers/{customer_id},
		DELETE /api/v1/billing/customers/{customer_id}, GET /api/v1/billing/customers/{customer_id}/subscriptions,
		GET /api/v1/billing/customers/{customer_id}/invoices`,
	"access " + operators: `
		GET /auth/admin/assets/{version}/{folder}/{file}, GET /auth/admin/login, GET /auth/admin/enrol, GET /auth/admin,
		GET /auth/admin/, GET /auth/admin/customers, GET /auth/admin/customers/{customer_id}, GET /auth/admin/operators,
		GET /auth/admin/grants, GET /auth/admin/roles, GET /auth/admin/audit, GET /auth/admin/breaches, GET /auth/admin/billing,
		GET /auth/admin/invitations, GET /auth/admin/webhooks, GET /auth/admin/account, POST /api/v1/admin/auth/enrol/begin, POST /api/v1/admin/auth/enrol/complete,
		POST /api/v1/admin/auth/login/begin, POST /api/v1/admin/auth/login/complete`,
	operators: `
		POST /api/v1/admin/auth/step-up/begin, POST /api/v1/admin/auth/step-up/complete, GET /api/v1/admin/me, GET /api/v1/admin/overview,
		DELETE /api/v1/admin/me/session, POST /api/v1/admin/me/passkeys/complete`,
	"admin support auditor": `POST /api/v1/admin/me/passkeys/begin, DELETE /api/v1/admin/me/passkeys/{id}, GET /api/v1/admin/me/export`,
	admins + " support": `
		GET /api/v1/admin/customers, GET /api/v1/admin/customers/{customer_id}, GET /api/v1/admin/customers/{customer_id}/sessions,
		GET /api/v1/admin/customers/{customer_id}/api-keys`,
	admins + " auditor": `
		GET /api/v1/admin/audit, GET /api/v1/admin/audit/export, POST /api/v1/admin/audit/verify, GET /api/v1/admin/breaches,
		GET /api/v1/admin/breaches/{id}, GET /api/v1/admin/operators, GET /api/v1/admin/operators/{id},
		GET /api/v1/admin/rbac/permissions, GET /api/v1/admin/rbac/roles, GET /api/v1/admin/rbac/groups, GET /api/v1/admin/rbac/grants`,
	admins: `
		GET /api/v1/admin/invitations,
		GET /api/v1/admin/billing/events, GET /api/v1/admin/billing/review, POST /api/v1/admin/breaches, POST /api/v1/admin/breaches/{id}/notified,
		POST /api/v1/admin/billing/events/{id}/replay, POST /api/v1/admin/billing/events/{id}/dismiss, GET /api/v1/admin/webhooks,
		GET /api/v1/admin/webhooks/failures, POST /api/v1/admin/webhooks/replay, POST /api/v1/admin/webhooks/dismiss, POST /api/v1/admin/webhooks/test`,
	"admin": `
		GET /api/v1/admin/customers/{customer_id}/export, POST /api/v1/admin/customers/{customer_id}/erase,
		PUT /api/v1/admin/customers/{customer_id}/roles/{role}, DELETE /api/v1/admin/customers/{customer_id}/roles/{role},
		DELETE /api/v1/admin/customers/{customer_id}/sessions, DELETE /api/v1/admin/customers/{customer_id}/sessions/{id},
		DELETE /api/v1/admin/customers/{customer_id}/api-keys/{id},
		POST /api/v1/admin/customers/{customer_id}/suspend, POST /api/v1/admin/customers/{customer_id}/unsuspend,
		POST /api/v1/admin/invitations, DELETE /api/v1/admin/invitations/{id},
		POST /api/v1/admin/operators, POST /api/v1/admin/operators/{id}/disable, POST /api/v1/admin/operators/{id}/enable,
		DELETE /api/v1/admin/operators/{id}/sessions, GET /api/v1/admin/operators/{id}/export, DELETE /api/v1/admin/operators/{id},
		POST /api/v1/admin/rbac/permissions, DELETE /api/v1/admin/rbac/permissions/{name}, POST /api/v1/admin/rbac/roles,
		PATCH /api/v1/admin/rbac/roles/{name}, DELETE /api/v1/admin/rbac/roles/{name}, POST /api/v1/admin/rbac/groups,
		DELETE /api/v1/admin/rbac/groups/{name}, PUT /api/v1/admin/rbac/groups/{name}/members/{operator_id},
		DELETE /api/v1/admin/rbac/groups/{name}/members/{operator_id}, POST /api/v1/admin/rbac/grants,
		PATCH /api/v1/admin/rbac/grants/{id}, DELETE /api/v1/admin/rbac/grants/{id}`,
}

var forServices = regexp.MustCompile(` /api/v1/admin/(customers|invitations|rbac|audit|breaches|billing)\b`)

var gateRefusals = []string{
	"unauthenticated", "enrolment_required", "step_up_required", "forbidden", "access_denied", "invalid_service_token", "invalid_signature",
}

func newCaller(t *testing.T, s *identitytest.Server, kind string) *visitor.Visitor {
	t.Helper()
	v := s.New(t)
	goStale := func(probe string) {
		pgtest.Exec(t, s.DB, "UPDATE queue_sessions SET fresh_until = now() WHERE id = (SELECT id FROM queue_sessions ORDER BY id DESC LIMIT 1)")
		testkit.Eventually(t, "the session to go stale", func() bool { return v.Get(probe).Status == 403 })
	}
	switch kind {
	case "enrolment":
		v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	case "recovery":
		v = s.SignUp(t)
		v.Redeem(v.Codes[0]).OK()
	case "full":
		v = s.SignUp(t)
	case "stale":
		v = s.SignUp(t)
		goStale("/app?fresh")
	case "access":
		v = s.SignUp(t)
		v.Header.Set(identitytest.AccessHeader, v.Email)
	case "service":
		v = s.AsService(t, "api")
	case "granted-service":
		v = s.Granted(t, "console", "admin")
	case "stripe":
		v.Header.Set(identitytest.StripeHeader, "signed")
	case "admin", "support", "auditor":
		v = s.Operator(t, kind).Visitor
	case "stale-admin":
		v = s.Operator(t, "admin").Visitor
		goStale("/app?operator&fresh")
	}
	return v
}

func withCheckout(t *testing.T) func(*identity.Config) {
	return func(c *identity.Config) {
		c.Stripe.Checkout, c.Stripe.APIKey, c.Stripe.APIURL = true, standin.StripeKey, standin.StartStripe(t).URL
	}
}

func TestEveryRouteAgainstEveryCaller(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, withCheckout(t), withKeys, func(c *identity.Config) { c.Claims, c.OAuth.OpenClients = []string{"api", "console"}, true })
	table := map[string][]string{}
	for who, routes := range admitted {
		for route := range strings.SplitSeq(routes, ",") {
			route = strings.TrimSpace(route)
			table[route] = strings.Fields(who)
			if forServices.MatchString(route) {
				table[strings.Replace(route, "/api/v1/", "/api/internal/v1/", 1)] = []string{"granted-service"}
			}
		}
	}
	routes := s.Service().Routes()
	for _, route := range routes {
		if table[route] == nil {
			t.Errorf("the table does not list %s", route)
		}
	}
	if len(table) != len(routes) {
		t.Fatalf("the table lists %d routes, and there are %d", len(table), len(routes))
	}

	// Ids in paths are another customer's, who must be none the worse for it.
	other := s.SignUp(t)
	parameter, passkey := regexp.MustCompile(`\{\w+\}`), other.Get(visitor.Me+"/passkeys").Field("passkeys.0.id")
	idFor := map[string]string{visitor.Sessions + "/{id}": other.Get(visitor.Status).Field("session_id"), visitor.Me + "/passkeys/{id}": passkey}
	signsOut := []string{"DELETE /api/v1/sessions/current", "DELETE /api/v1/sessions", "DELETE /api/v1/customers/me", "DELETE /api/v1/admin/me/session",
		"POST /api/v1/auth/webauthn/register/discard", "POST /auth/sign-out"}

	for kind := range strings.FieldsSeq(everyone) {
		v := newCaller(t, s, kind)
		for _, route := range routes {
			method, pattern, _ := strings.Cut(route, " ")
			id, isOthers := idFor[pattern]
			if !isOthers {
				id = uuid.NewString()
			}
			reply := v.Do(method, parameter.ReplaceAllString(pattern, id), object{"device_label": "taken"})
			passed := !slices.Contains(gateRefusals, reply.Field("error"))
			if passed != slices.Contains(table[route], kind) || reply.Status >= 500 || !passed && reply.Status != 401 && reply.Status != 403 {
				t.Errorf("%s, by %s: %d %.200s", route, kind, reply.Status, reply.Body)
			}
			if passed && isOthers && reply.Status != 404 {
				t.Errorf("%s, by %s, on another customer's id: %d %s", route, kind, reply.Status, reply.Body)
			}
			if passed && slices.Contains(signsOut, route) {
				v = newCaller(t, s, kind)
			}
		}
	}
	other.Get(visitor.Me+"/passkeys").OK().Has("passkeys.#", "2").Has("passkeys.0.device_label", "")
}

func TestOpenAPIHasEveryRoute(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, withCheckout(t))
	reply := s.New(t).Get("/api/v1/openapi.json").OK()
	var doc struct {
		Paths map[string]map[string]struct {
			OperationID, Summary string
			Responses            map[string]json.RawMessage
		}
	}
	reply.Decode(&doc)
	described, ids := map[string]bool{}, map[string]bool{}
	for path, operations := range doc.Paths {
		for method, op := range operations {
			if op.Summary == "" || len(op.Responses) != 2 || ids[op.OperationID] {
				t.Errorf("%s %s is %q: %q, with %d replies", method, path, op.OperationID, op.Summary, len(op.Responses))
			}
			described[strings.ToUpper(method)+" "+path], ids[op.OperationID] = true, true
		}
	}
	if got, want := slices.Sorted(maps.Keys(described)), slices.Sorted(slices.Values(s.Service().Routes())); !slices.Equal(got, want) {
		t.Errorf("described: %q\nserved: %q", got, want)
	}
	reply.Has("paths./api/v1/auth/backup-codes/generate.post.responses.200.content.application/json.schema.properties.batch_id.format", "uuid")
}
