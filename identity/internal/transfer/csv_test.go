package transfer_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/queue-origin/queue-origin/identity/internal/transfer"
)

// Each spelling must leave unchanged what the clean file made.
func TestCSVAsPeopleSaveIt(t *testing.T) {
	t.Parallel()
	r, phone, key := start(t), oldPasskey(), oldPasskey()
	const header = "external_id,email,email_verified,display_name,roles,created_at,passkey_id,passkey_public_key\n"
	ann := `0042,ann@example.com,true,Zoë,antlers-pro,2025-01-31T09:00:00Z,`
	first, second := ann+encode(phone.ID)+","+encode(phone.PublicKey())+"\n", ann+encode(key.ID)+","+encode(key.PublicKey())+"\n"
	const bob = "7,bob@example.com,false,,,,,\n"
	clean := header + first + second + bob
	r.load(clean, "created 2")
	wantAll(t, r.exported("0042"), encode(phone.ID), encode(key.ID), "Zoë")

	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(swap(",", "\t", "\n", "\r\n"))
	windows, _ := charmap.Windows1252.NewEncoder().String(clean)
	for name, file := range map[string]string{
		"Excel":           "\ufeffsep=;\r\n" + swap(",", ";", "\n", "\r\n", "true", "VRAI", "false", "FAUX", "2025-01-31T09:00:00Z", "31/01/2025 09:00"),
		"UTF-16":          utf16,
		"Windows-1252":    windows,
		"old Mac":         swap("\n", "\r"),
		"psql":            swap("true", "t", "false,,", `f,\N,{}`, pro, "{antlers-pro}", "T09:00:00Z", " 09:00:00+00"),
		"title and gaps":  "Customers, \"all\" of them\nEmail,admin@example.com\n\n" + swap("\n", "\n,,,,,,,\n  \n"),
		"header in words": swap("external_id", "External ID", "passkey_public_key", "passkeyPublicKey", ",email,", ", E-mail ,"),
		"spaces":          swap(",", " , "),
		"more columns":    swap("key\n", "key,password_hash,\n", "\n", ",x,\n"),
		"joined":          header + first + bob + "\ufeff" + header + second,
		"said once":       header + first + strings.Replace(second, "true,Zoë,antlers-pro", ",,", 1) + bob,
	} {
		if said := r.try(file, transfer.Options{}); !strings.HasPrefix(said, "created 0, updated 0, unchanged 2, invalid 0") {
			t.Errorf("%s: %s", name, said)
		}
	}
	r.load(windows, "Windows-1252, first on line 2")
	r.load("email,Pass Word\n", `no such field: "Pass Word"`)

	r.load(header+first+bob+strings.Replace(second, "Zoë", "Eve", 1), "invalid 1\nline 4: display_name differs from line 2")
	r.load(header+first+strings.Replace(second, ann, ann+"!", 1), "unchanged 0, invalid 1\nline 3: passkey_id is not base64")
	r.load(header+bob+bob, "line 3", "on line 2")
	r.load(swap("0042", "1.23457E+11"), "line 2", "format the column as text")
	r.load(header+"7,bob@example.com\n", "line 2: has 2 cells, and the header has 8")
	r.load(swap("Zoë", "Doe, Zoë"), "line 2: has 9 cells")
	r.load(swap("Zoë", `"Zoë`), "line 2: a quote is not closed")
	r.load(swap("bob@", `b"ob@`), "line 4: has a stray quote")
	r.load("email,EMAIL\n", "there twice")
	r.load(`[{"email":"a@example.com"}]`, "jq -c")
	// With no id to join them, these may be two people.
	r.load("email,passkey_id,passkey_public_key\nx@example.com,AQID,"+encode(key.PublicKey())+"\nX@example.com,AQIE,"+encode(key.PublicKey()), "line 3", "on line 2")
}
