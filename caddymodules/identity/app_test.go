package identity

import (
	"cmp"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/caddyserver/caddy/v2/caddyconfig/caddyfile"

	"github.com/queue-origin/queue-origin/identity"
)

// sampleArguments hold something that each option accepts. Add to them for an option
// that accepts none.
var sampleArguments = []string{"7", "7m", "on", "off", "embedded dir", "file dir", "postmark token url"}

// optionOf names the option of each field whose JSON name is not its option's.
var optionOf = map[string]string{
	"embedded_dir": "database", "oauth_clients": "oauth_client",
	"previous_hmac_keys": "previous_hmac_key", "tiers": "tier", "webhooks": "webhook", "stripe_api_url": "stripe_api_key",
	"paper_cycles_off": "paper_cycles",
}

// placeOf names the place in Config of each field that has another name there.
var placeOf = map[string]string{"PagesPrefix": "PrefixesPages", "APIPrefix": "PrefixesAPI"}

// filled lists the fields of a struct that hold something, such as StripeMode for
// Stripe.Mode. With all, it lists the empty ones too.
func filled(v reflect.Value, all bool) (names []string) {
	for field, value := range v.Fields() {
		if value.Kind() == reflect.Struct {
			for _, inner := range filled(value, all) {
				names = append(names, field.Name+inner)
			}
		} else if all || !value.IsZero() {
			names = append(names, field.Name)
		}
	}
	return names
}

func TestEveryFieldIsAnOptionThatReachesConfigAndIsDocumented(t *testing.T) {
	manual, err := os.ReadFile("../../docs/identity.md")
	if err != nil {
		t.Fatal(err)
	}
	var reached []string
	for field := range reflect.TypeFor[App]().Fields() {
		if !field.IsExported() {
			continue
		}
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		if other, ok := optionOf[name]; ok {
			name = other
		}
		if !regexp.MustCompile("(?m)^\\| [^|]*`" + name + "[ `]").Match(manual) {
			t.Errorf("no table in docs/identity.md has a row for %s", name)
		}
		var read bool
		var set []string
		for _, arguments := range sampleArguments {
			app := new(App)
			if app.UnmarshalCaddyfile(caddyfile.NewTestDispenser("identity {\n"+name+" "+arguments+"\n}")) != nil {
				continue
			}
			read = read || !reflect.ValueOf(app).Elem().FieldByIndex(field.Index).IsZero()
			cfg, _ := app.resolve() // the required keys are missing
			set = append(set, filled(reflect.ValueOf(cfg), false)...)
		}
		reached = append(reached, set...)
		if !read {
			t.Errorf("the option %s does not set App.%s; see App.settings", name, field.Name)
		} else if name != "database" && !slices.ContainsFunc(set, func(s string) bool { return strings.Contains(s, cmp.Or(placeOf[field.Name], field.Name)) }) {
			t.Errorf("App.%s reaches no field of its name in Config, only %v; see App.settings", field.Name, set)
		}
	}
	for _, name := range filled(reflect.ValueOf(identity.Config{}), true) {
		if name != "Clock" && !slices.Contains(reached, name) {
			t.Errorf("no option sets Config's %s; see App.settings", name)
		}
	}
}
