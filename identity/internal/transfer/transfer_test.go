package transfer_test

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/queue-origin/queue-origin/identity"
	"github.com/queue-origin/queue-origin/identity/internal/identitytest"
	"github.com/queue-origin/queue-origin/identity/internal/transfer"
	"github.com/queue-origin/queue-origin/internal/testkit/visitor"
)

const pro = "antlers-pro"

type object = visitor.Object

var encode = base64.RawURLEncoding.EncodeToString

// rig is a server with one tier.
type rig struct {
	*identitytest.Server
	t *testing.T
}

func start(t *testing.T, change ...func(*identity.Config)) rig {
	t.Helper()
	return rig{identitytest.Start(t, append(change, func(c *identity.Config) {
		c.Tiers = []identity.Tier{{Name: "pro", Role: pro, Prices: []string{"price_pro"}}}
	})...), t}
}

// oldPasskey was made by another system, with a user handle of its choosing.
func oldPasskey() *visitor.Passkey {
	p := visitor.NewPasskey()
	p.UserHandle = []byte("user 7")
	return p
}

// row is a verified customer whose address follows from their id.
func row(id string, passkeys ...*visitor.Passkey) object {
	list := []object{}
	for _, p := range passkeys {
		list = append(list, object{"id": encode(p.ID), "public_key": encode(p.PublicKey())})
	}
	return object{"external_id": id, "email": id + "@example.com", "email_verified": true, "passkeys": list}
}

// with returns the row with fields set, or removed for nil.
func with(r object, fields object) object {
	for name, value := range fields {
		if r[name] = value; value == nil {
			delete(r, name)
		}
	}
	return r
}

func lines(rows ...object) (file string) {
	for _, r := range rows {
		line, _ := json.Marshal(r)
		file += string(line) + "\n"
	}
	return file
}

// try imports a file, and returns the counts, the problems and the notes, a line each.
func (r rig) try(file string, options transfer.Options) string {
	r.t.Helper()
	var said []string
	options.Problem = func(line int, cause string) { said = append(said, fmt.Sprintf("line %d: %s", line, cause)) }
	importer := r.Service().Commands().Importer()
	importer.Options = options
	report, err := importer.Import(r.t.Context(), strings.NewReader(file))
	if err != nil {
		return err.Error()
	}
	counts := fmt.Sprintf("created %d, updated %d, unchanged %d, invalid %d", report.Created, report.Updated, report.Unchanged, report.Invalid)
	return strings.Join(append(append([]string{counts}, said...), report.Notes...), "\n")
}

// load imports a file, and wants each of the texts in what is said of it.
func (r rig) load(file string, want ...string) {
	r.t.Helper()
	wantAll(r.t, r.try(file, transfer.Options{}), want...)
}

func wantAll(t *testing.T, got string, want ...string) {
	t.Helper()
	for _, text := range want {
		if !strings.Contains(got, text) {
			t.Errorf("want %q in:\n%s", text, got)
		}
	}
}

func (r rig) export() string {
	r.t.Helper()
	var out strings.Builder
	if _, err := r.Service().Commands().Export(r.t.Context(), &out, nil); err != nil {
		r.t.Fatal(err)
	}
	return out.String()
}

// exported is the line of the customer with an external id.
func (r rig) exported(id string) string {
	r.t.Helper()
	for line := range strings.Lines(r.export()) {
		if strings.Contains(line, `"external_id":"`+id+`"`) {
			return line
		}
	}
	r.t.Fatalf("%s is not in the export", id)
	return ""
}

func (r rig) idOf(externalID string) string {
	r.t.Helper()
	return strings.Split(r.exported(externalID), `"`)[3]
}

func (r rig) signIn(p *visitor.Passkey) *visitor.Visitor {
	r.t.Helper()
	v := r.New(r.t)
	v.SignInWith(p).OK().Has("scope", "full")
	return v
}
