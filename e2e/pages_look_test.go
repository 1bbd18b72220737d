package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/internal/testkit/origin"
)

func TestPagesTakeAnOperatorsLook(t *testing.T) {
	t.Parallel()
	u := pagesNewcomer(t)
	u.stack = origin.StartStack(t, origin.StackOptions{
		Site:     pagesSite,
		Identity: "rp_name \"Canary Bank\"\nlogo logo.svg\ncolor {$COLOR:ffe600}\ntemplates .",
		Files: map[string]string{
			"logo.svg":    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 32"><rect width="64" height="32" style="fill:gold"/></svg>`,
			"footer.html": `<p><a href="/terms">Terms of {{.Name}}</a></p>`,
			"custom.css":  `:root { --radius: 1px }`,
		},
	})
	u.visit("/auth/login")
	u.WaitText("Terms of Canary Bank")
	u.inspect("branded")
	const want = "rgb(255, 230, 0) 1px 64"
	if got := u.Eval(`() => {
		const {backgroundColor, borderRadius} = getComputedStyle(document.querySelector("#sign-in-button"))
		return [backgroundColor, borderRadius, document.querySelector(".brand img").width].join(" ")
	}`); got != want {
		t.Errorf("the button's colour and radius and the logo's width are %q, want %q", got, want)
	}

	for color, cause := range map[string]string{"yellow": "not a colour in hex", "#ffe600": "leave the # out"} {
		envfile := filepath.Join(t.TempDir(), "env")
		u.must(os.WriteFile(envfile, []byte("COLOR="+color), 0o600))
		result := u.stack.Run("validate", "--config", "Caddyfile", "--envfile", envfile)
		if result.Code == 0 || !strings.Contains(result.Stderr, cause) {
			t.Errorf("validate with the colour %s: exit status %d and %s", color, result.Code, result.Stderr)
		}
	}
}
