package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit"
	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestSurfaceGivesEachClassItsGates(t *testing.T) {
	team := verifierStartTeam(t)
	s := origin.StartStack(t, origin.StackOptions{Site: `
		origin_guard
		require_session /pro/* {
			roles antlers-pro
		}
		require_session /member/* {
			roles antlers-user
		}
		@access path /beta/* /ops/*
		cf_access @access {
			team ` + team.URL + `
			audience app
		}
		surface /beta/* customer prelaunch
		surface /ops/* operator
		@rest not path /beta/* /ops/*
		surface @rest customer {
			except /pricing
		}`})
	stranger, customer := s.Site.New(t), s.Site.SignUp(t)
	name, token, _ := strings.Cut(team.line(team.Person("app", "ann@example.com")), ": ")

	stranger.Get("/pricing").OK()
	stranger.Get("/health").OK()
	stranger.Get("/").Refused(401, "unauthenticated")
	customer.Get("/").OK()
	customer.Get("/member/x").OK()
	gateExpectHeaders(t, s.App.Last().Header, map[string]string{"X-Queue-Subject": customer.ID, "Cookie": ""})
	customer.Get("/pro/x").Refused(403, "forbidden")

	customer.Get("/beta/x").Refused(403, "access_denied")
	stranger.Get("/beta/x", name, token).Refused(401, "unauthenticated")
	customer.Get("/beta/x", name, token).OK()
	customer.Get("/ops/x", name, token).Refused(401, "unauthenticated")
}

func TestPosturePassesTheShippedCaddyfile(t *testing.T) {
	got := origin.Run(t, origin.Options{Env: map[string]string{
		"WEBAUTHN_ORIGIN": "https://app.example.com", "WEBAUTHN_RP_ID": "example.com", "FLAG_ENFORCE_QUEUE_CF_ORIGIN": "true",
	}}, "posture", "--config", filepath.Join(testkit.Root(t), "Caddyfile"))
	if got.Code != 0 || !strings.Contains(got.Stdout, "app.example.com: customer") || !strings.Contains(got.Stdout, "violations: 0, warnings: 0") {
		t.Errorf("exit %d:\n%s", got.Code, got.Output())
	}
}
