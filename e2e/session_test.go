package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

func TestSessionReachesTheAppAndEndsAtSignOut(t *testing.T) {
	t.Parallel()
	s := origin.StartStack(t, origin.StackOptions{})
	v := s.Site.New(t)
	v.Register(visitor.NewAddress(), visitor.NewPasskey()).OK()
	for _, step := range []func() *visitor.Reply{v.Verify, v.SaveCodes, func() *visitor.Reply { return v.AddPasskey(visitor.NewPasskey()) }} {
		v.Get("/").Refused(401, "unauthenticated")
		v.Elsewhere().SignIn().OK().Has("jwt", "")
		step().OK()
	}
	if n := len(s.App.Requests()); n != 0 {
		t.Fatalf("%d requests reached the app before enrolment was finished", n)
	}
	v.Refresh()

	const appCookies = `prefs={"a": "b c"}; quoted="x y"`
	v.Get("/", "Cookie", appCookies, "Cookie", "second=2", "Authorization", "Bearer the-apps-own",
		"X_Queue_Subject", "forged", "X-Queue-Roles", "admin", "Connection", "X-Queue-Subject").OK()
	got := s.App.Last().Header
	for name, want := range map[string]string{
		"X-Queue-Subject": v.ID, "X-Queue-Email": v.Email, "X-Queue-Roles": "antlers-user", "X_queue_subject": "",
		"X-Forwarded-For": "198.51.100.7", "Authorization": "Bearer the-apps-own", "Cookie": appCookies + "; second=2",
	} {
		if value := strings.Join(got[name], "; "); value != want {
			t.Errorf("the app got %s: %q, want %q", name, value, want)
		}
	}
	s.Site.New(t).Get("/", "Authorization", "Bearer "+got.Get("X-Queue-Assertion")).Refused(401, "unauthenticated")

	cookie, bearer := v.Copy(), v.Bearer()
	bearer.Get("/").OK()
	if leaked := s.App.Last().Header.Get("Authorization"); leaked != "" {
		t.Errorf("the app got our token: %s", leaked)
	}
	v.Delete(visitor.Sessions + "/current").Want(http.StatusNoContent)
	cookie.Get("/").Refused(401, "unauthenticated")
	bearer.Get("/").Refused(401, "unauthenticated")
}
