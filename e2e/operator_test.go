package e2e

import (
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"github.com/go-webauthn/webauthn/protocol"

	"github.com/queue-origin/queue-origin/internal/cloudflare"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const operatorCaddyfile = `{
	identity {
		database embedded {$DATA}
		rp_id example.com
		origins https://app.example.com https://admin.example.com
		signing_key {env.QUEUE_JWT_SIGNING_KEY}
		hmac_key {env.QUEUE_HMAC_KEY}
		mail log
		operator_hardware_keys
		mail_from no-reply@example.com
	}
}

http://app.example.com:{$PORT} {
	bind 127.0.0.1
	identity
}

http://admin.example.com:{$PORT} {
	bind 127.0.0.1
	cf_access {
		team {$TEAM}
		audience admin
	}
	surface operator
	require_session /deploys {
		operator
		permission deploys.run
	}
	reverse_proxy {$APP}
}
`

func TestOperatorInviteWithAnEmbeddedDatabase(t *testing.T) {
	t.Parallel()
	issuer, err := cloudflare.NewAccessStandIn("")
	if err != nil {
		t.Fatal(err)
	}
	team := httptest.NewServer(issuer)
	t.Cleanup(team.Close)
	issuer.URL = team.URL
	opts := origin.Options{Caddyfile: operatorCaddyfile, Env: map[string]string{
		"PORT": strconv.Itoa(testkit.FreePort(t)), "DATA": testkit.ShortDir(t), "TEAM": team.URL, "APP": origin.Echo(t).Addr,
		"QUEUE_JWT_SIGNING_KEY": testkit.SigningKey(0), "QUEUE_HMAC_KEY": origin.HMACKey,
	}}
	// The first link is made before the server has ever run, and the second beside it.
	first := origin.Run(t, opts, "operator", "invite", "First@example.com")
	server := origin.Start(t, opts)
	second := server.Run("operator", "invite", "second@example.com", "--role", "support")

	enrol := func(email string, invited origin.Result) *visitor.Operator {
		t.Helper()
		if !strings.HasPrefix(invited.Stdout, "https://admin.example.com/auth/admin/enrol#") || strings.Count(invited.Stdout, "\n") != 1 {
			t.Fatalf("operator invite printed %s", invited.Output())
		}
		assertion, err := issuer.Person("admin", email)
		if err != nil {
			t.Fatal(err)
		}
		o := &visitor.Operator{Visitor: visitor.Site{URL: server.URL, Origin: "https://admin.example.com", RPID: "example.com"}.New(t)}
		o.Header.Set("Host", "admin.example.com")
		o.Header.Set(cloudflare.AccessHeader, assertion)
		synced := visitor.NewPasskey()
		synced.Flags |= protocol.FlagBackupEligible
		o.Enrol(invited.Stdout, synced).Refused(422, "hardware_key_required")
		o.Enrol(invited.Stdout, visitor.NewPasskey()).OK()
		return o
	}
	admin, support := enrol("FIRST@example.com", first), enrol("second@example.com", second)
	admin.Post(visitor.Admin+"/rbac/permissions", visitor.Object{"name": "deploys.run"}).Want(201)
	if seen := admin.Get("/deploys").OK().Body; !strings.Contains(seen, admin.ID) || strings.Contains(seen, "queue_operator") {
		t.Errorf("the upstream saw %s", seen)
	}
	support.Get("/").OK()
	support.Get("/deploys").Refused(403, "forbidden")

	for want, args := range map[string][]string{
		"not an address": {"nobody"},
		"no role wizard": {"a@example.com", "--role", "wizard"},
		"no passkey":     {"a@example.com", "--origin", "https://elsewhere.example"},
	} {
		if got := server.Run(append([]string{"operator", "invite"}, args...)...); got.Code == 0 || got.Stdout != "" || !strings.Contains(got.Stderr, want) {
			t.Errorf("%v: exit %d, %s", args, got.Code, got.Output())
		}
	}
	admin.Get(visitor.Admin+"/operators").OK().Has("operators.#", "2")
}
