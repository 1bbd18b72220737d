package identity_test

import (
	"encoding/base32"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/pgtest"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const (
	apiKeys  = visitor.Me + "/api-keys"
	keyedApp = "/app?token=api_key"
)

func withKeys(c *identity.Config) { c.APIKeys = true }

// newKey makes a key, and returns a client that has nothing else.
func newKey(t *testing.T, s *identitytest.Server, owner *visitor.Visitor) (id string, script *visitor.Visitor) {
	t.Helper()
	made := owner.Post(apiKeys, object{"name": "script"}).Want(http.StatusCreated)
	script = s.New(t)
	script.Header.Set("X-Api-Key", made.Field("key"))
	return made.Field("id"), script
}

func TestKeysAreMadeListedAndExpire(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, withKeys, func(c *identity.Config) { c.MaxAPIKeys = 3 })
	v := s.SignUp(t)
	for _, name := range []string{"", " ", "a\r\nb", "a\x00", strings.Repeat("é", 65)} {
		v.Post(apiKeys, object{"name": name}).Refused(422, "invalid_name")
	}
	for _, at := range []string{"2020-01-01T00:00:00Z", "9999-12-31T23:59:59-10:00"} {
		v.Post(apiKeys, object{"name": "a", "expires_at": at}).Refused(422, "invalid_expires_at")
	}
	v.Post(apiKeys, object{"name": "a", "expires_at": "tomorrow"}).Refused(400, "invalid_json")

	expires := time.Now().Add(48 * time.Hour).Truncate(time.Second)
	made := v.Post(apiKeys, object{"name": " <b>CI</b> ", "expires_at": expires.In(time.FixedZone("", 3600))}).Want(201).Has("expires_at", expires.UTC().Format(time.RFC3339))
	brief := s.New(t)
	brief.Header.Set("Authorization", "Bearer "+made.Field("key"))
	if mail := s.Mail.Take(t, v.Email, "API key"); !strings.Contains(mail.Text, "<b>CI</b>") || strings.Contains(mail.Text, "qk_") {
		t.Errorf("the mail says: %s", mail.Text)
	}
	_, lasting := newKey(t, s, v)

	statuses := make(chan int, 4)
	var racing sync.WaitGroup
	for range cap(statuses) {
		racing.Go(func() { statuses <- v.Copy().Post(apiKeys, object{"name": "last"}).Status })
	}
	racing.Wait()
	if sum := <-statuses + <-statuses + <-statuses + <-statuses; sum != 201+3*409 || s.Audited(v.ID, "customer.api_key.created") != 3 {
		t.Errorf("racing for the last place gave statuses that add up to %d", sum)
	}

	v.Get(apiKeys).OK().Has("api_keys.#", "3").Has("api_keys.2.name", "<b>CI</b>").Has("api_keys.2.last_used_at", "null")
	brief.Get(keyedApp).OK()
	if list := v.Get(apiKeys).OK(); list.Field("api_keys.2.last_used_at") == "null" || list.Field("api_keys.1.last_used_at") != "null" || strings.Contains(list.Body, "qk_") {
		t.Errorf("the list is %s", list.Body)
	}
	v.Get(visitor.Sessions).OK().Has("sessions.#", "1")
	v.Get(visitor.Me+"/export").OK().Has("credentials.#", "3").Has("credentials.0.name", "<b>CI</b>")
	s.SignUp(t).Delete(apiKeys + "/" + made.Field("id")).Want(404)
	testkit.Eventually(t, "the last use to be saved", func() bool { return s.Count("queue_credentials WHERE last_used_at IS NOT NULL") == 1 })

	// A key outlives a sign-out, and every limit of a session.
	v.Delete(visitor.Sessions + "/current").Want(204)
	s.Advance(47 * time.Hour)
	brief.Get(keyedApp).OK()
	s.Advance(9 * 24 * time.Hour)
	brief.Get(keyedApp).Want(401)
	lasting.Get(keyedApp).OK()
	testkit.Eventually(t, "the expired key to be deleted", func() bool { return s.Count("queue_credential_tokens") == 2 })

	s.Reload(func(c *identity.Config) { c.HMACKey, c.PreviousHMACKeys = strings.Repeat("n", 32), []string{c.HMACKey} })
	lasting.At(s.Another().URL).Get(keyedApp).OK()
}

func TestThrowingSomeoneOutEndsTheirKeysForGood(t *testing.T) {
	t.Parallel()
	s := identitytest.Start(t, withKeys)
	operator, console := s.Operator(t, "admin"), s.Granted(t, "console", "admin")
	_, bystander := newKey(t, s, s.SignUp(t))
	const admin = "/api/v1/admin/customers/"
	for _, c := range []struct {
		reason, actor string
		end           func(v *visitor.Visitor, id string)
	}{
		{"revoked", "customer", func(v *visitor.Visitor, id string) { v.Delete(apiKeys + "/" + id).Want(204) }},
		{"sign_out_everywhere", "customer", func(v *visitor.Visitor, _ string) { v.Delete(visitor.Sessions).Want(204) }},
		{"recovery", "customer", func(v *visitor.Visitor, _ string) { v.Redeem(v.Codes[0]).OK() }},
		{"erasure", "customer", func(v *visitor.Visitor, _ string) { v.Delete(visitor.Me) }},
		{"operator", "operator:%", func(v *visitor.Visitor, id string) {
			operator.Get(admin+v.ID+"/api-keys").OK().Has("api_keys.0.id", id)
			operator.Delete(admin + v.ID + "/api-keys/" + id).Want(204)
		}},
		{"operator", "service:console", func(v *visitor.Visitor, _ string) {
			v.Delete(visitor.Sessions + "/current").Want(204)
			console.Delete("/api/internal/v1/admin/customers/" + v.ID + "/sessions").Want(204)
		}},
		{"suspended", "operator:%", func(v *visitor.Visitor, _ string) {
			operator.Post(admin+v.ID+"/suspend", nil).Want(204)
			operator.Post(admin+v.ID+"/unsuspend", nil).Want(204)
		}},
		{"suspended", "system", func(v *visitor.Visitor, _ string) {
			pgtest.Exec(t, s.DB, "UPDATE queue_customers SET suspended_at = now() WHERE id = $1", v.ID)
			operator.Post(admin+v.ID+"/unsuspend", nil).Want(204)
		}},
		{"revoke_all", "system", func(*visitor.Visitor, string) {
			bystander.Get(keyedApp).OK()
			s.Reload(func(c *identity.Config) { c.RevokeAll = true })
			s.Reload(func(c *identity.Config) { c.RevokeAll = false })
		}},
	} {
		v := s.SignUp(t)
		id, script := newKey(t, s, v)
		script.Get(keyedApp).OK()
		c.end(v, id)
		script.Get(keyedApp).Refused(401, "unauthenticated")
		if n := s.Count("customer_audit_events WHERE action = 'customer.api_key.revoked' AND metadata->>'credential_id' = $1 AND metadata->>'reason' = $2 AND actor LIKE $3",
			id, c.reason, c.actor); n != 1 {
			t.Errorf("%s by %s left %d audit rows", c.reason, c.actor, n)
		}
		if c.reason == "erasure" && s.Count("queue_credentials WHERE id = $1", id) > 0 {
			t.Error("erasure left the key's name")
		}
	}
	_, later := newKey(t, s, s.SignUp(t))
	later.Get(keyedApp).OK()
}

func TestKnownAndMadeUpKeysCostNoQuery(t *testing.T) {
	t.Parallel()
	link := pgtest.NewLink(t, pgtest.URL(t))
	s := identitytest.StartOn(t, link.URL, withKeys)
	v := s.SignUp(t)
	_, live := newKey(t, s, v)
	endedID, ended := newKey(t, s, v)
	goneID, gone := newKey(t, s, v)
	pgtest.Exec(t, s.DB, "DELETE FROM queue_credentials WHERE id = $1", goneID)
	v.Delete(apiKeys + "/" + endedID).Want(204)

	random := rand.NewChaCha8([32]byte{})
	use := func() {
		live.Get(keyedApp).OK()
		ended.Get(keyedApp).Want(401)
		gone.Get(keyedApp).Want(401)
		for range 20 {
			body := make([]byte, 40)
			_, _ = random.Read(body)
			s.New(t).Get(keyedApp, "X-Api-Key", fmt.Sprint("qk_", strings.ToLower(base32.StdEncoding.EncodeToString(body)))).Want(401)
		}
	}
	if cold := link.RoundTrips(use, "LoadCredential"); cold < 3 || cold > 6 {
		t.Errorf("three keys that were issued, and twenty that were not, took %d round trips", cold)
	}
	if warm := link.RoundTrips(use, "LoadCredential"); warm != 0 {
		t.Errorf("the same again took %d", warm)
	}
}
