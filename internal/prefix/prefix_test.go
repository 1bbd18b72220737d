package prefix

import (
	"strings"
	"testing"
)

func TestMove(t *testing.T) {
	moved := Prefixes{API: "/sso/api", Pages: "/sso"}
	for path, want := range map[string]string{
		"/auth":                       "/sso",
		"/auth/login?return_to=/auth": "/sso/login?return_to=/auth",
		"/auth/admin/enrol#token":     "/sso/admin/enrol#token",
		"/authors":                    "/authors",
		"/api/v1/auth/email/verify":   "/sso/api/auth/email/verify",
		"/api/v1/billing/checkout":    "/sso/api/billing/checkout",
		"/api/v1/billing/webhook":     "/api/v1/billing/webhook",
		"/api/v1/billing/customers/7": "/api/v1/billing/customers/7",
		"/api/v1/admin/customers":     "/api/v1/admin/customers",
		"/api/internal/v1/claims":     "/api/internal/v1/claims",
		"/.well-known/jwks.json":      "/.well-known/jwks.json",
	} {
		if got := moved.Move(path); got != want {
			t.Errorf("%s moved to %s, want %s", path, got, want)
		}
		if got := (Prefixes{}).Move(path); got != path {
			t.Errorf("by default %s moved to %s", path, got)
		}
	}
}

func TestNormalize(t *testing.T) {
	if got, err := (Prefixes{API: " /_auth/api/ ", Pages: "/.auth"}).Normalize(); err != nil || got != (Prefixes{"/_auth/api", "/.auth"}) {
		t.Errorf("got %v, %v", got, err)
	}
	for bad, want := range map[Prefixes]string{
		{API: "auth/api"}:                  `api_prefix: "auth/api" is not a prefix; write /auth/api`,
		{Pages: "/SSO/*"}:                  "write /sso",
		{Pages: "/"}:                       "such as /sso",
		{Pages: "//evil.example"}:          "is not a prefix",
		{Pages: "/a/../b"}:                 "is not a prefix",
		{Pages: "/a b"}:                    "is not a prefix",
		{Pages: "https://example.com/a"}:   "is not a prefix",
		{Pages: "/api/v1"}:                 "would hide the admin API",
		{API: "/api/internal/v1"}:          "/api/internal has other uses",
		{API: "/sso/admin", Pages: "/sso"}: "belongs to the pages",
	} {
		if _, err := bad.Normalize(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", bad, err, want)
		}
	}
}
