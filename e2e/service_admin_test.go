package e2e

import (
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestAConsoleUsesTheAdminAPIByItsGrants(t *testing.T) {
	t.Parallel()
	const admin = "/api/internal/v1/admin/"
	s := origin.StartStack(t, origin.StackOptions{Site: `
		service_token /api/internal/*
		identity internal {$BUNDLE:service_admin}
		surface customer {
			except /api/internal/*
		}`})
	customer, console := s.Site.SignUp(t), s.Site.New(t)
	suspend := admin + "customers/" + customer.ID + "/suspend"
	grant := func(code int, want string, args ...string) {
		t.Helper()
		if got := s.Run(append([]string{"grant"}, args...)...); got.Code != code || !strings.Contains(got.Output(), want) {
			t.Fatalf("grant %q: exit %d, and want %q in:\n%s", args, got.Code, want, got.Output())
		}
	}
	customer.Post(suspend, nil).Want(401)
	console.Header.Set("Authorization", "Bearer "+origin.ServiceToken)
	console.Post(suspend, nil).Refused(403, "forbidden")

	grant(1, "no role admni", "admni", "--service", "app", "--revoke")
	grant(0, "now holds", "admin", "--service", "APP")
	grant(0, "already holds", "admin", "--service", "app")
	console.Post(suspend, nil, "On-Behalf-Of", "staff-17").Want(204)
	customer.Get("/").Want(401)
	console.Get(admin+"audit?action=customer.suspended").OK().Has("events.0.actor", "service:app").Has("events.0.metadata.on_behalf_of", "staff-17")
	console.Post(admin+"operators", visitor.Object{"email": "friend@example.com"}).Refused(404, "not_found")
	grant(0, "no longer holds", "admin", "--service", "app", "--revoke")
	console.Get(admin+"audit").Refused(403, "forbidden")

	if got := s.Run("posture"); !strings.Contains(got.Stdout, "bundle service_admin") || strings.Contains(got.Stdout, "no_verifier") {
		t.Errorf("posture printed:\n%s", got.Output())
	}
	grant(0, "now holds", "admin", "--service", "app")
	s.Reload(map[string]string{"BUNDLE": "health"})
	if reply := console.Get(admin + "audit"); strings.Contains(reply.Body, "customer.suspended") {
		t.Errorf("the bundle is served without being named: %s", reply.Body)
	}
}
