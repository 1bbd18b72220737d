package identity

import (
	"slices"
	"testing"
	"time"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"
)

func TestALineOfItsOwnOutranksTheNeutralDefaults(t *testing.T) {
	app := new(App)
	if err := app.UnmarshalCaddyfile(caddyfile.NewTestDispenser("identity {\nsession_idle 1h\ndefaults neutral\nroles editor\n}")); err != nil {
		t.Fatal(err)
	}
	if time.Duration(app.SessionIdle) != time.Hour || !slices.Equal(app.Roles, []string{"editor"}) || app.DefaultRole != "user" {
		t.Errorf("%+v", app)
	}
	if new(App).UnmarshalCaddyfile(caddyfile.NewTestDispenser("identity {\ndefaults plain\n}")) == nil {
		t.Error("an unknown name was accepted")
	}
}
