package e2e

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestAnAssertionKeyIsTakenUpAndRotated(t *testing.T) {
	t.Parallel()
	first := keygen(t)["QUEUE_ASSERTION_KEY"]
	s := origin.StartStack(t, origin.StackOptions{Identity: "#KEYS", Env: map[string]string{"FIRST": first, "SECOND": testkit.AssertionKey()}})
	v := s.Site.SignUp(t)
	caddyfile, err := os.ReadFile(filepath.Join(s.Dir, "Caddyfile"))
	if err != nil {
		t.Fatal(err)
	}
	use := func(options string) (assertion string) {
		s.SetCaddyfile(strings.Replace(string(caddyfile), "#KEYS", options, 1))
		s.Reload(nil)
		v.Get("/").OK()
		return s.App.Last().Header.Get("X-Queue-Assertion")
	}
	// verifies is what an app does, with the keys that are published now.
	verifies := func(token, algorithm string) bool {
		keys, err := keyfunc.NewJWKSetJSON(json.RawMessage(v.Get("/.well-known/jwks.json").Body))
		if err != nil {
			t.Fatal(err)
		}
		_, err = jwt.Parse(token, keys.Keyfunc, jwt.WithValidMethods([]string{algorithm}), jwt.WithAudience("127.0.0.1"), jwt.WithSubject(v.ID), jwt.WithExpirationRequired())
		return err == nil
	}

	byRSA := use("")
	byFirst := use("assertion_key {env.FIRST}")
	if !verifies(byRSA, "RS256") || !verifies(byFirst, "ES256") {
		t.Errorf("before the key: %s\nwith it: %s", byRSA, byFirst)
	}
	v.Refresh()
	bearer := v.Bearer()
	bearer.Get("/").OK()
	for _, path := range []string{"/", visitor.Status} {
		s.Site.New(t).Get(path, "Authorization", "Bearer "+byFirst).Want(401)
	}

	if use("assertion_key {env.FIRST}\nnext_key {env.SECOND}") != byFirst {
		t.Error("publishing the next key had the assertion signed again")
	}
	next := v.Get("/.well-known/jwks.json").Has("keys.#", "3").Field("keys.2.kid")
	bySecond := use("assertion_key {env.SECOND}\nprevious_key {env.FIRST}")
	v.Get("/.well-known/jwks.json").Has("keys.1.kid", next)
	if !verifies(byFirst, "ES256") || !verifies(bySecond, "ES256") {
		t.Error("during the overlap, an app cannot verify both keys' assertions")
	}
	use("assertion_key {env.SECOND}\nprevious_key {env.FIRST}\nkey_overlap 1s")
	testkit.Eventually(t, "the overlap to end", func() bool { return !verifies(byFirst, "ES256") })
	if !verifies(bySecond, "ES256") {
		t.Error("the new key went with the old one")
	}
	bearer.Get("/").OK()
	if strings.Contains(s.Logs()+s.Admin("/config/"), first) {
		t.Error("the key is in the log or the config")
	}
}
